// Writes the calls of one translated function: as a primitive's fast paths, a leaf's work, a jump or a real call.

import { type Code, type Instruction, isConstantOperand, NONE, Op, operandIndex, SELF } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import { Flonum, type Value } from '../../values/value.ts';
import { dropsCaller } from '../apply.ts';
import { Primitive } from '../primitive.ts';
import { CaseLambda, Closure } from '../procedures.ts';
import { type Argument, chooseAmong, fastPaths } from './fast-paths.ts';
import { assignAll, TWIN } from './javascript.ts';
import { asLeaf } from './leaves.ts';
import { HAS_FUEL, SPEND } from './running/fuel.ts';
import { SMALLEST_FRAME } from './running/native-stack.ts';
import { classTest } from './templates.ts';
import type { Writer } from './writer.ts';

/** A slot is a register of V8's interpreter, and needs another to be passed to `save`. */
const BYTES_PER_SLOT = 16;
/** What V8 may need in registers where the slots are in an array. */
const ARRAY_TEMPORARIES = 100;
/** A larger procedure would not be inlined into its twin. */
const MOST_DOUBLED_INSTRUCTIONS = 45;

export class CallWriter {
  repeatsItself = false;
  /** Whether the function can add to the stack more than its own frame. */
  needsRoom = false;
  /** What the function leaves of the stack to a callee, and to one that it tail-calls. */
  readonly room: string;
  readonly tailRoom: string;
  /** Whether arithmetic gets all its fast paths. */
  private readonly isWide: boolean;

  constructor(private readonly out: Writer) {
    const { code, machine } = out;
    const bytes =
      SMALLEST_FRAME +
      out.tapBytes +
      BYTES_PER_SLOT * (out.holdsArray ? code.required + ARRAY_TEMPORARIES : code.slotCount);
    this.room = `room - ${bytes}`;
    this.tailRoom = `room - ${bytes} * m.tailWeight`;
    this.isWide = machine.translations.hasEverMissed(code) || code.constants.some((each) => each instanceof Flonum);
  }

  call(pc: number): string {
    const { out } = this;
    const instruction = out.code.instructions[pc];
    const given = instruction.args.map((operand) => out.argument(operand));
    const args = given.map(({ text }) => text);
    const known = this.knownCallee(pc, instruction);
    const callee = known instanceof CaseLambda ? known.clauseFor(args.length) : known;
    if (callee instanceof Primitive && !callee.forwards && callee.least <= args.length && args.length <= callee.most) {
      return this.primitiveCall(pc, callee, given);
    }
    out.facts.assign(`s${instruction.to}`, undefined);
    if (callee instanceof Closure && callee.code.accepts(args.length)) {
      return this.leafCall(pc, callee, given) ?? this.closureCall(pc, out.reference(callee), callee.code, args);
    }
    if (instruction.from === SELF && out.code.accepts(args.length)) return this.closureCall(pc, 'self', out.code, args);
    if (instruction.op === Op.Call) return this.unknownCall(pc, out.operand(instruction.from), args);
    const global = out.reference(out.code.constants[instruction.target]);
    return `{ const f = ${global}.value; if (f === undefined) ${out.handOver(pc)} ${this.unknownCall(pc, 'f', args)} }`;
  }

  private knownCallee(pc: number, { op, from, target }: Instruction): Value | undefined {
    const { code, resumedAt } = this.out;
    const { constants, instructions } = code;
    if (op === Op.CallGlobal) return this.out.constantValue(constants[target] as Global);
    if (isConstantOperand(from)) return constants[operandIndex(from)];
    // A callee that was loaded before the frame was suspended may have been redefined since.
    if (target === NONE || (target <= resumedAt && resumedAt < pc)) return undefined;
    return this.out.constantValue(constants[instructions[target].target] as Global);
  }

  private primitiveCall(pc: number, primitive: Primitive, given: Argument[]): string {
    const { out } = this;
    const to = `s${out.code.instructions[pc].to}`;
    const args = given.map(({ text }) => text);
    const taps = out.primitiveTaps(primitive, args);
    const paths = fastPaths(primitive, given, out.references);
    const isGeneral = taps !== '' || paths.length === 0 || out.machine.translations.hasMissed(out.code, pc);
    const isComplete = paths.at(-1)?.test === '';
    const takesAll = paths.length > 1 && (isComplete || this.isWide);
    if (takesAll || (isGeneral && !isComplete)) {
      out.facts.assign(to, undefined);
      return taps + chooseAmong(paths, to, isComplete ? '' : this.generalCall(pc, primitive, args));
    }
    const [path] = paths;
    for (const [operand, kind] of path.proves) out.facts.learn(operand, kind);
    out.facts.assign(to, path.result);
    return taps + chooseAmong([path], to, isComplete ? '' : out.handOver(pc, 'missed'));
  }

  private generalCall(pc: number, primitive: Primitive, args: string[]): string {
    const { out } = this;
    const direct = args.length === 2 ? primitive.binary : undefined;
    const passed = primitive.most === Infinity && !direct ? [`[${args}]`] : args;
    const machine = primitive.takesMachine && !direct ? [out.reference(out.machine)] : [];
    const call = `${out.reference(direct ?? primitive.run)}(${[...machine, ...passed]})`;
    const suspension = machine.length > 0 ? `if (r === undefined) return save(${out.waiting(pc)});` : '';
    const to = `s${out.code.instructions[pc].to}`;
    return `{ try { r = ${call}; } catch (e) { return threw(e, ${out.waiting(pc)}); } ${suspension} ${to} = r; }`;
  }

