// Who holds a lock that many threads can hold at once, and how many times each.

import type { Thread } from '../../machine/threads/thread.ts';
import { type Held, noteRelease } from '../../machine/threads/waiting.ts';

export abstract class SharedLock implements Held {
  protected readonly shares = new Map<Thread, number>();

  abstract describe(): string;

  holders(): Thread[] {
    return [...this.shares.keys()];
  }

  protected addShare(thread: Thread): void {
    const count = this.shares.get(thread) ?? 0;
    if (count === 0) thread.holds.push(this);
    this.shares.set(thread, count + 1);
  }

  protected dropShare(thread: Thread): void {
    const count = this.shares.get(thread) ?? 0;
    if (count > 1) this.shares.set(thread, count - 1);
    else if (this.shares.delete(thread)) noteRelease(thread, this);
  }
}
