// Replays that only count breakpoints' hits, and leave the machine where it was.

import { compareMoments, type Moment, startOfTick } from '../../history/moment.ts';
import type { Run } from '../run.ts';
import type { ActiveBreakpoint, BreakpointTable } from './breakpoints.ts';
import { occurrencesOf } from './stops.ts';

/** Makes every count right for the present, after a jump into the past. */
export async function recount(run: Run, table: BreakpointTable): Promise<void> {
  const { execution, history } = run;
  for (const breakpoint of table.all) {
    const from = breakpoint.hits.gapAt(execution.moment)?.moment;
    if (from === undefined || from.tick < history.firstTick) continue;
    // Counting takes a moment, and must not be given up halfway.
    execution.pauseRequested = false;
    await countSince(run, breakpoint, from);
  }
}

/** Going back, `hits N` of a breakpoint that has never been hit counts from the start of history. */
export async function countFromStart(run: Run, table: BreakpointTable): Promise<void> {
  for (const breakpoint of table.all) {
    const { spec, hits } = breakpoint;
    if ((spec.hits ?? 0) > 1 && spec.enabled !== false && spec.log === undefined && hits.isEmpty)
      await countSince(run, breakpoint, startOfTick(run.history.firstTick - 1));
  }
}

/** After a run from the start that has heeded no breakpoint. */
export async function countAll(run: Run, table: BreakpointTable): Promise<void> {
  for (const breakpoint of table.all.filter(({ spec }) => spec.enabled !== false)) {
    run.execution.pauseRequested = false;
    await countSince(run, breakpoint, startOfTick(run.history.firstTick - 1));
  }
}

async function countSince(run: Run, breakpoint: ActiveBreakpoint, from: Moment): Promise<void> {
  const { execution, machine, history } = run;
  const { hits } = breakpoint;
  const occurrences = occurrencesOf(run, breakpoint);
  if (occurrences === undefined) return;
  const present = execution.moment;
  hits.startAt(from);
  occurrences.needsDepth = true;
  occurrences.listener = {
    count(depth, pc, failure) {
      const { tick } = machine;
      if (failure !== undefined || (tick <= from.tick && compareMoments({ tick, depth, pc }, from) <= 0)) return false;
      if (hits.add() || tick === present.tick) hits.tally({ tick, depth, pc }, true);
      return false;
    },
    meet: () => undefined,
  };
  await execution.scan([occurrences], Math.max(history.firstTick, from.tick), present);
  hits.tally(present, false);
}
