// A counting semaphore. A released permit goes straight to the thread that has waited longest.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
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

  get servesInOrder(): boolean {
    return true;
  }

  acquire({ thread, scheduler, probes }: Machine, mayWait: boolean): Value | undefined {
    if (!mayWait) probes.sync('look', this);
    if (this.permits > 0) {
      this.permits--;
      probes.sync('lock', this);
      if (this.isLock) this.addShare(thread);
      return true;
    }
    if (!mayWait) return false;
    this.waiters.add(thread);
    return scheduler.block(this);
  }

  release({ scheduler, probes }: Machine, holder: Thread): void {
    probes.sync('unlock', this);
    if (this.shares.has(holder)) this.dropShare(holder);
    else if (this.isLock) this.forgetHolders();
    const next = this.waiters.take();
    if (next === undefined) this.permits++;
    else {
      if (this.isLock) this.addShare(next);
      probes.sync('lock', this, next);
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

function permitsOf({ probes }: Machine, semaphore: Value): number {
  probes.sync('look', semaphore);
  return (semaphore as Semaphore).permits;
}

export const semaphorePrimitives: Primitive[] = [
  primitive('%make-semaphore', 1, (value) => {
    const permits = expectSmallInteger(value);
    return permits >= 0 ? new Semaphore(permits) : fail('range', 'Semaphore: negative count', permits);
  }),
  machinePrimitive('%permit-count', 1, permitsOf, { mutates: false }),
  machinePrimitive('%acquire-permit!', 2, (machine, semaphore, mayWait) =>
    (semaphore as Semaphore).acquire(machine, mayWait === true),
  ),
  machinePrimitive('%release-permit!', 2, (machine, semaphore, holder) => {
    (semaphore as Semaphore).release(machine, holder as Thread);
    return VOID;
  }),
];
