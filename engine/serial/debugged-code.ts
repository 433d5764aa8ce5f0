// The way back from plain-code.ts. A machine that is being debugged remembers the code that it serializes, and gives
// a copy that arrives, as in a pool job, what the debugger needs again. The bytes stay those of any other run.

import { Code, type Instruction, operandIndex, SELF } from '../compiler/code.ts';
import type { DebugInfo } from '../compiler/debug-info.ts';
import { Global, type Variable } from '../compiler/scope.ts';
import type { Machine } from '../machine/machine.ts';
import { Closure, Frame } from '../machine/procedures.ts';
import type { Realm } from '../machine/threads/realm.ts';
import { Cell, type Value } from '../values/value.ts';

interface Original {
  readonly code: Code;
  readonly info: DebugInfo;
  readonly realm: Realm;
}

/** By place. It is no state of the program's: what it gives back behaves as the copy does. */
const originals = new WeakMap<Machine, Map<string, Original[]>>();

const placeOf = ({ span }: Code): string => `${span.start} ${span.end} ${span.source.name}`;

/** Gives what is serialized in its place. */
export function rememberCode(machine: Machine, code: Code): Code {
  const info = code.debug;
  if (info === undefined) return code;
  const known = originals.get(machine) ?? new Map<string, Original[]>();
  originals.set(machine, known);
  const all = [code];
  for (const each of all) {
    const { plain } = each.debug as DebugInfo;
    const others = known.get(placeOf(each)) ?? [];
    if (others.some((other) => other.code === each)) continue;
    const original = { code: each, info: each.debug as DebugInfo, realm: machine.state.realm };
    known.set(placeOf(each), [original, ...others.filter((other) => !isAlike(other.info.plain, plain))]);
    for (const inner of each.constants) if (inner instanceof Code && inner.debug !== undefined) all.push(inner);
  }
  return info.plain;
}

function isAlike(a: Code, b: Code): boolean {
  const isSame = ({ op, to, from, target, tail, args, span }: Instruction, other: Instruction): boolean =>
    op === other.op &&
    to === other.to &&
    from === other.from &&
    target === other.target &&
    tail === other.tail &&
    span.start === other.span.start &&
    args.join() === other.args.join();
  return (
    a.name === b.name &&
    a.arity === b.arity &&
    a.constants.length === b.constants.length &&
    a.instructions.length === b.instructions.length &&
    a.span.source.text === b.span.source.text &&
    a.instructions.every((instruction, pc) => isSame(instruction, b.instructions[pc]))
  );
}

/** Makes the closures and frames among these objects, which have just been read, run debugged code. */
export function restoreDebuggedCode(machine: Machine, objects: readonly object[]): void {
  const known = originals.get(machine);
  if (known === undefined) return;
  const debugged = new Map<Code, Code>();
  const debuggedOf = (copy: Code): Code | undefined => {
    const original = debugged.has(copy)
      ? undefined
      : known.get(placeOf(copy))?.find(({ info }) => isAlike(info.plain, copy));
    const code = debugged.get(copy) ?? (original && rebuild(machine, original, copy, debuggedOf));
    if (code !== undefined) debugged.set(copy, code);
    return code;
  };
  for (const closure of objects) {
    const code = closure instanceof Closure ? debuggedOf(closure.code) : undefined;
    if (code !== undefined) restoreClosure(closure as Closure, code);
  }
  for (const frame of objects) if (frame instanceof Frame) restoreFrame(frame);
}

/** The original's instructions over the copy's constants, so over the receiver's globals. */
function rebuild(
  { state }: Machine,
  { code, info, realm }: Original,
  copy: Code,
  debuggedOf: (inner: Code) => Code | undefined,
): Code | undefined {
  const copies = new Map(info.plain.constants.map((constant, index) => [constant, copy.constants[index]]));
  const constants = code.constants.map((constant) => {
    if (!(constant instanceof Code)) return copies.has(constant) ? copies.get(constant) : constant;
    const inner = copies.get(constant.debug?.plain ?? constant);
    return inner instanceof Code ? debuggedOf(inner) : undefined;
  });
  if (constants.includes(undefined)) return undefined;
  const global = copies.get(
    code.constants.find((each) => each instanceof Global && each.environment === info.environment) ?? null,
  );
  const isHome = realm === state.realm;
  const environment = global instanceof Global ? global.environment : isHome ? info.environment : state.environment;
  // The scopes of local macros end in the sender's top level.
  const scopes = environment === info.environment ? info.scopes : [];
  const debug = Object.assign(Object.create(Object.getPrototypeOf(info)), info, { plain: copy, environment, scopes });
  const { name, kind, required, hasRest, span, home, instructions, captures, slotCount, keepsCaller } = code;
  const blank = new Code(name, kind, required, hasRest, span, home);
  return Object.assign(blank, { instructions, captures, slotCount, keepsCaller, constants, debug });
}

/** An enclosing variable that the code does not mention has not been copied, and its cell stays empty. */
function restoreClosure(closure: Closure, code: Code): void {
  const { enclosing, operands } = code.debug as DebugInfo;
  const shadowOf = (variable: Variable): Cell => {
    const operand = operands.get(variable);
    if (operand === undefined) return new Cell(undefined);
    return new Cell(operand === SELF ? closure : closure.captured(operandIndex(operand)));
  };
  const held: Value[] = [...code.captures.map((_, index) => closure.captured(index)), ...enclosing.map(shadowOf)];
  Object.assign(closure, Closure.over(code, held));
}

function restoreFrame(frame: Frame): void {
  const { debug } = frame.closure.code;
  if (debug === undefined) return;
  frame.pc = debug.positions.indexOf(frame.pc);
  for (let lexical = debug.lexicals[frame.pc]; lexical !== undefined; lexical = lexical.outer) {
    const shadow = debug.cells.get(lexical.variable) ?? SELF;
    if (shadow >= 0) frame.slots[shadow] = new Cell(frame.read(debug.operands.get(lexical.variable) as number));
  }
}
