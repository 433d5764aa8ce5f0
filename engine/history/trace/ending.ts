import type { Machine } from '../../machine/machine.ts';
import { Divergence, type Journal } from '../journal.ts';
import type { Moment } from '../moment.ts';

/** How far a recording goes. If the program itself ended there, it also says how, so that a replay can be checked. */
export interface Ending {
  readonly moment: Moment;
  readonly status?: number;
  /** Of all standard output. */
  readonly hash?: number;
}

export function checkEnding({ moment, status, hash }: Ending, machine: Machine, journal: Journal): void {
  const { tick } = machine;
  if (tick < moment.tick || (status !== undefined && tick > moment.tick)) {
    throw new Divergence(tick, `it ends here, and the recording at tick ${moment.tick}`);
  }
  if (status === undefined) return;
  if (status !== machine.state.outcome?.status) throw new Divergence(tick, `the recording ends with status ${status}`);
  if (hash !== undefined && hash !== journal.bookmark.hash) throw new Divergence(tick, 'its output is different');
}
