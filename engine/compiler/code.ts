// Register code: linear instructions over numbered frame slots, read by both the stepper and the translator.
// An operand is a slot (0 and up), the running closure, a constant or a captured variable.

import { Source, Span } from '../source/source.ts';
import { registerShape } from '../values/shapes.ts';
import type { Value } from '../values/value.ts';
import type { DebugInfo } from './debug-info.ts';

/** The numbers are stored in serialized continuations. */
export enum Op {
  /** Counts a call or a round of a loop. Every procedure and loop starts with one. */
  Tick = 0,
  /** `to = from` */
  Move = 1,
  /** `to = ` the global in constant `target` */
  GetGlobal = 2,
  SetGlobal = 3,
  Define = 4,
  IsBound = 5,
  /** `to = ` a new cell holding `args[0]`, or nothing yet */
  NewCell = 6,
  /** `to = ` what cell `from` holds; constant `target`, if any, names a variable that may be unset */
  GetCell = 7,
  /** Cell `from` gets `args[0]`. */
  SetCell = 8,
  /** `to = ` a closure of the code in constant `target` over `args` */
  MakeClosure = 9,
  Jump = 10,
  JumpIfFalse = 11,
  JumpIfTrue = 12,
  /** Moves `args` into the slots from `to` on, all at once, and jumps back to `target`. */
  Repeat = 13,
  /** `to = from(args)`; `target`, if any, is the GetGlobal that loaded the callee */
  Call = 14,
  /** `to = ` the global in constant `target`, which held a primitive when compiled, applied to `args` */
  CallGlobal = 15,
  Return = 16,
  /** Does nothing: the debugger stops here before a statement. */
  Statement = 17,
  /** Does nothing: the debugger stops here to show that an expression gave `from`. */
  Result = 18,
  /** Does nothing: the debugger stops here to show that the instruction before has given a variable its value. */
  Stored = 19,
  /** Does nothing: a breakpoint stops here before an expression. Only debugged code has it, so it is never stored. */
  Line = 63,
}

export const NONE = -1;
export const SELF = -2;
export const constantOperand = (index: number): number => -3 - 2 * index;
export const capturedOperand = (index: number): number => -4 - 2 * index;
export const isConstantOperand = (operand: number): boolean => operand < SELF && (operand & 1) === 1;
/** The index of a constant or of a captured variable. */
export const operandIndex = (operand: number): number => (-3 - operand) >> 1;

/** A variable as the debugger sees it. In a frame, those in scope form a chain from the innermost. */
export class Named {
  constructor(
    readonly name: string,
    readonly operand: number,
    readonly boxed: boolean,
    readonly hidden: boolean,
    readonly outer: Named | undefined,
  ) {}
}

export class Instruction {
  /** A call in tail position. When it keeps its frame, the next instructions return its result. */
  tail = false;
  /** A call that the user wrote. */
  visible = false;

  constructor(
    readonly op: Op,
    readonly to: number,
    readonly from: number,
    readonly args: readonly number[],
    public target: number,
    readonly span: Span,
    readonly scope: Named | undefined,
  ) {}
}

/** The variable that an operand is at an instruction, if it is one. */
export function variableAt({ captures }: Code, { scope }: Instruction, operand: number): Named | undefined {
  for (let named = scope; named !== undefined; named = named.outer) if (named.operand === operand) return named;
  return captures.find((each) => each.operand === operand);
}

export function isInScope(name: string, { scope }: Instruction): boolean {
  for (let named = scope; named !== undefined; named = named.outer) if (named.name === name) return true;
  return false;
}

/** A lowering gives this name to a variable of a construct, such as a comprehension, that `next` takes as one step. */
export const ONE_STEP = '%one-step';

/** A block with a variable of this name is a new visit to its line, though that line has made it. */
export const ANOTHER_VISIT = '%another-visit';

/** The parameter of a procedure that is an object, whose code can name the object's other entries. */
export const MESSAGE = '__msg__';
/** The hidden variable for the object that is written at this offset. */
export const objectHolder = (start: number): string => `__object-${start}__`;
/** The hidden variable for a definition further down a block. */
export const laterHolder = (name: string): string => `__later-${name}__`;
/** Through these a lowering reaches what is no variable in scope, so the debugger keeps them as it keeps variables. */
export const isHolder = (name: string): boolean => /^__(object|later)-/.test(name);

/** A block is a hidden lambda, such as the body of a `try`; `top` is one top-level form. */
export type CodeKind = 'function' | 'block' | 'top';

/** What runs code: the machine's closure. */
interface Instance {
  readonly code: Code;
}

/** Gives the result, or `undefined` once it has suspended. Translated code takes its `room` before the arguments. */
export type Entry = (self: Instance, ...args: Value[]) => Value | undefined;
/** Carries on with a suspended frame, after one call or at the head of one loop. */
export type Resumer = (
  self: Instance,
  room: number,
  slots: (Value | undefined)[],
  value: Value | undefined,
) => Value | undefined;

export class Code {
  instructions: Instruction[] = [];
  constants: Value[] = [];
  captures: Named[] = [];
  slotCount = 0;
  /** How many arguments it takes, or -1 if it has a rest parameter. */
  arity: number;
  isLibrary: boolean;
  /** A user's frame that tail-calls it stays on the stack, so that an error inside has a place to show. */
  keepsCaller: boolean;

  // The rest is not program state: it only decides how fast the code runs.
  entry: Entry | undefined = undefined;
  /** `arity` once there is an entry, so that a caller tests both at once. */
  entryArity = -1;
  /** The same, unless it keeps its caller. */
  tailArity = -1;
  resumers: (Resumer | number | undefined)[] = [];
  heat = 0;
  /** The debugger needs it to run in the stepper; valid while `watchEpoch` is the machine's. */
  watched = false;
  watchEpoch = 0;
  /** Set on code that was compiled for the debugger. */
  debug: DebugInfo | undefined = undefined;

  constructor(
    readonly name: string | undefined,
    readonly kind: CodeKind,
    readonly required: number,
    readonly hasRest: boolean,
    readonly span: Span,
    /** The function or top-level form that a block is part of; otherwise the code's own span. */
    readonly home: Span,
  ) {
    this.arity = hasRest ? -1 : required;
    this.isLibrary = span.source.isLibrary;
    this.keepsCaller = this.isLibrary;
  }

  accepts(count: number): boolean {
    return this.hasRest ? count >= this.required : count === this.required;
  }
}

const NOWHERE = new Span(new Source('', '', 'scheme'), 0, 0);

registerShape('named', Named, { frozen: true });
registerShape('instruction', Instruction, {
  frozen: true,
  blank: () => new Instruction(Op.Tick, NONE, NONE, [], NONE, NOWHERE, undefined),
});
registerShape('code', Code, {
  fields: [
    ...['name', 'kind', 'required', 'hasRest', 'span', 'home', 'arity', 'isLibrary', 'keepsCaller'],
    ...['instructions', 'constants', 'captures', 'slotCount'],
  ],
  blank: () => new Code(undefined, 'function', 0, false, NOWHERE, NOWHERE),
});
