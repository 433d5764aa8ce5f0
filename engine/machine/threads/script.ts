// The schedule of a trace from `explore`: the fair one, with switches that it would not make. A switch is pinned to a
// tick and a count of steps, which a change of the library leaves alone. The stepper runs the tick that it falls in.

import { type Code, type Instruction, Op } from '../../compiler/code.ts';
import { fillsShadow } from '../../compiler/debug-info.ts';
import type { Value } from '../../values/value.ts';
import { Primitive } from '../primitive.ts';

export interface ForcedSwitch {
  readonly tick: number;
  /** The running thread is pre-empted after so many steps of that tick. Without it, its turn ends there by itself. */
  readonly step?: number;
  readonly next: number;
}

export interface Script {
  /** In order of time. */
  readonly switches: readonly ForcedSwitch[];
}

const STEPS = new Set([
  ...[Op.GetGlobal, Op.SetGlobal, Op.Define, Op.GetCell, Op.SetCell],
  ...[Op.Call, Op.CallGlobal, Op.Return],
]);

/** Steps are the program's own reads, writes, calls and returns, and the calls in the library that `takesLock` picks. */
export function mayBeStep(code: Code, instruction: Instruction): boolean {
  const { op } = instruction;
  return code.isLibrary ? op === Op.Call : STEPS.has(op) && !fillsShadow(code, instruction);
}

/** Library code that is handed such a procedure, as `for-each` may be, has to expect a switch there anyway. */
export function takesLock(callee: Value): boolean {
  return callee instanceof Primitive && callee.takesLock;
}
