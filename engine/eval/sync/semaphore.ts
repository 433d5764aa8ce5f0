// A counting semaphore. A released permit goes straight to the thread that has waited longest.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Scheduler } from '../../machine/threads/scheduler.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { WaitQueue } from '../../machine/threads/waiting.ts';
import { expectSmallInteger, fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Value, VOID } from '../../values/value.ts';
import { SharedLock } from './shares.ts';

class Semaphore extends SharedLock {
  private readonly waiters: WaitQueue = new WaitQueue(this);
  /** Once a thread releases what it never took, permits are messages, and taking one is not holding anything. */
  private isLock = true;

  constructor(public permits: number) {
    super();
  }

  acquire({ thread, scheduler }: Machine, mayWait: boolean): Value | undefined {
    if (this.permits > 0) {
      this.permits--;
      if (this.isLock) this.addShare(thread);
      return true;
    }
    if (!mayWait) return false;
    this.waiters.add(thread);
    return scheduler.block(this);
  }

  release(scheduler: Scheduler, holder: Thread): void {
    if (this.shares.has(holder)) this.dropShare(holder);
    else if (this.isLock) this.forgetHolders();
    const next = this.waiters.take();
    if (next === undefined) this.permits++;
    else {
      if (this.isLock) this.addShare(next);
      scheduler.wake(next, true);
    }
  }

  private forgetHolders(): void {
    this.isLock = false;
    for (const thread of this.holders()) while (this.shares.has(thread)) this.dropShare(thread);
  }

  describe(): string {
    return `Semaphore ${this.permits}`;
  }
}

registerShape('semaphore', Semaphore, { local: true });

export const semaphorePrimitives: Primitive[] = [
  primitive('%make-semaphore', 1, (value) => {
    const permits = expectSmallInteger(value);
    return permits >= 0 ? new Semaphore(permits) : fail('range', 'Semaphore: negative count', permits);
  }),
  primitive('%permit-count', 1, (semaphore) => (semaphore as Semaphore).permits),
  machinePrimitive('%acquire-permit!', 2, (machine, semaphore, mayWait) =>
    (semaphore as Semaphore).acquire(machine, mayWait === true),
  ),
  machinePrimitive('%release-permit!', 2, ({ scheduler }, semaphore, holder) => {
    (semaphore as Semaphore).release(scheduler, holder as Thread);
    return VOID;
  }),
];
