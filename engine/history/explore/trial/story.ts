// Tells a failing run in a few lines: what each thread did to what the threads share, and where it was switched out.

import { Op } from '../../../compiler/code.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Sync } from '../../../machine/probes/probe.ts';
import { Thread } from '../../../machine/threads/thread.ts';
import type { Discipline } from '../../../machine/threads/waiting.ts';
import { type Key, partOf } from '../../../values/parts.ts';
import { type Value, VOID } from '../../../values/value.ts';
import { type Moment, startOfTick } from '../../moment.ts';
import { Naming, placeIn, quoted, type Site } from '../../races/naming.ts';
import type { StoryLine } from '../plan.ts';

const MOST_DEEDS = 100_000;
const MOST_LINES = 24;
const DEEDS_PER_LINE = 4;
const LONGEST_VALUE = 24;

export interface Where {
  readonly site: Site;
  readonly depth: number;
  /** The thread has just come to that instruction. Otherwise it is in a call from there. */
  readonly isStep: boolean;
}

interface Deed {
  readonly what: Sync | 'read' | 'write' | 'preempted';
  readonly thread: Thread;
  readonly subject: object;
  readonly key?: Key;
  shown?: string;
  readonly site: Site | undefined;
  readonly moment: Moment;
}

const VERBS: Partial<Record<Deed['what'], string>> = {
  lock: 'takes',
  unlock: 'releases',
  share: 'takes a read lock on',
  unshare: 'releases its read lock on',
  signal: 'signals',
  send: 'sends to',
  receive: 'receives from',
  close: 'closes',
  wait: 'waits for',
  preempted: 'is pre-empted by',
};

export class Story {
  private readonly deeds: Deed[] = [];
  /** From while the threads ran, for what no global leads to. */
  private readonly namings: Naming[] = [];
  private unsettled: Deed | undefined;

  constructor(private readonly machine: Machine) {}

  touched(holder: object, key: Key | undefined, isWrite: boolean, value: Value | undefined, where: Where): void {
    const seen = value ?? (isWrite || key === undefined ? undefined : partOf(holder, key));
    const deed = this.add(isWrite ? 'write' : 'read', this.machine.thread, holder, where, key);
    if (deed !== undefined && seen !== undefined) deed.shown = this.show(seen);
    else if (isWrite && key !== undefined) this.unsettled = deed;
  }

  synced(what: Sync, subject: Value, thread: Thread, where: Where | undefined): void {
    const isTold = what === 'wait' ? !(subject instanceof Thread) : what in VERBS;
    if (isTold) this.add(what, thread, subject as object, where);
  }

  preempted(from: Thread, to: Thread, where: Where | undefined): void {
    this.add('preempted', from, to, where && { ...where, isStep: true });
    if (this.namings.length < MOST_LINES) this.namings.push(this.naming());
  }

  /** A primitive's write is done by now. */
  settle(): void {
    const deed = this.unsettled;
    this.unsettled = undefined;
    const value = deed && partOf(deed.subject, deed.key as Key);
    if (deed !== undefined && value !== undefined) deed.shown = this.show(value);
  }

  /** It leaves out what happens from tick `end` on. */
  tell(racing: Iterable<object>, end: number): StoryLine[] {
    this.settle();
    this.namings.unshift(this.naming());
    const isShared = this.sharing(racing);
    const groups: Deed[][] = [];
    for (const deed of this.deeds) {
      if (deed.moment.tick >= end) break;
      if ((deed.what === 'read' || deed.what === 'write') && !isShared(deed) && !isBulkWrite(deed)) continue;
      const group = groups.at(-1);
      const last = group?.at(-1);
      const isSameLine = last?.thread === deed.thread && lineOf(last) === lineOf(deed) && last.what !== 'preempted';
      if (isSameLine && last !== undefined && isRepeated(last, deed)) continue;
      if (group !== undefined && isSameLine && (group.length < DEEDS_PER_LINE || deed.what === 'preempted'))
        group.push(deed);
      else groups.push([deed]);
    }
    return mostTelling(groups).map((index, at, kept) => {
      const group = groups[index];
      const phrases = group.map((deed) => this.phrase(deed));
      const text = phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')} and ${phrases.at(-1)}` : phrases[0];
      const { thread, moment } = group[0];
      return {
        thread: this.nameOf(thread),
        place: lineOf(group[0]),
        text,
        moment,
        skipped: index - (kept[at - 1] ?? -1) - 1,
      };
    });
  }

