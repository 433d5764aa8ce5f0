// Happens-before, as a vector clock for each thread. Locks, permits, messages, starts, joins and wake-ups carry a clock
// from one thread to another. What a thread's own entry counts is up to the user of this class.

import type { Sync } from '../../machine/probes/probe.ts';
import { Thread } from '../../machine/threads/thread.ts';
import type { Discipline } from '../../machine/threads/waiting.ts';
import type { Value } from '../../values/value.ts';
import { Clock } from './clock.ts';

class Line {
  private clocks: Clock[] = [];
  private head = 0;

  get length(): number {
    return this.clocks.length - this.head;
  }

  add(clock: Clock): void {
    this.clocks.push(clock.copy());
  }

  take(): Clock | undefined {
    if (this.head > this.length) [this.clocks, this.head] = [this.clocks.slice(this.head), 0];
    return this.length > 0 ? this.clocks[this.head++] : undefined;
  }
}

/** What has been left with a lock or a channel. */
class Deposit {
  readonly released = new Clock();
  /** By readers, for the next writer. */
  readonly unshared = new Clock();
  /** One for each message, or each permit that was given back. */
  readonly items = new Line();
  /** One for each place in a channel that a receiver has made free. */
  readonly vacancies = new Line();
}

export class Ordering {
  private readonly clocks = new WeakMap<Thread, Clock>();
  private readonly deposits = new WeakMap<object, Deposit>();

  clockOf(thread: Thread): Clock {
    let clock = this.clocks.get(thread);
    if (clock === undefined) {
      clock = new Clock();
      this.clocks.set(thread, clock);
    }
    return clock;
  }

  pass(gate: object, thread: Thread): void {
    const [clock, { released }] = [this.clockOf(thread), this.depositOf(gate)];
    clock.join(released);
    released.join(clock);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    if (what === 'wait' || what === 'yield' || what === 'signal') return;
    const clock = this.clockOf(thread);
    if (subject instanceof Thread) {
      const other = this.clockOf(subject);
      if (what === 'start' || what === 'wake' || what === 'end') other.join(clock);
      if (what === 'end' || subject.hasEnded) clock.join(other);
      return;
    }
    const deposit = this.depositOf(subject as object);
    const { permits, capacity = 0, queued = [] } = subject as Discipline;
    switch (what) {
      case 'lock':
        if (permits === undefined) {
          clock.join(deposit.released);
          clock.join(deposit.unshared);
          // The permits that it was made with are taken first.
        } else if (deposit.items.length > permits) clock.join(deposit.items.take());
        break;
      case 'unlock':
      case 'close':
        deposit.released.join(clock);
        if (permits !== undefined) deposit.items.add(clock);
        break;
      case 'unshare':
        deposit.unshared.join(clock);
        break;
      case 'share':
      case 'look':
        clock.join(deposit.released);
        break;
      case 'send':
        // The places that it was made with are used first, and so are messages from before this began to look.
        if (deposit.vacancies.length >= capacity - queued.length) clock.join(deposit.vacancies.take());
        deposit.items.add(clock);
        break;
      case 'receive':
        if (deposit.items.length >= queued.length) clock.join(deposit.items.take());
        deposit.vacancies.add(clock);
    }
  }

  private depositOf(subject: object): Deposit {
    let deposit = this.deposits.get(subject);
    if (deposit === undefined) {
      deposit = new Deposit();
      this.deposits.set(subject, deposit);
    }
    return deposit;
  }
}
