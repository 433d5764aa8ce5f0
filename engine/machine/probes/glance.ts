// Evaluates a probe's condition in the middle of translated code, with nothing unwound and no tick counted. The code
// and whatever it calls get a second translation, which gives up rather than change the program, wait, raise or take
// long. The debugger then evaluates it the slow way, so giving up costs only time.

import { type Code, type Entry, type Instruction, NONE, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Host } from '../../host/host.ts';
import { Cell, type Value, VOID } from '../../values/value.ts';
import { gatherRest, runPrimitive, withFirst } from '../apply.ts';
import type { Machine } from '../machine.ts';
import { Primitive } from '../primitive.ts';
import { CaseLambda, Closure, Entity } from '../procedures.ts';
import { Thread } from '../threads/thread.ts';
import { chooseAmong, fastPaths } from '../translate/fast-paths.ts';
import { assignAll, operandText, References, slotRange } from '../translate/javascript.ts';
import { layOut } from '../translate/layout.ts';

/** Undefined if it gave up. */
export type Glance = (...values: Value[]) => Value | undefined;

export interface GlanceSource {
  readonly index: number;
  /** The argument is the cell that holds the value. */
  readonly boxed: boolean;
}

/** Calls and rounds of loops in one glance. */
const FUEL = 1_000_000;
const MOST_INSTRUCTIONS = 6000;

const refuse = (): never => {
  throw new Error('a glance cannot reach the world');
};
const NO_HOST = new Proxy({} as Host, { get: () => refuse });

/** What one call in generated code called last. */
class CallSite {
  code: Code | undefined = undefined;
  entry: Entry | undefined = undefined;
}

export class Glances {
  fuel = 0;
  isUntidy = false;
  private readonly entries = new WeakMap<Code, Entry>();
  private readonly assigned = new Map<Cell, Value | undefined>();
  /** What primitives take for the running thread, so that the real one stays as it is. */
  private thread: Thread | undefined = undefined;

  /** Whether what runs now is a glance, and not the program. */
  isLooking = false;

  constructor(private readonly machine: Machine) {}

  /** `code` takes no arguments. It captures cells, and `sources` says which of the glance's arguments fills each. */
  of(code: Code, sources: readonly GlanceSource[]): Glance {
    const references = new References();
    const cells = sources.map(() => new Cell(undefined));
    const slots = slotRange(0, Math.max(-1, ...sources.map(({ index }) => index)) + 1);
    const filling = sources.map(({ index, boxed }, at) =>
      index < 0 ? '' : `${references.to(cells[at])}.value = s${index}${boxed ? '?.value' : ''};`,
    );
    const call = `${references.to(this.entryOf(code))}(${references.to(Closure.over(code, cells))})`;
    const body = `var r; m.fuel = ${FUEL}; m.isLooking = true; try { r = ${call}; } catch {} m.isLooking = false; if (m.isUntidy === true) m.tidy(); return r;`;
    return references.build(this, slots, filling.join('') + body) as Glance;
  }

  /** What a primitive would give now. One that `mutates` does so. */
  tryPrimitive(primitive: Primitive, args: Value[]): Value | undefined {
    this.isLooking = true;
    try {
      return this.run(primitive, args);
    } catch {
      return undefined;
    } finally {
      this.isLooking = false;
      this.tidy();
    }
  }

  call(callee: Value, args: Value[], site?: CallSite): Value | undefined {
    if (callee instanceof Entity) return this.call(callee.procedure, withFirst(callee.data, args));
    if (callee instanceof Primitive) {
      if (callee.mutates) return undefined;
      return callee.forwards ? this.call(args[0], callee.forwards(args)) : this.run(callee, args);
    }
    const closure = callee instanceof CaseLambda ? callee.clauseFor(args.length) : callee;
    if (!(closure instanceof Closure && closure.code.accepts(args.length))) return undefined;
    const { code } = closure;
    const entry = this.entryOf(code);
    if (site !== undefined && !code.hasRest) Object.assign(site, { code, entry });
    return entry(closure, ...gatherRest(code, args));
  }

  assign(cell: Cell, value: Value): void {
    if (!this.assigned.has(cell)) this.assigned.set(cell, cell.value);
    this.isUntidy = true;
    cell.value = value;
  }

