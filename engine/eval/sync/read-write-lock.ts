// Many readers or one writer. A waiting writer holds back new readers, and the readers that waited for a writer go
// before the next one, so neither side starves.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { WaitQueue } from '../../machine/threads/waiting.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Value, VOID } from '../../values/value.ts';
import { SharedLock } from './shares.ts';

class ReadWriteLock extends SharedLock {
  private isWritten = false;
  private readonly readers: WaitQueue = new WaitQueue(this);
  private readonly writers: WaitQueue = new WaitQueue(this);

  enter({ thread, scheduler, probes }: Machine, toWrite: boolean): Value | undefined {
    const mustWait = toWrite ? this.shares.size > 0 : this.isWritten || this.writers.first() !== undefined;
    if (mustWait) {
      (toWrite ? this.writers : this.readers).add(thread);
      return scheduler.block(this);
    }
    this.isWritten = toWrite;
    this.addShare(thread);
    probes.sync(toWrite ? 'lock' : 'share', this);
    return true;
  }

  leave(machine: Machine, holder: Thread): void {
    machine.probes.sync(this.isWritten ? 'unlock' : 'unshare', this);
    this.dropShare(holder);
    if (this.shares.size > 0) return;
    const readersAreNext = this.writers.first() === undefined || (this.isWritten && this.readers.first() !== undefined);
    this.isWritten = !readersAreNext;
    if (readersAreNext) while (this.admit(machine, this.readers));
    else this.admit(machine, this.writers);
  }

  private admit({ scheduler, probes }: Machine, queue: WaitQueue): boolean {
    const next = queue.take();
    if (next === undefined) return false;
    this.addShare(next);
    probes.sync(this.isWritten ? 'lock' : 'share', this, next);
    scheduler.wake(next, true);
    return true;
  }

  describe(): string {
    return 'ReadWriteLock';
  }
}

registerShape('read-write-lock', ReadWriteLock, { local: true });

export const readWriteLockPrimitives: Primitive[] = [
  primitive('%make-read-write-lock', 0, () => new ReadWriteLock()),
  machinePrimitive('%lock-for-reading!', 1, (machine, lock) => (lock as ReadWriteLock).enter(machine, false)),
  machinePrimitive('%lock-for-writing!', 1, (machine, lock) => (lock as ReadWriteLock).enter(machine, true)),
  machinePrimitive('%leave-read-write-lock!', 2, (machine, lock, holder) => {
    (lock as ReadWriteLock).leave(machine, holder as Thread);
    return VOID;
  }),
];
