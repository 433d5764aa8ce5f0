// How translated code counts ticks. It spends fuel that the driver has measured out, and compares what is left with the
// alarm's bell, so that one test serves both. In its text `dial` holds the counters.

import { BELL, FIRST_COUNTER, SILENT } from '../../../host/room/alarm.ts';
import type { NativeStack } from './native-stack.ts';

export const TICKS = FIRST_COUNTER;
/** Rounds of library loops: they count no ticks, but they must not shut out an interruption. */
export const ROUNDS = FIRST_COUNTER + 1;
/** Any more would not lie below a bell that rings. */
export const MOST_FUEL = -SILENT;

const spent = (counter: number): string => `(dial[${counter}] = dial[${counter}] - 1 | 0)`;

/** For a call whose work is written out in its caller. */
export const HAS_FUEL = `dial[${TICKS}] > ${SILENT}`;
export const SPEND = `${spent(TICKS)};`;

/**
 * Counts a call or a round, and holds if the stack must unwind instead. Code that never refuels has no call here,
 * across which V8 would forget what it knows, and is a tenth faster.
 */
export function spending(isLibrary: boolean, refuels: boolean): string {
  if (refuels) return isLibrary ? 'round(m)' : 'tick(m)';
  return isLibrary ? `${spent(ROUNDS)} < dial[${BELL}]` : `${spent(TICKS)} < dial[${BELL}] && (dial[${TICKS}]++, true)`;
}

// V8 inlines these. Written out in each function, the first refuelling there would discard its compiled code.
// Without `=== true`, it would test the outcome for every kind of falsehood.
export const SPENDERS = {
  tick: (stack: NativeStack): boolean => --stack.dial[TICKS] < SILENT && stack.lacksFuel() === true,
  round: (stack: NativeStack): boolean => --stack.dial[ROUNDS] < SILENT && stack.takeFuel() === false,
};
