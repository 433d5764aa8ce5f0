// Finds data races by happens-before: two threads touch one place, at least one writes, and nothing orders them.

import type { Machine } from '../../machine/machine.ts';
import type { Sync } from '../../machine/probes/probe.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Key } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import { Clock } from './clock.ts';
import { Company } from './company.ts';
import { Ordering } from './ordering.ts';
import { ShadowTable } from './shadow-table.ts';
import { type Accessor, Shadow, SITES } from './shadows.ts';

/** The time of an access is its tick times this, plus the accesses before it in that tick. */
const TIMES_PER_TICK = 2 ** 20;

export const tickAt = (time: number): number => Math.floor(time / TIMES_PER_TICK);

/** The time of the access that follows one at `time`. A replay of a tick gives its accesses the same times. */
export function timeAfter(time: number, tick: number): number {
  const first = tick * TIMES_PER_TICK;
  return first > time ? first : time < first + TIMES_PER_TICK - 1 ? time + 1 : time;
}

export interface Sighting {
  readonly thread: number;
  readonly time: number;
  readonly site: number;
  readonly isWrite: boolean;
}

export interface Race {
  readonly holder: object;
  readonly key: Key | undefined;
  readonly first: Sighting;
  readonly second: Sighting;
}

/** Threads can tell each other things through these, so their uses are taken to be in order. */
const CARRIES_NEWS = /^(net|pool|files|process|foreign)\./;
const OUTSIDE = {};

export class RaceDetector implements Accessor {
  thread = 0;
  time = 0;
  site = 0;
  clock = new Clock();
  epoch = 0;
  readonly shadows = new ShadowTable();
  readonly company = new Company();
  private readonly ordering = new Ordering();
  private readonly gates = new WeakSet<object>();
  /** The pairs of sites that have been reported. */
  private readonly reported = new Set<number>();
  private lastPair = -1;
  private shadow = new Shadow(OUTSIDE);
  private key: Key | undefined = undefined;
  private isWrite = false;

  /** `found` hears of each pair of sites once, while the second access is being made. */
  constructor(
    private readonly machine: Machine,
    private readonly found: (race: Race) => void,
  ) {}

  /** Before each access. False if nothing that the running thread does now can race. */
  begin(): boolean {
    const { thread, tick } = this.machine;
    this.time = timeAfter(this.time, tick);
    if (thread.id !== this.thread) {
      this.thread = thread.id;
      this.clock = this.ordering.clockOf(thread);
      this.epoch++;
    }
    return !this.company.isAlone;
  }

  /** After `begin`. */
  touch(shadow: Shadow, key: Key | undefined, isWrite: boolean, site: number): void {
    this.site = site & (SITES - 1);
    this.shadow = shadow;
    this.key = key;
    this.isWrite = isWrite;
    shadow.touch(key, isWrite, this);
  }

  conflict(thread: number, time: number, site: number, wasWrite: boolean): void {
    const pair = Math.min(site, this.site) * SITES + Math.max(site, this.site);
    if (pair === this.lastPair || this.gates.has(this.shadow.holder)) return;
    this.lastPair = pair;
    if (this.reported.has(pair)) return;
    this.reported.add(pair);
    const second = { thread: this.thread, time: this.time, site: this.site, isWrite: this.isWrite };
    this.found({ holder: this.shadow.holder, key: this.key, first: { thread, time, site, isWrite: wasWrite }, second });
  }

  /** A gate's own parts are the library's business. */
  pass(gate: object, thread: Thread): void {
    if (this.company.isAlone) return;
    this.gates.add(gate);
    this.advance(thread);
    this.ordering.pass(gate, thread);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    this.company.synced(what, subject, thread);
    if (what === 'wait' || what === 'yield') return;
    if (what !== 'lock' && what !== 'share' && what !== 'look' && what !== 'join') this.advance(thread);
    if (what === 'end') this.advance(subject as Thread);
    this.ordering.synced(what, subject, thread);
  }

  reached(operation: string, thread: Thread): void {
    if (CARRIES_NEWS.test(operation)) this.pass(OUTSIDE, thread);
  }

  /** What the thread hands on next covers all that it has done so far. */
  private advance(thread: Thread): void {
    const clock = this.ordering.clockOf(thread);
    if (clock.at(thread.id) < this.time) clock.set(thread.id, this.time);
    this.epoch++;
  }
}
