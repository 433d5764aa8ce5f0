// Runs a machine to its end, letting Node's event loop turn whenever the host needs it to.

import { alarm } from '../host/room/alarm.ts';
import { attempt } from '../host/room/attempt.ts';
import type { Machine } from './machine.ts';
import type { Outcome } from './state.ts';
import { releaseDeadSlots } from './translate/running/dead-slots.ts';

const LONGEST_WAIT = 100;

/** To be awaited when `run` has given way with `waiting` or `interrupted`. */
export async function giveWay(machine: Machine, isWaiting: boolean): Promise<void> {
  if (isWaiting) return machine.host.wait(LONGEST_WAIT);
  releaseDeadSlots(machine);
  machine.stack.spare.turnEnded();
  machine.memory.betweenTurns();
  // The live host passes buffered output on when it waits. One that replays does not wait at all.
  await Promise.all([machine.host.wait(0), alarm.settled, turnOfEventLoop()]);
  machine.turns.review();
  machine.scheduler.welcomeBack();
  await reviewAttempt(machine);
}

const turnOfEventLoop = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

async function reviewAttempt({ state, stack, scheduler }: Machine): Promise<void> {
  const isSequential = state.threadCount === 1;
  const isRepeatable = state.requests.size === 0 && (isSequential || scheduler.mover === undefined);
  await attempt.review({ spilledFrames: stack.spilled, isSequential, isRepeatable });
}

/** An `AbortSignal` is one. */
export interface StopSignal {
  readonly aborted: boolean;
}

/** Undefined if the signal ended the run first. */
export async function runToEnd(machine: Machine, signal?: StopSignal): Promise<Outcome | undefined> {
  try {
    while (!signal?.aborted) {
      const pause = machine.run(Infinity, machine.turns.next(Infinity));
      if (pause === 'ended') break;
      await giveWay(machine, pause === 'waiting');
    }
  } finally {
    if (machine.state.outcome === undefined) machine.finish();
  }
  return machine.state.outcome;
}
