// Searching the past: ever longer windows of it are replayed, newest first, and the last stop in one is kept.

import { compareMoments, type Moment, startOfTick } from '../../history/moment.ts';
import { clock } from '../../host/clock.ts';
import type { Execution } from './execution.ts';
import type { Goal, Halt } from './goal.ts';

/** Windows of ticks grow from this size, by at most this factor. */
const FIRST_WINDOW = 16;
const MOST_GROWTH = 8;
/** Beyond this size they aim at so many milliseconds, as starting another costs less than going too far back. */
const LONG_WINDOW = 100_000;
const WINDOW_TIME = 25;
const LEAST_GROWTH = 1.4;

/** Takes note of stops, in place of making them. */
export class Search {
  halt: Halt | undefined = undefined;
  private tick = -1;
  private depth = 0;
  private pc = 0;

  constructor(private readonly before: Moment) {}

  get last(): Moment | undefined {
    return this.tick < 0 ? undefined : { tick: this.tick, depth: this.depth, pc: this.pc };
  }

  endsAt(moment: Moment): boolean {
    return compareMoments(moment, this.before) >= 0;
  }

  note(tick: number, depth: number, pc: number, halt?: Halt): void {
    if (tick >= this.before.tick && this.endsAt({ tick, depth, pc })) return;
    this.tick = tick;
    this.depth = depth;
    this.pc = pc;
    this.halt = halt;
  }
}

/** The first ticks of ever longer stretches of the past. Their replays begin `lead` ticks sooner. */
export function* windowsBefore({ history }: Execution, { tick }: Moment, lead: number = 0): Iterable<number> {
  for (let size = FIRST_WINDOW, end = tick; ; ) {
    const wanted = Math.max(history.firstTick, end - size);
    // What lies between a checkpoint and the window is replayed anyway.
    const earliest = history.before(wanted - lead).snapshot.tick + 1;
    const start =
      wanted - earliest < size ? Math.min(wanted, earliest + (earliest > history.firstTick ? lead : 0)) : wanted;
    const began = clock();
    yield start;
    if (start <= history.firstTick) return;
    const growth = size < LONG_WINDOW ? MOST_GROWTH : ((end - start) / size) * (WINDOW_TIME / (clock() - began));
    size = Math.ceil(size * Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, growth)));
    end = start;
  }
}

/**
 * Goes to the last moment before `before` at which a goal is met, and gives its reason, or `otherwise` if the goal needs
 * more of the past to tell. If there is none, or it throws `Cancelled`, the machine is anywhere in the past.
 */
export async function goToLast(
  execution: Execution,
  goals: readonly Goal[],
  before: Moment,
  otherwise: Halt,
): Promise<Halt | undefined> {
  let until = before;
  for (const start of windowsBefore(execution, before)) {
    const search = new Search(before);
    await execution.scan(goals, start, until, search);
    const { last } = search;
    if (last !== undefined) return (await execution.meet(goals, last)) ?? search.halt ?? otherwise;
    until = startOfTick(start);
  }
  return undefined;
}
