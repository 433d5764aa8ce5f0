// A session in a worker cannot take a request to pause while a built-in runs. Its client says so through shared memory,
// and the built-in gives up.

import { clock } from '../../host/clock.ts';
import type { Machine } from '../../machine/machine.ts';
import { Interrupted, type Operation, supervised } from '../../values/long-work.ts';

export interface Interrupter {
  isPauseOverdue(): boolean;
  perform(job: { operation: Operation; args: readonly unknown[] }, look: () => void): unknown;
}

/** That of this thread's session. */
let interrupter: Interrupter | undefined;

export function interruptBy(each: Interrupter): void {
  interrupter = each;
}

/** In milliseconds: longer than any turn that no built-in holds up. */
const LONG_TURN = 200;

/** Throws `Interrupted` if a built-in is at work when a pause is overdue, or at the deadline. */
export function interruptibly<T>(
  machine: Machine,
  work: () => T,
  deadline: number = Infinity,
  onHeldUp?: () => void,
): T {
  const outside = interrupter;
  if (outside === undefined) return work();
  const { isolation, glances } = machine;
  let heldUpAt = clock() + LONG_TURN;
  const look = (): void => {
    const now = clock();
    if (now > heldUpAt && onHeldUp !== undefined && machine.isolation === isolation && !glances.isLooking) {
      heldUpAt = Infinity;
      supervised(undefined, onHeldUp);
    }
    if (!outside.isPauseOverdue() && now < deadline) return;
    // A macro's transformer or a condition, begun within this work, could not be left halfway.
    if (machine.isolation === isolation && !glances.isLooking) throw new Interrupted();
  };
  return supervised({ look, perform: (operation, args) => outside.perform({ operation, args }, look) }, work);
}
