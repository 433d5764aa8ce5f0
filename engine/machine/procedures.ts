// The kinds of procedure, and the frames that continuations are made of.

import { type Code, isConstantOperand, operandIndex, SELF } from '../compiler/code.ts';
import { fail } from '../values/errors.ts';
import { registerShape } from '../values/shapes.ts';
import { Cell, type Describable, type Structured, type Value } from '../values/value.ts';
import type { Generator, Winds } from './control/dynamic.ts';
import { isInternal, Primitive } from './primitive.ts';

/** The first three captured variables are fields, which spares most closures an array. */
export class Closure implements Describable {
  constructor(
    readonly code: Code,
    public first?: Value,
    public second?: Value,
    public third?: Value,
    readonly others?: Value[],
  ) {}

  static over(code: Code, values: Value[]): Closure {
    return new Closure(code, values[0], values[1], values[2], values.length > 3 ? values.slice(3) : undefined);
  }

  captured(index: number): Value {
    if (index > 2) return (this.others as Value[])[index - 3];
    return (index === 0 ? this.first : index === 1 ? this.second : this.third) as Value;
  }

  setCaptured(index: number, value: Value): void {
    if (index === 0) this.first = value;
    else if (index === 1) this.second = value;
    else if (index === 2) this.third = value;
    else (this.others as Value[])[index - 3] = value;
  }

  /** The present value of the captured variable with this name. */
  variable(name: string): Value | undefined {
    const index = this.code.captures.findIndex((capture) => capture.name === name);
    if (index < 0) return undefined;
    const held = this.captured(index);
    return this.code.captures[index].boxed && held instanceof Cell ? held.value : held;
  }

  describe(): string {
    return `procedure ${publicName(this.code)} ${this.code.required}${this.code.hasRest ? '+' : ''}`;
  }
}

export class CaseLambda implements Describable {
  constructor(readonly clauses: Closure[]) {}

  clauseFor(count: number): Closure | undefined {
    for (const clause of this.clauses) if (clause.code.accepts(count)) return clause;
    return undefined;
  }

  describe(): string {
    return `procedure ${publicName(this.clauses[0]?.code)} ${Math.min(...this.clauses.map(({ code }) => code.required))}+`;
  }
}

/** An applicable object: calling it calls `procedure` with `data` before the arguments. */
export class Entity implements Describable, Structured {
  constructor(
    readonly procedure: Value,
    readonly data: Value,
  ) {}

  /** Asked before the call, so that an error names this object and counts only its caller's arguments. */
  accepts(count: number): boolean {
    const { procedure } = this;
    if (procedure instanceof Closure) return procedure.code.accepts(count + 1);
    if (procedure instanceof Primitive) return procedure.least <= count + 1 && count < procedure.most;
    return !(procedure instanceof CaseLambda) || procedure.clauseFor(count + 1) !== undefined;
  }

  describe(): string {
    return (this.data as Partial<Describable> | null)?.describe?.() ?? 'procedure';
  }

  equalParts(): Value[] | undefined {
    return (this.data as Partial<Structured> | null)?.equalParts?.();
  }
}

/** A suspended call. Unless it is a thread's newest frame, `pc` is the call whose result it waits for. */
export class Frame {
  /** A continuation holds it, so it is copied before it runs again. Its callers are then marked in turn. */
  shared = false;

  constructor(
    public closure: Closure,
    public pc: number,
    readonly slots: (Value | undefined)[],
    public parent: Frame | null,
    /** 1 for the oldest frame of a thread or a generator. */
    public depth: number,
  ) {}

  read(operand: number): Value {
    if (operand >= 0) return this.slots[operand] as Value;
    if (operand === SELF) return this.closure;
    const index = operandIndex(operand);
    return isConstantOperand(operand) ? this.closure.code.constants[index] : this.closure.captured(index);
  }

  /** The caller, for when this frame is left for good. */
  leave(): Frame | null {
    if (this.shared && this.parent !== null) this.parent.shared = true;
    return this.parent;
  }

  unshared(): Frame {
    return this.shared ? new Frame(this.closure, this.pc, this.slots.slice(), this.leave(), this.depth) : this;
  }
}

export class Continuation implements Describable {
  constructor(
    readonly frame: Frame | null,
    readonly winds: Winds,
    readonly handlers: Value,
    readonly parameters: Value,
    readonly generator: Generator | null,
    /** When it was captured. */
    readonly tick: number,
  ) {}

  describe(): string {
    return 'continuation';
  }
}

export function isProcedure(value: Value): boolean {
  return (
    value instanceof Closure ||
    value instanceof Primitive ||
    value instanceof Entity ||
    value instanceof CaseLambda ||
    value instanceof Continuation
  );
}

export function procedureName(procedure: Value): string | undefined {
  if (procedure instanceof Closure) return procedure.code.name;
  if (procedure instanceof CaseLambda) return procedure.clauses[0]?.code.name;
  return procedure instanceof Primitive ? procedure.name : undefined;
}

function publicName(code: Code | undefined): string {
  return code?.name === undefined || (code.isLibrary && isInternal(code.name)) ? '#f' : code.name;
}

/** Fewer arguments than these are "not enough". */
export function leastArguments(procedure: Value): number {
  if (procedure instanceof Entity) return leastArguments(procedure.procedure) - 1;
  if (procedure instanceof CaseLambda) return Math.max(...procedure.clauses.map(leastArguments));
  return procedure instanceof Closure ? procedure.code.required : (procedure as Primitive).least;
}

export function wrongArity(procedure: Value, least: number, count: number): never {
  return fail('arity', count < least ? 'not enough args' : 'too many args', procedure, count);
}

registerShape('closure', Closure, {
  fields: ['code', 'first', 'second', 'third', 'others'],
  blank: () => new Closure(undefined as unknown as Code),
});
registerShape('case-lambda', CaseLambda);
registerShape('entity', Entity);
registerShape('frame', Frame, { fields: ['closure', 'pc', 'slots', 'parent', 'depth', 'shared'] });
registerShape('continuation', Continuation);
