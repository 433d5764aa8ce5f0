// A debugged program is compiled twice. The plain code is what `run` executes, and what is serialized. The code that
// runs has the same instructions, with more between them that no program can observe:
// - a `Line` before each expression that begins a line, for breakpoints;
// - a `Statement` before a macro's argument that stands as one;
// - in each closure, also the enclosing variables that it does not mention;
// - a shadow for each variable that closures copy: a cell that tells its copies from another call's.

import type { Span } from '../source/source.ts';
import { type Code, type Instruction, NONE, Op } from './code.ts';
import type { Environment, Scope, Variable } from './scope.ts';

/** A name in lexical scope. They form a chain from the innermost, through the enclosing procedures. */
export interface Lexical {
  readonly variable: Variable;
  /** The function or top-level form that declares it. */
  readonly home: Span;
  /** Tells it from the function's other variables of that name, in every compilation. */
  readonly place: string;
  /** It names a loop or an exit, which is compiled to a jump and has no value. */
  readonly isJump: boolean;
  readonly outer: Lexical | undefined;
}

/** The name of a shadow in a frame's scope. */
export const SHADOW = '%shadow';

/** The names of procedures that refer to themselves by their closure, and not by the variable. */
export const CALLS_ITSELF = new WeakSet<Variable>();

export class DebugInfo {
  /** For each instruction, the plain code's `pc`. An added one has a fraction, between those of its neighbours. */
  readonly positions: number[] = [];
  /** For each instruction, the innermost name. */
  readonly lexicals: (Lexical | undefined)[] = [];
  /** For each instruction, a scope that has the local macros. */
  readonly scopes: (Scope | undefined)[] = [];
  /** Where the plain code has a variable, or its cell. */
  readonly operands = new Map<Variable, number>();
  /** The operands of the cells that only this code has: shadows, and the cells of variables that it does not mention. */
  readonly cells = new Map<Variable, number>();
  /** For a variable of a body, the first `pc` after its definition. */
  readonly definedAt = new Map<Variable, number>();
  /** The variables whose cells a closure holds after its `captures`. */
  readonly enclosing: Variable[] = [];

  /** The operand of a cell that stays empty, for a name that has no value. */
  absent = NONE;
  /** The statement or expression that has just begun where the closure is made. */
  opensAfter: Span | undefined = undefined;

  constructor(
    readonly plain: Code,
    readonly environment: Environment,
  ) {}
}

export const positionOf = ({ debug }: Code, pc: number): number => (debug === undefined ? pc : debug.positions[pc]);

/** The one added instruction that looks like an assignment. */
export function fillsShadow({ debug }: Code, { op, from }: Instruction): boolean {
  return op === Op.SetCell && debug !== undefined && from >= debug.plain.slotCount;
}

/** Whether the plain code lacks the instruction. */
export const isAdded = (code: Code, pc: number): boolean => !Number.isInteger(positionOf(code, pc));
