// For each place, the latest accesses that a later one could conflict with: the last write, and each thread's last read.

import type { Key } from '../../values/parts.ts';

export interface Stamp {
  readonly thread: number;
  /** On that thread's own clock. */
  readonly time: number;
}

/** Told of an earlier access by another thread, where one of the two is a write. */
export type Conflict<S> = (earlier: S, wasWrite: boolean) => void;

function keepLatest<S extends Stamp>(stamps: S[], stamp: S): void {
  let index = 0;
  while (index < stamps.length && stamps[index].thread !== stamp.thread) index++;
  stamps[index] = stamp;
}

class Slot<S extends Stamp> {
  private write: S | undefined = undefined;
  private read: S | undefined = undefined;
  private earlierReads: Map<number, S> | undefined = undefined;

  check(thread: number, isWrite: boolean, conflict: Conflict<S>): void {
    const { write, read } = this;
    if (write !== undefined && write.thread !== thread) conflict(write, true);
    if (!isWrite || read === undefined) return;
    if (read.thread !== thread) conflict(read, false);
    if (this.earlierReads === undefined) return;
    for (const earlier of this.earlierReads.values())
      if (earlier.thread !== thread && earlier.thread !== read.thread) conflict(earlier, false);
  }

  note(stamp: S, isWrite: boolean): void {
    const { read } = this;
    if (isWrite) {
      this.write = stamp;
      this.read = this.earlierReads = undefined;
      return;
    }
    if (read !== undefined && read.thread !== stamp.thread) {
      this.earlierReads ??= new Map();
      this.earlierReads.set(read.thread, read);
    }
    this.read = stamp;
  }
}

/** Of one object. */
export class Shadow<S extends Stamp> {
  private readonly whole = new Slot<S>();
  private parts: Parts<S> | undefined = undefined;

  /** Without a key it touches every part. */
  touch(key: Key | undefined, isWrite: boolean, stamp: S, conflict: Conflict<S>): void {
    const { thread } = stamp;
    this.whole.check(thread, isWrite, conflict);
    if (key === undefined) {
      this.parts?.checkAll(thread, isWrite, conflict);
      this.whole.note(stamp, isWrite);
      return;
    }
    this.parts ??= new Parts();
    this.parts.touch(key, isWrite, stamp, conflict);
  }
}

class Parts<S extends Stamp> {
  private readonly items: Slot<S>[] = [];
  private named: Map<Key, Slot<S>> | undefined = undefined;
  /** Each thread's latest, of any part. */
  private readonly writes: S[] = [];
  private readonly reads: S[] = [];

  touch(key: Key, isWrite: boolean, stamp: S, conflict: Conflict<S>): void {
    const slot = this.slotAt(key);
    slot.check(stamp.thread, isWrite, conflict);
    slot.note(stamp, isWrite);
    keepLatest(isWrite ? this.writes : this.reads, stamp);
  }

  checkAll(thread: number, isWrite: boolean, conflict: Conflict<S>): void {
    for (const write of this.writes) if (write.thread !== thread) conflict(write, true);
    if (isWrite) for (const read of this.reads) if (read.thread !== thread) conflict(read, false);
  }

  private slotAt(key: Key): Slot<S> {
    if (typeof key === 'number' && key >= 0) {
      this.items[key] ??= new Slot();
      return this.items[key];
    }
    this.named ??= new Map();
    let slot = this.named.get(key);
    if (slot === undefined) {
      slot = new Slot();
      this.named.set(key, slot);
    }
    return slot;
  }
}
