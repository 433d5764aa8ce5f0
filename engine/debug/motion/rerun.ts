// What a stop corresponds to in another text of the program: the same visit to the same line, by the same thread.

import type { Code } from '../../compiler/code.ts';
import { spanOf } from '../../machine/control/stack.ts';
import { lineToStopAt } from '../placing/lines.ts';
import { Placement } from '../placing/placement.ts';
import type { Run } from '../run.ts';
import { sitesOf } from '../stops/sites.ts';
import { Passings } from '../watching/occurrences.ts';
import type { Halt } from './goal.ts';
import type { Navigator } from './navigator.ts';

export interface Bearings {
  /** Follows the line through edits. */
  readonly placement: Placement;
  readonly thread: number;
  /** From 1. */
  readonly visit: number;
}

/** Of the newest call of the thread that stopped. It replays the run. */
export async function takeBearings(run: Run): Promise<Bearings | undefined> {
  const { machine, execution, history, newestActivation: frames } = run;
  if (frames === undefined) return undefined;
  if (history.firstTick > 1) throw new Error('history no longer reaches the start, so this stop cannot be found again');
  const { source, line } = spanOf(frames[0]);
  if (!run.sources.names.includes(source.name)) throw new Error('this stop is in none of the program’s files');
  const placement = new Placement({ file: source.name, line });
  const { where } = placement.update(run.sources);
  const [thread, ownDepth] = [machine.thread.id, frames[0].depth];
  const visits = new Passings(run, (code) => sitesOf(code, where), undefined);
  let [count, visit] = [0, 1];
  visits.needsDepth = true;
  visits.listener = {
    count(depth) {
      if (machine.thread.id !== thread) return false;
      count++;
      // Calls that this one has made since it came to the line may have passed there too.
      if (depth <= ownDepth) visit = count;
      return false;
    },
    meet: () => undefined,
  };
  await execution.scan([visits], history.firstTick, execution.moment);
  return { placement, thread, visit };
}

/** From the entry, past all breakpoints. If the run stops short, the reason says by how much. */
export async function runToBearings(run: Run, navigator: Navigator, { placement, thread, visit }: Bearings) {
  const { machine, sources } = run;
  const aim = () => {
    const { where, stale, pending } = placement.update(sources);
    const { file, line = 0 } = where;
    return { file, line: pending ? undefined : stale ? lineToStopAt(sources, sources.get(file), line) : line, stale };
  };
  const sitesIn = (code: Code): readonly number[] => (aim().line === undefined ? [] : sitesOf(code, aim()));
  const visits = new Passings(run, sitesIn, undefined);
  let count = 0;
  visits.listener = {
    count: () => machine.thread.id === thread && ++count === visit,
    meet: (): Halt => ({
      reason: 'goto',
      message: `rerun to visit ${visit} of ${aim().stale ? 'a line near the old one' : 'this line'}`,
    }),
  };
  const halt = await navigator.runFromEntry(visits);
  if (count >= visit || halt.reason === 'deadlock') return halt;
  const { line } = aim();
  const missed = line === undefined ? 'the old stop' : `${visit > 1 ? `visit ${visit} of ` : ''}line ${line}`;
  return { ...halt, message: `${halt.message}; the rerun has not come to ${missed}` };
}
