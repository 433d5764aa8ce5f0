// Finds the threads that spin: they have come round to where they were, with the same variables, and have changed
// nothing on the way. Such a thread waits, in effect, until another changes something that it reads.

import { framesOf } from '../../../machine/control/dynamic.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import { Liveness } from '../../../machine/translate/liveness.ts';
import type { Key } from '../../../values/parts.ts';
import { Cell } from '../../../values/value.ts';

const MOST_FRAMES = 100;

interface Visit {
  count: number;
  at: number;
  state: unknown[] | undefined;
}

/** One thread since it last changed something, or something that it had read was changed. */
class Lull {
  readonly visits = new Map<object, Visit>();
  readonly reads = new Map<object, Set<Key | undefined>>();
  /** When each was made. Writing one changes nothing for a round that began before that. */
  readonly newCells = new Map<object, number>();
  readonly locks: object[] = [];
  isSpinning = false;
  /** It has set a timer. */
  sleeps = false;
}

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

export class Spinning {
  private readonly lulls = new Map<Thread, Lull>();
  private now = 0;

  /** `woke` is told when one thread's change ends another's spinning. */
  constructor(private readonly woke: (spinner: Thread, by: Thread) => void) {}

  has(thread: Thread): boolean {
    return this.lulls.get(thread)?.isSpinning === true;
  }

  /** It lets time pass by itself, and so need not be made to give way. */
  sleeps(thread: Thread): boolean {
    return this.lulls.get(thread)?.sleeps === true;
  }

  slept(thread: Thread): void {
    this.lullOf(thread).sleeps = true;
  }

  /** The thread comes to the first step of a call or a round. True if `inspect` must see its stack there. */
  arrive(thread: Thread, site: object): boolean {
    const { visits, locks, isSpinning } = this.lullOf(thread);
    // To wait with a lock that it takes and releases in each round would keep the others out.
    if (locks.length > 0) return false;
    const visit = visits.get(site);
    if (visit === undefined) visits.set(site, { count: 1, at: 0, state: undefined });
    return visit !== undefined && (isSpinning || isPowerOfTwo(++visit.count) || isPowerOfTwo(visit.count - 1));
  }

  /** Gives whether it spins. */
  inspect(thread: Thread, site: object): boolean {
    const lull = this.lullOf(thread);
    const visit = lull.visits.get(site) as Visit;
    const [before, state] = [visit.state, stateOf(thread)];
    visit.state = state;
    visit.at = ++this.now;
    if (state === undefined || before?.length !== state.length) return false;
    if (state.some((item, index) => item !== before[index])) return false;
    lull.isSpinning = true;
    return true;
  }

  made(thread: Thread, cell: object): void {
    this.lullOf(thread).newCells.set(cell, this.now);
  }

  read(thread: Thread, holder: object, key: Key | undefined): void {
    const { reads } = this.lullOf(thread);
    reads.set(holder, (reads.get(holder) ?? new Set<Key | undefined>()).add(key));
  }

  wrote(thread: Thread, holder: object, key: Key | undefined): void {
    this.disturb(thread, holder, key);
    const lull = this.lulls.get(thread);
    const madeAt = lull?.newCells.get(holder);
    if (lull === undefined || madeAt === undefined) this.acted(thread);
    else for (const visit of lull.visits.values()) if (visit.at > madeAt) visit.state = undefined;
  }

  /** Ends the lull of the others that have read this. */
  disturb(thread: Thread, holder: object, key: Key | undefined): void {
    for (const [other, { reads, isSpinning }] of this.lulls) {
      const keys = other === thread ? undefined : reads.get(holder);
      if (keys === undefined || !(key === undefined || keys.has(key) || keys.has(undefined))) continue;
      this.lulls.delete(other);
      if (isSpinning) this.woke(other, thread);
    }
  }

  locked(thread: Thread, lock: object): void {
    this.lullOf(thread).locks.push(lock);
  }

  unlocked(thread: Thread, lock: object): void {
    const { locks } = this.lullOf(thread);
    if (locks.includes(lock)) locks.splice(locks.indexOf(lock), 1);
    else this.acted(thread);
  }

  acted(thread: Thread): void {
    this.lulls.delete(thread);
  }

  private lullOf(thread: Thread): Lull {
    const lull = this.lulls.get(thread) ?? new Lull();
    this.lulls.set(thread, lull);
    return lull;
  }
}

function stateOf(thread: Thread): unknown[] | undefined {
  const state: unknown[] = [thread.holds.length];
  let count = 0;
  for (const { closure, pc, slots } of framesOf(thread)) {
    if (++count > MOST_FRAMES) return undefined;
    const liveness = Liveness.of(closure.code);
    state.push(closure, pc);
    for (const slot of count === 1 ? liveness.beforeRunning(pc) : liveness.whileWaiting(pc)) {
      const value = slots[slot];
      state.push(value instanceof Cell ? value.value : value);
    }
  }
  return state;
}
