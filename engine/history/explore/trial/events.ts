// One run as a partial order of events, for dynamic partial-order reduction with source sets and sleep sets. An event is
// what a thread does from one step that touches something to the next. Where two events conflict and nothing else orders
// them, the search must also try them the other way round.

import type { Sync } from '../../../machine/probes/probe.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import type { Key } from '../../../values/parts.ts';
import { Sym, type Value } from '../../../values/value.ts';
import { Clock } from '../../races/clock.ts';
import { Ordering } from '../../races/ordering.ts';
import { type Accessor, Shadow } from '../../races/shadows.ts';
import type { Analysis, Contact, Fork, Gap, Move, Point } from '../plan.ts';

/** Beyond these, a complete search is out of reach, and the rest of the run is not logged. */
const MOST_EVENTS = 3000;
const MOST_THREADS = 64;

class Event implements Move {
  readonly contacts: Contact[] = [];
  endsOthers = false;

  constructor(
    readonly thread: number,
    /** Its place in the log, from 1. */
    readonly time: number,
    /** What must come before it. What it waits for, such as a lock's release, only comes before the thread's next event. */
    public clock: Clock,
    readonly point: Point,
    readonly choiceCount: number,
    readonly known: number,
  ) {}

  follows(other: Event): boolean {
    return this.clock.at(other.thread) >= other.time;
  }

  get move(): Move {
    const { thread, contacts, known, endsOthers } = this;
    return { thread, contacts, known, endsOthers };
  }
}

/** Errs towards true for objects that were first touched after the move was learnt. */
function clashes({ contacts, known, endsOthers }: Move, contact: Contact): boolean {
  return (
    endsOthers ||
    contacts.some(
      ({ holder, kind, key, isWrite }) =>
        (isWrite || contact.isWrite) &&
        (holder < known ? holder === contact.holder : contact.holder >= known && kind === contact.kind) &&
        (key === undefined || contact.key === undefined || key === contact.key),
    )
  );
}

const spelling = (key: Key | undefined): string | number | undefined =>
  key instanceof Sym ? key.name : typeof key === 'string' || typeof key === 'number' ? key : undefined;

export class EventLog {
  isOpen = true;
  gap: Gap | undefined = undefined;
  private readonly events: Event[] = [];
  private readonly ordering = new Ordering();
  private readonly holders = new Map<object, { number: number; shadow: Shadow }>();
  private readonly forks = new Map<number, Fork>();
  private readonly lastEvents = new Map<number, Event>();
  private readonly everything = new Clock();
  private readonly wokenAt: number[];
  /** Where the next event begins, if the thread has made a step since its last contact. */
  private boundary: Point | undefined;
  private choiceCount = 0;
  private isBlank = false;

  /** Events before `branchAt` repeat an earlier run, which has found their forks. */
  constructor(
    private readonly branchAt: number,
    private readonly sleepers: readonly Move[],
  ) {
    this.wokenAt = sleepers.map(() => Infinity);
  }

  isAsleep({ id }: Thread): boolean {
    return this.sleepers.some(({ thread }, index) => thread === id && this.wokenAt[index] === Infinity);
  }

  wakeAll(): void {
    if (this.events.length > this.branchAt) this.wake(() => true);
  }

  stepped(point: Point, choiceCount: number): void {
    if (this.isBlank) return;
    this.boundary = point;
    this.choiceCount = choiceCount;
  }

  switched(next: Thread, point: Point, choiceCount: number): void {
    this.begin(next, point, choiceCount);
    this.isBlank = true;
  }

  /** The repeated rounds of a spinning thread `mayFork` no more. */
  touch(thread: Thread, holder: object, key: Key | undefined, isWrite: boolean, mayFork: boolean): void {
    const event = this.current(thread);
    const known = this.holders.get(holder) ?? { number: this.holders.size, shadow: new Shadow(holder) };
    this.holders.set(holder, known);
    const contact = { holder: known.number, kind: holder.constructor.name, key: spelling(key), isWrite };
    event.contacts.push(contact);
    if (event.time > this.branchAt && this.sleepers.length > 0) this.wake((move) => clashes(move, contact));
    const conflicts: Event[] = [];
    const conflict = (_: number, time: number): number => conflicts.push(this.events[time - 1]);
    const by: Accessor = {
      thread: thread.id,
      time: event.time,
      epoch: event.time,
      site: 0,
      clock: this.ordering.clockOf(thread),
      conflict,
    };
    known.shadow.touch(key, isWrite, by);
    this.follow(thread, event, conflicts, mayFork);
  }

