// Runs a machine to its end, letting Node's event loop turn whenever the host needs it to.

import { clock } from '../host/clock.ts';
import type { Machine } from './machine.ts';
import type { Outcome } from './state.ts';

/** How long the machine keeps the event loop waiting, in milliseconds, with and without host operations under way. */
const BUSY_TURN = 2;
const QUIET_TURN = 40;
const LONGEST_WAIT = 100;

export function turnTimer(machine: Machine): () => boolean {
  const start = clock();
  const { scheduler } = machine;
  return () => {
    const now = clock();
    return now - start > (scheduler.mustPoll ? BUSY_TURN : QUIET_TURN) || scheduler.mover?.hasNews(now) === true;
  };
}

/** To be awaited when `run` has given way with `waiting` or `interrupted`. */
export async function giveWay(machine: Machine, isWaiting: boolean): Promise<void> {
  if (isWaiting) return machine.host.wait(LONGEST_WAIT);
  machine.memory.betweenTurns();
  // The live host passes buffered output on when it waits. One that replays does not wait at all.
  await Promise.all([machine.host.wait(0), new Promise((resolve) => setImmediate(resolve))]);
  machine.scheduler.welcomeBack();
}

/** An `AbortSignal` is one. */
export interface StopSignal {
  readonly aborted: boolean;
}

/** Undefined if the signal ended the run first. */
export async function runToEnd(machine: Machine, signal?: StopSignal): Promise<Outcome | undefined> {
  try {
    while (!signal?.aborted) {
      const pause = machine.run(Infinity, turnTimer(machine));
      if (pause === 'ended') break;
      await giveWay(machine, pause === 'waiting');
    }
  } finally {
    if (machine.state.outcome === undefined) machine.finish();
  }
  return machine.state.outcome;
}
