// The last time that a probe saw something before a point of the run.

import { type Code, Op } from '../../compiler/code.ts';
import { startOfTick } from '../../history/moment.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Execution } from '../motion/execution.ts';
import type { Goal } from '../motion/goal.ts';
import { windowsBefore } from '../motion/search.ts';
import { entryOf } from '../stops/sites.ts';
import type { FrameMark } from './frames.ts';
import { type Anchor, isSameCode } from './sightings.ts';

/** The search goes on before the end of this tick. What came later belongs to a past that a continuation has undone. */
export class Undone {
  constructor(readonly tick: number) {}
}

/** What the probes of one search have seen last, in the window that is being replayed. */
export class Notes<T extends { readonly tick: number }> {
  last: T | Undone | undefined = undefined;
  firstTick = 0;
  lastTick = Infinity;

  /** Whether the tick lies in the window. A replay runs a little beyond either end. */
  takes(tick: number): boolean {
    return tick >= this.firstTick && tick <= this.lastTick;
  }

  note(found: T): void {
    if (this.takes(found.tick)) this.last = found;
  }

  /** The part of a goal that keeps a search within one frame to the past which that frame has really had. */
  inFrame(execution: Execution, frame: FrameMark): Goal {
    return {
      subjects: frame.stack.subjects,
      jumped: (continuation) => {
        if (!frame.isRestoredBy(continuation) || !this.takes(execution.machine.tick)) return;
        if ((this.last?.tick ?? Infinity) > continuation.tick) this.last = new Undone(continuation.tick);
      },
    };
  }
}

/** `goesOn` is asked after each window in which nothing was found, with its first tick. */
export async function lastBefore<T extends { readonly tick: number }>(
  execution: Execution,
  limit: Anchor<unknown> | number,
  goals: readonly Goal[],
  notes: Notes<T>,
  goesOn: (tick: number) => boolean = () => true,
): Promise<T | undefined> {
  let end = limit;
  for (const start of windowsBefore(execution, startOfTick(typeof end === 'number' ? end + 1 : end.tick), 1)) {
    Object.assign(notes, { last: undefined, firstTick: start, lastTick: typeof end === 'number' ? end : end.tick });
    let found: T | Undone | undefined;
    // A probe may need to have seen the call that begins the window's first tick.
    const from = Math.max(execution.history.firstTick, start - 1);
    if (typeof end !== 'number') found = await end.reach(goals, from, () => notes.last);
    else {
      await execution.scan(goals, from, execution.within(startOfTick(end + 1)));
      found = notes.last;
    }
    if (found instanceof Undone) return lastBefore(execution, found.tick, goals, notes, goesOn);
    if (found !== undefined || !goesOn(start)) return found;
    end = start - 1;
  }
  return undefined;
}

/** The tick at which the frame's call came to its first statement; undefined if that lies before `earliest`. */
export async function findEntry(
  execution: Execution,
  frame: FrameMark,
  present: Anchor<unknown>,
  earliest: number = 0,
): Promise<number | undefined> {
  const notes = new Notes<{ tick: number }>();
  const see = (depth: number): undefined => {
    if (frame.isAt(depth)) notes.note({ tick: execution.machine.tick });
  };
  const tapsIn = (code: Code): Tap[] =>
    isSameCode(code, frame.code) ? [{ pc: entryOf(code), operands: [], see }] : [];
  const probe: Probe = { needsDepth: true, tapsIn };
  const goals = [{ probes: [probe] }, notes.inFrame(execution, frame)];
  return (await lastBefore(execution, present, goals, notes, (tick) => tick > earliest))?.tick;
}

/** The tick in which the frame's caller made the call that led to it, by any tail calls; undefined if it has none. */
export async function findChainStart(
  execution: Execution,
  frame: FrameMark,
  present: Anchor<unknown>,
): Promise<number | undefined> {
  const notes = new Notes<{ tick: number }>();
  const see = (depth: number): undefined => {
    if (depth < frame.depth && frame.stack.isRunning) notes.note({ tick: execution.machine.tick });
  };
  const tapsIn = ({ instructions }: Code): Tap[] =>
    instructions.flatMap(({ op }, pc) => (op === Op.Call || op === Op.CallGlobal ? [{ pc, operands: [], see }] : []));
  const goals = [{ probes: [{ needsDepth: true, tapsIn }] }, notes.inFrame(execution, frame)];
  return frame.depth > 1 ? (await lastBefore(execution, present, goals, notes))?.tick : undefined;
}
