// When threads are pre-empted, and which runs next. It is all drawn from the seed, so a run can be repeated.

import { registerShape } from '../../values/shapes.ts';
import type { Thread } from './thread.ts';

/** A departure from round robin: once `thread` has used `at` ticks of its own, `next` runs. */
export interface Switch {
  readonly thread: number;
  readonly at: number;
  readonly next: number;
}

/** `fair` is round robin. `explore` pre-empts early and picks by priority. A list is round robin with those switches. */
export type Strategy = 'fair' | 'explore' | readonly Switch[];

const SHORTEST_TURN = 500;
const TURN_SPREAD = 1000;

export class Schedule {
  /** The switches of an exploring run, from which it can be repeated and shortened. */
  readonly taken: Switch[] = [];
  private random: number;
  private readonly typicalTurn: number;
  private readonly priorities = new Map<number, number>();

  constructor(
    seed: number,
    private readonly strategy: Strategy,
  ) {
    this.random = seed | 0;
    this.typicalTurn = 2 ** (1 + this.below(9));
  }

  /** How many ticks the thread may run, given how many it has used. */
  turnLength(thread: Thread, used: number): number {
    if (this.strategy === 'fair') return SHORTEST_TURN + this.below(TURN_SPREAD);
    if (this.strategy === 'explore') return this.below(this.typicalTurn);
    let length = SHORTEST_TURN + TURN_SPREAD;
    for (const { thread: id, at } of this.strategy)
      if (id === thread.id && at >= used) length = Math.min(length, at - used);
    return length;
  }

  /** The place in the queue, from `head` on, of the thread that follows `previous`. */
  pick(previous: Thread, queue: readonly Thread[], head: number, preempted: boolean): number {
    if (this.strategy === 'fair') return head;
    if (this.strategy !== 'explore') {
      const next = this.strategy.find(({ thread, at }) => thread === previous.id && at === previous.ticks)?.next;
      return Math.max(
        head,
        queue.findIndex((thread, place) => place >= head && thread.id === next),
      );
    }
    let best = head;
    let bestScore = -1;
    for (let place = head; place < queue.length; place++) {
      const score = this.below(this.priorityOf(queue[place]));
      if (score > bestScore && queue[place] !== previous) [best, bestScore] = [place, score];
    }
    if (preempted || best !== head) this.taken.push({ thread: previous.id, at: previous.ticks, next: queue[best].id });
    return best;
  }

  private priorityOf(thread: Thread): number {
    const priority = this.priorities.get(thread.id) ?? 64 << this.below(4);
    this.priorities.set(thread.id, priority);
    return priority;
  }

  /** A Weyl sequence through MurmurHash3's finaliser. Traces depend on these exact numbers. */
  private below(end: number): number {
    this.random = (this.random + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.random ^ (this.random >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 2) % end;
  }
}

registerShape('schedule', Schedule, { local: true });