  synced(what: Sync, subject: Value, thread: Thread, running: Thread): void {
    this.current(running);
    this.ordering.synced(what, subject, thread);
  }

  /** The running thread ends these others, or the whole program. Those that were `ready` could have gone on first. */
  ends(thread: Thread, victim: Thread | undefined, ready: readonly Thread[]): void {
    const event = this.current(thread);
    event.endsOthers = true;
    this.wakeAll();
    const lasts = [...this.lastEvents.values()].filter((last) => victim === undefined || last.thread === victim.id);
    this.follow(thread, event, lasts, true);
    if (event.time > this.branchAt) for (const { id } of ready) this.fork(event, [id]);
  }

  /** One thread could not have gone on before what the other has done so far. */
  enabled(thread: Thread, by: Thread): void {
    this.ordering.clockOf(thread).join(this.ordering.clockOf(by));
  }

  /** Time passes only once every thread has done all that it can. */
  timePassed(): void {
    for (const { thread, time } of this.lastEvents.values()) this.everything.set(thread, time);
  }

  timerWoke(thread: Thread): void {
    this.ordering.clockOf(thread).join(this.everything);
  }

  close(gap?: Gap): void {
    if (!this.isOpen) return;
    this.gap ??= gap;
    this.wakeAll();
    this.isOpen = false;
  }

  get analysis(): Analysis {
    const { forks, events, branchAt, wokenAt, gap } = this;
    return { forks: [...forks.values()], first: events[branchAt]?.move, wokenAt, gap };
  }

  private wake(isWoken: (move: Move) => boolean): void {
    const { sleepers, wokenAt, events } = this;
    for (let index = 0; index < sleepers.length; index++)
      if (wokenAt[index] === Infinity && isWoken(sleepers[index])) wokenAt[index] = events.length - 1;
  }

  private current(thread: Thread): Event {
    if (this.boundary !== undefined) this.begin(thread, this.boundary, this.choiceCount);
    this.isBlank = false;
    return this.events[this.events.length - 1];
  }

  private begin(thread: Thread, point: Point, choiceCount: number): void {
    const { events, holders } = this;
    const clock = this.ordering.clockOf(thread);
    clock.set(thread.id, events.length + 1);
    const event = new Event(thread.id, events.length + 1, clock.copy(), point, choiceCount, holders.size);
    events.push(event);
    this.lastEvents.set(thread.id, event);
    this.boundary = undefined;
    if (events.length > MOST_EVENTS || this.lastEvents.size > MOST_THREADS) this.close('long');
  }

  private follow(thread: Thread, event: Event, conflicts: Event[], mayFork: boolean): void {
    const clock = this.ordering.clockOf(thread);
    event.clock.join(clock);
    // The latest comes first, and may order the others.
    for (const earlier of conflicts.sort((a, b) => b.time - a.time)) {
      if (event.follows(earlier)) continue;
      if (mayFork && event.time > this.branchAt) this.fork(earlier, this.initials(earlier, event));
      event.clock.join(earlier.clock);
    }
    clock.join(event.clock);
  }

  /** The threads that can go first in a run that has `later` before `earlier`. That of `later` is listed first. */
  private initials(earlier: Event, later: Event): number[] {
    const firsts: Event[] = [];
    const initials: number[] = [];
    for (let index = earlier.time; index < later.time; index++) {
      const event = this.events[index];
      if (event.follows(earlier) || firsts.some(({ thread }) => thread === event.thread)) continue;
      if (!firsts.some((first) => event.follows(first))) initials.push(event.thread);
      firsts.push(event);
    }
    return initials.sort((a, b) => Number(b === later.thread) - Number(a === later.thread));
  }

  private fork({ time, point, choiceCount, move }: Event, threads: number[]): void {
    const fork = this.forks.get(time) ?? { index: time - 1, point, choiceCount, move, alternatives: [] };
    this.forks.set(time, fork);
    if (!fork.alternatives.some((known) => known.every((id) => threads.includes(id)))) fork.alternatives.push(threads);
  }
}
