// Closures and frames as every run of the program has them, however it was compiled and whatever has been translated.

import { Op } from '../compiler/code.ts';
import { positionOf } from '../compiler/debug-info.ts';
import type { Machine } from '../machine/machine.ts';
import { Closure, Frame } from '../machine/procedures.ts';
import { Liveness } from '../machine/translate/liveness.ts';
import type { Value } from '../values/value.ts';

/** Without what it holds for the debugger alone. */
export function plainClosure(closure: Closure): Closure {
  const { code } = closure;
  if (code.debug === undefined) return closure;
  return Closure.over(
    code.debug.plain,
    code.captures.map((_, index) => closure.captured(index)),
  );
}

/** Without its dead slots, which the two executors leave differently. */
export function plainFrame(machine: Machine, frame: Frame): Frame {
  const { closure, parent, depth } = frame;
  const code = closure.code.debug?.plain ?? closure.code;
  const pc = Math.ceil(positionOf(closure.code, frame.pc));
  const { op } = code.instructions[pc];
  const liveness = Liveness.of(code);
  const live = op === Op.Call || op === Op.CallGlobal ? liveness.whileWaiting(pc) : liveness.beforeRunning(pc);
  const slots: (Value | undefined)[] = new Array(Math.max(-1, ...live) + 1).fill(undefined);
  for (const slot of live) slots[slot] = frame.slots[slot];
  // A frame's place means something only in the very code it ran, so even a built-in's frame takes its code along.
  const isBuiltIn = machine.libraries.nameOf(closure) !== undefined;
  const copy = new Frame(isBuiltIn ? new Closure(code) : closure, pc, slots, parent, depth);
  copy.shared = true;
  return copy;
}
