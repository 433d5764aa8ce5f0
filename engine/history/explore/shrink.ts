// Leaves out ever smaller groups of a failing run's choices, for as long as it still fails in the same way.

import { clock } from '../../host/clock.ts';
import type { Choice, Trial } from './plan.ts';

const MOST_RUNS = 500;
const MOST_TIME = 5000;
const GUESSES = 8;

/** `attempt` gives nothing for a run that is interrupted or does not fail so. */
export async function shrink(
  found: Trial,
  attempt: (choices: readonly Choice[]) => Promise<Trial | undefined>,
): Promise<Trial> {
  const deadline = clock() + MOST_TIME;
  let shortest = found;
  let tries = 0;
  const mayGoOn = (): boolean => tries++ < MOST_RUNS && clock() < deadline;
  // Most failures need one or two pre-emptions, and would come about under round robin otherwise.
  const preemptions = found.choices.filter(({ isStep, thread, next }) => isStep && thread !== next);
  const guesses = [
    ...preemptions
      .slice(-GUESSES)
      .map((choice) => [choice])
      .reverse(),
    preemptions,
  ];
  for (const guess of guesses) {
    if (guess.length < shortest.choices.length && mayGoOn()) shortest = (await attempt(guess)) ?? shortest;
  }
  for (let size = Math.ceil(shortest.choices.length / 2); size >= 1; ) {
    const before = shortest.choices.length;
    // From the end, where the choices that came after the damage are.
    for (let end = before; end > 0 && mayGoOn(); ) {
      const start = Math.max(0, end - size);
      shortest = (await attempt(shortest.choices.toSpliced(start, end - start))) ?? shortest;
      end = Math.min(start, shortest.choices.length);
    }
    size = size === 1 && shortest.choices.length < before ? 1 : size >> 1;
  }
  return shortest;
}
