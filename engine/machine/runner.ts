// Runs a machine to its end, letting Node's event loop turn whenever the host needs it to.

import { clock } from '../host/clock.ts';
import { attempt } from '../host/room/attempt.ts';
import { hasGrownBy, ownsProcess } from '../host/room/tuning.ts';
import type { Machine } from './machine.ts';
import type { Outcome } from './state.ts';
import { releaseDeadSlots } from './translate/dead-slots.ts';

/** How long the machine keeps the event loop waiting, in milliseconds, with and without host operations under way. */
const BUSY_TURN = 2;
const QUIET_TURN = 40;
const LONGEST_WAIT = 100;
/**
 * Each unwinding makes V8 recompile the procedures that it finds at a new place. So where only a signal can be waiting,
 * a turn in which the program has just computed may last this long.
 */
const LONGEST_TURN = 240;
const NOTABLE_GROWTH = 16 * 2 ** 20;

export function turnTimer(machine: Machine): () => boolean {
  const start = clock();
  const { scheduler, stack, questionsAsked } = machine;
  const { spilled } = stack;
  let length = QUIET_TURN;
  const mayGoOn = (): boolean =>
    ownsProcess() &&
    length < Math.min(LONGEST_TURN, start - machine.translations.newLoopAt) &&
    machine.questionsAsked === questionsAsked &&
    stack.spilled === spilled &&
    !hasGrownBy(NOTABLE_GROWTH);
  return () => {
    const now = clock();
    if (scheduler.mover?.hasNews(now) === true) return true;
    if (now - start <= (scheduler.mustPoll ? BUSY_TURN : length)) return false;
    if (machine.state.requests.size > 0 || !mayGoOn()) return true;
    length += QUIET_TURN;
    return false;
  };
}

/** To be awaited when `run` has given way with `waiting` or `interrupted`. */
export async function giveWay(machine: Machine, isWaiting: boolean): Promise<void> {
  if (isWaiting) return machine.host.wait(LONGEST_WAIT);
  releaseDeadSlots(machine);
  machine.stack.spare.turnEnded();
  machine.memory.betweenTurns();
  // The live host passes buffered output on when it waits. One that replays does not wait at all.
  await Promise.all([machine.host.wait(0), new Promise((resolve) => setImmediate(resolve))]);
  machine.scheduler.welcomeBack();
  await reviewAttempt(machine);
}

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
      const pause = machine.run(Infinity, turnTimer(machine));
      if (pause === 'ended') break;
      await giveWay(machine, pause === 'waiting');
    }
  } finally {
    if (machine.state.outcome === undefined) machine.finish();
  }
  return machine.state.outcome;
}
