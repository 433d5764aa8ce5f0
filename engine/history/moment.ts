// A point in a run. Between two ticks frames only return and no instruction of a frame runs twice, so depth and pc
// order the moments within a tick.

export interface Moment {
  readonly tick: number;
  readonly depth: number;
  /** In the plain code; see `positionOf`. */
  readonly pc: number;
}

const FIRST = Number.MAX_SAFE_INTEGER;
const EVENT = -1;
const IDLE = -2;

export const startOfTick = (tick: number): Moment => ({ tick, depth: FIRST, pc: 0 });
/** A raise or an announced change, which is the last thing that happens in its tick. */
export const eventAt = (tick: number): Moment => ({ tick, depth: EVENT, pc: 0 });
/** No thread runs: all of them wait, or the program has ended. */
export const idleAt = (tick: number): Moment => ({ tick, depth: IDLE, pc: 0 });
export const isIdle = (moment: Moment): boolean => moment.depth === IDLE;

export function compareMoments(a: Moment, b: Moment): number {
  return a.tick - b.tick || b.depth - a.depth || a.pc - b.pc;
}

export function earliest(...moments: (Moment | undefined)[]): Moment | undefined {
  return moments.filter((moment) => moment !== undefined).sort(compareMoments)[0];
}