  private add(
    what: Deed['what'],
    thread: Thread,
    subject: object,
    where: Where | undefined,
    key?: Key,
  ): Deed | undefined {
    this.settle();
    if (this.deeds.length === MOST_DEEDS) return undefined;
    const { tick } = this.machine;
    const moment = where?.isStep ? { tick, depth: where.depth, pc: where.site.pc } : startOfTick(tick);
    this.deeds.push({ what, thread, subject, key, site: where?.site, moment });
    return this.deeds[this.deeds.length - 1];
  }

  /** Tells the accesses of what races, and of a part that one thread changes in an object that another touches. */
  private sharing(racing: Iterable<object>): (deed: Deed) => boolean {
    const users = new Map<object, Thread>();
    const races = new Set(racing);
    const shared = new Set(races);
    const changed = new Map<object, Set<Key | undefined>>();
    for (const { what, subject, key, thread, site } of this.deeds) {
      if ((users.get(subject) ?? thread) !== thread) shared.add(subject);
      users.set(subject, thread);
      if (what === 'write' && (site?.instruction.op !== Op.Define || races.has(subject)))
        changed.set(subject, (changed.get(subject) ?? new Set<Key | undefined>()).add(key));
    }
    return ({ subject, key }) => {
      const keys = shared.has(subject) ? changed.get(subject) : undefined;
      return (
        keys !== undefined && (typeof key === 'object' || key === undefined || keys.has(key) || keys.has(undefined))
      );
    };
  }

  private phrase(deed: Deed): string {
    const { what, subject, key, shown, site } = deed;
    if (isBulkWrite(deed)) return `runs ${quoted(site as Site)}`;
    if (what !== 'read' && what !== 'write') {
      if (subject === VOID) return 'sleeps';
      const name = this.nameOf(subject);
      const isCounted = (subject as Discipline).permits !== undefined && what !== 'wait';
      return `${VERBS[what]} ${isCounted ? 'a permit of ' : ''}${name}`;
    }
    const names = this.namings.map((naming) => naming.place(subject, key, site as Site));
    const name = names.find((each) => each !== undefined) ?? placeIn(site as Site);
    if (shown === undefined) return `${what === 'read' ? 'reads' : 'changes'} ${name}`;
    return what === 'read' ? `reads ${name} (${shown})` : `sets ${name} to ${shown}`;
  }

  private nameOf(object: object): string {
    return (this.namings.find((naming) => naming.knows(object)) ?? this.namings[0]).of(object);
  }

  private naming(): Naming {
    return new Naming(this.machine, new Set(this.deeds.map(({ subject }) => subject)));
  }

  private show(value: Value): string {
    return this.machine.languages[0].show(value, LONGEST_VALUE);
  }
}

/** A `free` is one, and what it has freed is another object afterwards, which no other thread seems to share. */
const isBulkWrite = ({ what, subject, key }: Deed): boolean =>
  what === 'write' && key === undefined && subject instanceof Uint8Array;

const isRepeated = (last: Deed, deed: Deed): boolean =>
  deed.what === 'read' && last.what === 'read' && deed.subject === last.subject && deed.key === last.key;

function lineOf({ site }: Deed): string {
  return site === undefined ? '' : String(site.instruction.span).replace(/:\d+$/, '');
}

/** The places of the lines that are nearest to a pre-emption, to the return from one, or to the end. */
function mostTelling(groups: readonly Deed[][]): number[] {
  const paused = new Set<Thread>();
  const turns = groups.flatMap((group, index) => {
    const { thread, what } = group[group.length - 1];
    const returns = paused.delete(thread);
    if (what === 'preempted') paused.add(thread);
    return returns || what === 'preempted' ? index : [];
  });
  const centres = [...turns.slice(-MOST_LINES), groups.length - 1];
  const distances = groups.map((_, index) => Math.min(...centres.map((centre) => Math.abs(centre - index))));
  return [...groups.keys()]
    .sort((a, b) => distances[a] - distances[b] || b - a)
    .slice(0, MOST_LINES)
    .sort((a, b) => a - b);
}
