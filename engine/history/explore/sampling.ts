// Random schedules, for programs that are too large to search completely. Most are those of PCT: threads run by random
// priorities, and at a few points the running thread falls behind all others. A point is drawn from the places in the
// source, not from the steps of the run, so that a hot loop does not crowd out the rest.

import type { Thread } from '../../machine/threads/thread.ts';
import type { Plan } from './plan.ts';

const DELAY_COUNTS = [1, 2, 1, 3, 2, 0];
const RESTLESSNESS = [1 / 3, 1 / 20, 1 / 200];
/** Times the ticks of a run. Switches are slow, and more of them would find no more. */
const MOST_RESTLESSNESS = 1000;
/** How many whole turns a thread may take before it falls behind. It may be waiting in a way that cannot be seen. */
const PATIENCE = [1, 10, Infinity];

/** Mulberry32. */
function randomSource(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** `sites` has how often the plain run came to each, and `ticks` how long it was. */
export function samplePlan(seed: number, sites: readonly (readonly [number, number])[], ticks: number): Plan {
  const random = randomSource(~seed);
  const below = (end: number): number => Math.floor(random() * end);
  if (seed % 4 === 3 || sites.length === 0)
    return {
      kind: 'sample',
      seed,
      delays: [],
      restlessness: Math.min(RESTLESSNESS[below(RESTLESSNESS.length)], MOST_RESTLESSNESS / ticks),
    };
  const delays = Array.from({ length: DELAY_COUNTS[below(DELAY_COUNTS.length)] }, () => {
    const [site, visits] = sites[below(sites.length)];
    // The first and the last visits are the likeliest to be special.
    return [site, [1, visits, 1 + below(visits), 1 + below(visits)][below(4)]] as const;
  });
  return { kind: 'sample', seed, delays, restlessness: 0 };
}

export class Sampler {
  private readonly random: () => number;
  private readonly priorities = new Map<Thread, number>();
  private readonly delays: { site: number; visits: number }[];
  private readonly patience: number;
  private lowest = 0;
  private turns = 0;
  private isOutranked = false;

  constructor(private readonly plan: Plan & { kind: 'sample' }) {
    this.random = randomSource(plan.seed);
    this.delays = plan.delays.map(([site, visits]) => ({ site, visits }));
    this.patience = PATIENCE[Math.floor(this.random() * PATIENCE.length)];
  }

  /** Whether to pre-empt the thread before this step. */
  preempts(thread: Thread, site: number): boolean {
    if (this.plan.restlessness > 0) return this.random() < this.plan.restlessness;
    for (const delay of this.delays) if (delay.site === site && --delay.visits === 0) this.demote(thread);
    const { isOutranked } = this;
    this.isOutranked = false;
    return isOutranked;
  }

  readied(thread: Thread, running: Thread): void {
    this.isOutranked ||= this.priorityOf(thread) > this.priorityOf(running);
  }

  demote(thread: Thread): void {
    this.priorities.set(thread, --this.lowest);
    this.isOutranked = true;
  }

  usedTurn(thread: Thread): void {
    if (++this.turns % this.patience === 0) this.demote(thread);
  }

  pick(threads: readonly Thread[]): Thread {
    this.isOutranked = false;
    if (this.plan.restlessness > 0) return threads[Math.floor(this.random() * threads.length)];
    return threads.reduce((best, thread) => (this.priorityOf(thread) > this.priorityOf(best) ? thread : best));
  }

  private priorityOf(thread: Thread): number {
    const priority = this.priorities.get(thread) ?? this.random();
    this.priorities.set(thread, priority);
    return priority;
  }
}
