// Finds data races by happens-before: two threads touch one place, at least one writes, and nothing orders them.

import type { Code, Instruction } from '../../compiler/code.ts';
import type { Sync } from '../../machine/probes/probe.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Key } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import { type Clock, Ordering } from './ordering.ts';
import { Shadow, type Stamp } from './shadows.ts';

/** An instruction of the user's. */
export interface Site {
  readonly code: Code;
  readonly pc: number;
  readonly instruction: Instruction;
}

export interface Sighting extends Stamp {
  readonly actor: Thread;
  readonly site: Site;
  readonly tick: number;
  readonly depth: number;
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

export class RaceDetector {
  private readonly ordering = new Ordering();
  private readonly shadows = new WeakMap<object, Shadow<Sighting>>();
  /** The pairs of instructions that have been reported. */
  private readonly reported = new Map<Instruction, Set<Instruction>>();
  private actor: Thread | undefined;
  private clock: Clock | undefined;
  private holder: object = OUTSIDE;
  private key: Key | undefined;
  private latest: Sighting | undefined;

  /** `found` hears of each pair of instructions once. */
  constructor(private readonly found: (race: Race) => void) {}

  touch(
    actor: Thread,
    holder: object,
    key: Key | undefined,
    isWrite: boolean,
    site: Site,
    tick: number,
    depth: number,
  ): void {
    if (actor !== this.actor) [this.actor, this.clock] = [actor, this.ordering.clockOf(actor)];
    let shadow = this.shadows.get(holder);
    if (shadow === undefined) {
      shadow = new Shadow();
      this.shadows.set(holder, shadow);
    }
    // A thread's entry counts what it has handed on, and so what it does now is one later.
    const time = (this.clock as Clock).at(actor.id) + 1;
    this.holder = holder;
    this.key = key;
    this.latest = { thread: actor.id, time, actor, site, tick, depth, isWrite };
    shadow.touch(key, isWrite, this.latest, this.conflict);
  }

  pass(gate: object, thread: Thread): void {
    this.advance(thread);
    this.ordering.pass(gate, thread);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    this.advance(thread);
    if (what === 'end') this.advance(subject as Thread);
    this.ordering.synced(what, subject, thread);
  }

  reached(operation: string, thread: Thread): void {
    if (CARRIES_NEWS.test(operation)) this.pass(OUTSIDE, thread);
  }

  private advance(thread: Thread): void {
    const clock = this.ordering.clockOf(thread);
    clock.set(thread.id, clock.at(thread.id) + 1);
  }

  private readonly conflict = (first: Sighting): void => {
    if ((this.clock as Clock).at(first.thread) >= first.time) return;
    const second = this.latest as Sighting;
    const [one, other] = [first.site.instruction, second.site.instruction];
    if (this.reported.get(one)?.has(other) || this.reported.get(other)?.has(one)) return;
    this.reported.set(one, (this.reported.get(one) ?? new Set<Instruction>()).add(other));
    this.found({ holder: this.holder, key: this.key, first, second });
  };
}
