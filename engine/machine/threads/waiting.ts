// What the machine knows of the things that threads wait for. It knows no kind of lock: any object can be waited on,
// and one that has holders takes part in the cycles of a deadlock.

import { registerShape } from '../../values/shapes.ts';
import type { Describable, Value } from '../../values/value.ts';
import type { Thread } from './thread.ts';

export interface Held extends Describable {
  /** The threads that must let go of it before this one can go on. */
  holders(): readonly Thread[];
}

/** What a lock or a channel may say of itself, to those who reason about the order of threads. */
export interface Discipline {
  /** Threads get it in the order in which they asked, whenever it is released. */
  readonly servesInOrder?: boolean;
  /** Of a semaphore: those that are free. */
  readonly permits?: number;
  /** Of a channel. */
  readonly capacity?: number;
  readonly queued?: readonly unknown[];
}

export function holdersOf(waitingOn: Value | undefined): readonly Thread[] {
  return (waitingOn as Partial<Held> | null | undefined)?.holders?.() ?? [];
}

export function noteRelease(thread: Thread, lock: Held): void {
  const { holds } = thread;
  if (holds[holds.length - 1] === lock) holds.pop();
  else if (holds.includes(lock)) holds.splice(holds.lastIndexOf(lock), 1);
}

const SLACK = 16;

/** First come, first served. A thread that has timed out or ended is not removed, but skipped when its turn comes. */
export class WaitQueue {
  private threads: Thread[] = [];
  private head = 0;
  private tidyAt = SLACK;

  constructor(private readonly subject: Value) {}

  add(thread: Thread): void {
    if (this.threads.length >= this.tidyAt) {
      this.threads = this.waiting;
      this.head = 0;
      this.tidyAt = 2 * this.threads.length + SLACK;
    }
    this.threads.push(thread);
  }

  /** Those that still wait, in order. */
  get waiting(): Thread[] {
    return [...new Set(this.threads.slice(this.head))].filter(({ waitingOn }) => waitingOn === this.subject);
  }

  first(): Thread | undefined {
    const { threads } = this;
    for (; this.head < threads.length; this.head++) {
      if (threads[this.head].waitingOn === this.subject) return threads[this.head];
    }
    return undefined;
  }

  take(): Thread | undefined {
    const thread = this.first();
    if (thread !== undefined) this.head++;
    return thread;
  }
}

registerShape('wait-queue', WaitQueue, { local: true });
