import { positionOf } from '../compiler/debug-info.ts';
import { framesOf } from '../machine/control/dynamic.ts';
import type { Machine } from '../machine/machine.ts';
import type { Moment } from './moment.ts';

/** For a machine that is inside the library: the program's own call that led there. */
export function callMoment({ tick, thread }: Machine): Moment {
  for (const { closure, depth, pc } of framesOf(thread)) {
    if (!closure.code.isLibrary) return { tick, depth, pc: positionOf(closure.code, pc) };
  }
  return { tick, depth: 0, pc: 0 };
}
