// Searching the past: ever longer windows of it are replayed, newest first, and the last stop in one is kept.

import { compareMoments, type Moment, startOfTick } from '../../history/moment.ts';
import type { Execution } from './execution.ts';
import type { Goal, Halt } from './goal.ts';

/** Windows of ticks grow from this size by this factor. */
const FIRST_WINDOW = 16;
const WINDOW_GROWTH = 8;
/** From this size on a window goes back to a checkpoint, since each shorter one would replay the way from there again. */
const LONG_WINDOW = 100_000;
/** In milliseconds. Goals that made a window take so long are not run over more than they must be. */
const SLOW_WINDOW = 1000;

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
export function* windowsBefore(
  execution: Execution,
  { tick }: Moment,
  lead: number = 0,
  firstSize: number = FIRST_WINDOW,
): Iterable<number> {
  const { history } = execution;
  let isSlow = false;
  for (let size = firstSize, end = tick; ; ) {
    const wanted = Math.max(history.firstTick, end - size);
    const checkpoint = history.before(wanted - lead).snapshot.tick + 1;
    const earliest = Math.min(wanted, checkpoint > history.firstTick ? checkpoint + lead : checkpoint);
    const isLong: boolean = size >= LONG_WINDOW && !isSlow;
    const start = isLong || wanted - earliest < size ? earliest : wanted;
    const began = execution.timeWithGoals;
    yield start;
    if (start <= history.firstTick) return;
    isSlow ||= !isLong && execution.timeWithGoals - began > SLOW_WINDOW;
    if (!isLong) size *= WINDOW_GROWTH;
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
  const goTo = async ({ last, halt }: Search): Promise<Halt | undefined> =>
    last && ((await execution.meet(goals, last)) ?? halt ?? otherwise);
  // The way to the first window is a replay too, and mostly the goals can look on at little cost.
  const sweep = new Search(before);
  const swept = await execution.sweep(goals, before, sweep);
  if (swept !== undefined && (sweep.last !== undefined || swept <= execution.history.firstTick)) return goTo(sweep);
  let until = swept === undefined ? before : startOfTick(swept);
  for (const start of windowsBefore(execution, until, 0, swept === undefined ? FIRST_WINDOW : LONG_WINDOW)) {
    const search = new Search(before);
    await execution.scan(goals, start, until, search);
    if (search.last !== undefined) return goTo(search);
    until = startOfTick(start);
  }
  return undefined;
}