  private leafCall(pc: number, closure: Closure, given: Argument[]): string | undefined {
    const { out } = this;
    const { code } = closure;
    if (out.taps !== undefined) return undefined;
    const leaf = asLeaf(code, given, (global) => out.constantValue(global), out.references);
    if (leaf === undefined || !out.machine.translations.mayBorrow(out.code, code)) return undefined;
    const to = `s${out.code.instructions[pc].to}`;
    const { test, value, result } = leaf;
    const tick = code.isLibrary ? '' : SPEND;
    const guard = [test, code.isLibrary ? '' : HAS_FUEL].filter((part) => part !== '').join(' && ');
    if (guard === '') {
      out.facts.assign(to, result);
      return `${to} = (${value});`;
    }
    // Only an error is left for a library's leaf, such as a record's accessor.
    const args = given.map(({ text }) => text);
    const isRare = code.isLibrary && !out.machine.translations.hasMissed(out.code, pc);
    const otherwise = isRare ? out.handOver(pc, 'missed') : this.closureCall(pc, out.reference(closure), code, args);
    return `if (${guard}) { ${tick} ${to} = (${value}); } else { ${otherwise} }`;
  }

  private closureCall(pc: number, closure: string, code: Code, args: string[]): string {
    const { out } = this;
    const rest = args.slice(code.required).reduceRight((list, item) => `new Pair(${item}, ${list})`, 'null');
    const slots = code.hasRest ? [...args.slice(0, code.required), rest] : args;
    const isDropped = out.code.instructions[pc].tail && dropsCaller(out.code, code);
    const callsItself = code === out.code && out.resumedAt === NONE;
    if (callsItself && isDropped) return this.again(closure, slots);
    this.needsRoom = true;
    if (!callsItself) out.machine.translations.noteCall(out.code, code);
    const room = isDropped ? this.tailRoom : this.room;
    const call = callsItself
      ? `${this.ownName}(${[closure, room, ...slots]})`
      : `(r = ${out.reference(code)}.entry) !== undefined ? r(${[closure, room, ...slots]}) : call(${[closure, room, ...args]})`;
    return isDropped ? `${out.descend(0)} return ${call};` : this.receive(pc, call);
  }

  private get ownName(): string {
    const { code, machine } = this.out;
    return code.instructions.length <= MOST_DOUBLED_INSTRUCTIONS && !machine.translations.areMany ? TWIN : 'run';
  }

  private again(closure: string, slots: string[]): string {
    this.repeatsItself = true;
    return `${assignAll(0, slots)} ${closure === 'self' ? '' : `self = ${closure};`} continue again;`;
  }

  private unknownCall(pc: number, callee: string, args: string[]): string {
    const { out } = this;
    const { tail } = out.code.instructions[pc];
    this.needsRoom = true;
    const passed = [callee, tail ? this.tailRoom : this.room, ...args];
    const isReady = (arity: string): string =>
      `${classTest(callee, 'Closure')} && (r = ${callee}.code).${arity} === ${args.length}`;
    const helper = `${args.length <= 2 ? `call${args.length}` : 'call'}(${passed})`;
    const call = `${isReady('entryArity')} ? r.entry(${passed}) : ${helper}`;
    if (!tail) return this.receive(pc, call);
    const loop = this.mayBeItself(pc) ? `if (${callee} === self) { ${this.again('self', args)} }` : '';
    // Where the caller is surely dropped, nothing is kept or done after the call.
    const dropping = `if (${isReady(out.code.isLibrary ? 'entryArity' : 'tailArity')}) return r.entry(${passed});`;
    const otherwise = `return (r = ${helper}) !== undefined ? r : leave(${callee}, ${args.length}, ${out.waiting(pc)});`;
    const leaving = `${loop} ${out.descend(out.code.isLibrary ? 0 : 1)} ${dropping} ${otherwise}`;
    if (out.taps === undefined) return leaving;
    // Taps must see what the stepper would do after the call.
    return `if (!m.calls.keeps(self, ${callee}, ${args[0]})) { ${leaving} } ${this.receive(pc, call)}`;
  }

  /** An inner procedure that is used before its definition reaches itself through a cell. */
  private mayBeItself(pc: number): boolean {
    const { code, resumedAt } = this.out;
    const { from, args } = code.instructions[pc];
    if (resumedAt !== NONE || code.arity !== args.length || !dropsCaller(code, code)) return false;
    const load = code.instructions.findLast(({ to }, at) => at < pc && to === from);
    return load?.op === Op.GetCell && load.from < SELF && code.captures[operandIndex(load.from)]?.name === code.name;
  }

  private receive(pc: number, call: string): string {
    const { out } = this;
    const to = `s${out.code.instructions[pc].to}`;
    return `${out.descend(2)} if ((r = ${call}) === undefined) return save(${out.waiting(pc)}); ${to} = r;`;
  }
}