  tidy(): void {
    if (this.assigned.size > 0) {
      for (const [cell, value] of this.assigned) cell.value = value;
      this.assigned.clear();
    }
    this.thread = undefined;
    this.isUntidy = false;
  }

  private run(primitive: Primitive, args: Value[]): Value | undefined {
    if (args.length < primitive.least || args.length > primitive.most) return undefined;
    const { machine } = this;
    if (!primitive.takesMachine) return runPrimitive(machine, primitive, args);
    const { thread, host, stack } = machine;
    const { action } = stack;
    this.thread ??= new Thread(0, false, VOID, thread.parameters);
    this.isUntidy = true;
    machine.thread = this.thread;
    machine.host = NO_HOST;
    try {
      return runPrimitive(machine, primitive, args);
    } finally {
      machine.thread = thread;
      machine.host = host;
      stack.action = action;
    }
  }

  private entryOf(code: Code): Entry {
    const entry = this.entries.get(code) ?? this.translate(code);
    this.entries.set(code, entry);
    return entry;
  }

  private translate(code: Code): Entry {
    if (code.instructions.length > MOST_INSTRUCTIONS) return () => undefined;
    const references = new References();
    const count = code.required + (code.hasRest ? 1 : 0);
    const { steps, suffix } = layOut(code, 0, MOST_INSTRUCTIONS);
    const lines = steps.map(
      ({ pc, prefix, jump = '' }) => prefix + textOf(code, code.instructions[pc], jump, references),
    );
    const body = `var ${['r', 'f', ...slotRange(count, code.slotCount)]};\n${lines.join('\n')}${suffix}`;
    return references.build(this, ['self', ...slotRange(0, count)], body) as Entry;
  }
}

function textOf(code: Code, instruction: Instruction, jump: string, references: References): string {
  const { op, target } = instruction;
  const to = `s${instruction.to}`;
  const from = instruction.from === NONE ? '' : operandText(instruction.from, code, references);
  const args = instruction.args.map((operand) => operandText(operand, code, references));
  const constant = (): string => references.to(code.constants[target]);
  const orGiveUp = (variable: string, value: string): string => `if ((${variable} = ${value}) === undefined) return;`;
  const call = (callee: string): string => {
    const site = references.to(new CallSite());
    const isKnown = `${callee} instanceof Closure && ${callee}.code === ${site}.code`;
    return orGiveUp(to, `${isKnown} ? ${site}.entry(${[callee, ...args]}) : m.call(${callee}, [${args}], ${site})`);
  };
  switch (op) {
    case Op.Tick:
      return 'if (--m.fuel < 0) return;';
    case Op.Move:
      return `${to} = ${from};`;
    case Op.GetGlobal:
      return orGiveUp(to, `${constant()}.value`);
    case Op.IsBound:
      return `${orGiveUp(to, `${constant()}.value`)} ${to} = true;`;
    case Op.NewCell:
      return `${to} = new Cell(${args[0] ?? 'undefined'});`;
    case Op.GetCell:
      return orGiveUp(to, `${from}.value`);
    case Op.SetCell:
      return `m.assign(${from}, ${args[0]});`;
    case Op.MakeClosure:
      return `${to} = Closure.over(${constant()}, [${args}]);`;
    case Op.Jump:
      return jump;
    case Op.JumpIfFalse:
      return `if (${from} === false) ${jump}`;
    case Op.JumpIfTrue:
      return `if (${from} !== false) ${jump}`;
    case Op.Repeat:
      return assignAll(instruction.to, args) + jump;
    case Op.Return:
      return `return ${from};`;
    case Op.Call:
      return call(from);
    case Op.CallGlobal: {
      const { value } = code.constants[target] as Global;
      const general = `{ ${orGiveUp('f', `${constant()}.value`)} ${call('f')} }`;
      if (!(value instanceof Primitive) || value.mutates) return general;
      const fast = chooseAmong(
        fastPaths(
          value,
          args.map((text) => ({ text })),
          references,
        ),
        to,
        general,
      );
      return `if (${constant()}.value === ${references.to(value)}) { ${fast} } else ${general}`;
    }
    case Op.Statement:
    case Op.Line:
    case Op.Result:
    case Op.Stored:
      return '';
    default:
      return 'return;';
  }
}
