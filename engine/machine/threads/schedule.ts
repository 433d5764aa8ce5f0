// When threads are pre-empted, and which runs next. It is all drawn from the seed, so a run can be repeated.

import { registerShape } from '../../values/shapes.ts';
import type { ForcedSwitch, Script } from './script.ts';
import type { Thread } from './thread.ts';

/** A departure from round robin: once `thread` has used `at` ticks of its own, `next` runs. */
export interface Switch {
  readonly thread: number;
  readonly at: number;
  readonly next: number;
}

/**
 * `fair` is round robin, and a script departs from that. Older traces have two more: `explore` pre-empts early and picks
 * by priority, and a list is round robin with those switches.
 */
export type Strategy = 'fair' | Script | 'explore' | readonly Switch[];

const SHORTEST_TURN = 500;
const TURN_SPREAD = 1000;

export class Schedule {
  /** The switches of an exploring run, from which it can be repeated and shortened. */
  readonly taken: Switch[] = [];
  /** The tick of the script's next pre-emption, which the stepper must run. */
  steppedAt = Infinity;
  private steps = 0;
  /** How many of the script's switches are past. */
  private done = 0;
  private readonly forced: readonly ForcedSwitch[];
  private readonly strategy: Exclude<Strategy, Script>;
  private random: number;
  private readonly typicalTurn: number;
  private readonly priorities = new Map<number, number>();

  constructor(seed: number, strategy: Strategy) {
    const isScript = typeof strategy === 'object' && 'switches' in strategy;
    this.strategy = isScript ? 'fair' : strategy;
    this.forced = isScript ? strategy.switches : [];
    this.skipTo(0);
    this.random = seed | 0;
    this.typicalTurn = 2 ** (1 + this.below(9));
  }

  /** How many ticks the thread may run, given how many it has used. */
  turnLength(thread: Thread, used: number): number {
    if (this.strategy === 'fair') return SHORTEST_TURN + this.below(TURN_SPREAD);
    return this.strategy === 'explore'
      ? this.below(this.typicalTurn)
      : Schedule.untilSwitch(this.strategy, thread, used);
  }

  private static untilSwitch(switches: readonly Switch[], thread: Thread, used: number): number {
    let length = SHORTEST_TURN + TURN_SPREAD;
    for (const { thread: id, at } of switches) if (id === thread.id && at >= used) length = Math.min(length, at - used);
    return length;
  }

  /** The place in the queue, from `head` on, of the thread that follows `previous`. */
  pick(previous: Thread, queue: readonly Thread[], head: number, preempted: boolean): number {
    if (this.strategy === 'fair') return head;
    if (this.strategy !== 'explore') {
      const next = this.strategy.find(({ thread, at }) => thread === previous.id && at === previous.ticks)?.next;
      return placeOf(next, queue, head);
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

  /** Whether the first in the queue is always next. */
  get isRoundRobin(): boolean {
    return this.strategy === 'fair' && !this.hasScript;
  }

  get hasScript(): boolean {
    return this.done < this.forced.length;
  }

  /** As `pick`, while it `hasScript`. */
  follow(tick: number, queue: readonly Thread[], head: number): number {
    this.skipTo(tick);
    const forced: ForcedSwitch | undefined = this.forced[this.done];
    this.skipTo(tick + 1);
    return forced?.tick === tick ? placeOf(forced.next, queue, head) : head;
  }

  /** Whether the running thread is pre-empted before the step that it has come to. */
  switchesAt(tick: number): boolean {
    if (tick > this.steppedAt) this.skipTo(tick);
    return tick === this.steppedAt && this.steps === this.forced[this.done].step;
  }

  countStep(tick: number): void {
    if (tick === this.steppedAt) this.steps++;
  }

  /** A run that the debugger has changed may pass a switch by. */
  private skipTo(tick: number): void {
    while (this.hasScript && this.forced[this.done].tick < tick) this.done++;
    const forced: ForcedSwitch | undefined = this.forced[this.done];
    this.steppedAt = forced?.step === undefined ? Infinity : forced.tick;
    this.steps = 0;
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

function placeOf(id: number | undefined, queue: readonly Thread[], head: number): number {
  return Math.max(
    head,
    queue.findIndex((thread, place) => place >= head && thread.id === id),
  );
}

registerShape('schedule', Schedule, { local: true });
