// For each place, the latest accesses that a later one could conflict with: the last write, and the reads that nothing
// orders among themselves. An access allocates nothing: it is two numbers in its object's array.

import type { Key } from '../../values/parts.ts';
import { RecordValue } from '../../values/records.ts';
import { Str } from '../../values/str.ts';
import { Pair } from '../../values/value.ts';
import type { Clock } from './clock.ts';

/** The access that is being made. */
export interface Accessor {
  readonly thread: number;
  /** Positive, and on the scale of `clock`. */
  readonly time: number;
  /** Any number below `SITES`, which is given back in a conflict. */
  readonly site: number;
  readonly clock: Clock;
  /** Changes when another thread runs, and when this one hands its clock on. */
  readonly epoch: number;
  /** An earlier access by another thread is not ordered before this one, and one of the two is a write. */
  conflict(thread: number, time: number, site: number, wasWrite: boolean): void;
}

export const SITES = 2 ** 22;

// An entry is a time and then `thread * SITES + site`. The latter is negative if other threads have entries in `lanes`.
// A place has an entry for reads, and then one for writes.
const WRITTEN = 2;
const PLACE = 4;
const WHOLE = 0;
/** The latest accesses of any part, which is what an access of the whole conflicts with. */
const ANY_PART = PLACE;
const FIRST_PART = 2 * PLACE;
const PAGE_BITS = 5;
const PAGE = 2 ** PAGE_BITS;
/** So many keys are quicker to find in a list. */
const FEW_KEYS = 8;

function lengthOf(holder: object): number {
  if (holder instanceof Pair) return 2;
  if (holder instanceof RecordValue) return holder.type.fieldNames.length;
  return Array.isArray(holder) || holder instanceof Uint8Array || holder instanceof Str ? holder.length : 0;
}

/** By the number of parts. They are arrays of doubles from the start, which spares each copy a conversion. */
const BLANKS = Array.from({ length: PAGE + 1 }, (_, parts) =>
  Array.from({ length: FIRST_PART + parts * PLACE }, () => 0.5).fill(0),
);

/** Of one object. */
export class Shadow {
  private readonly entries: number[];
  /** By thread, the entries that another thread's have displaced though they do not come after them. */
  private lanes: Map<number, number[]> | undefined = undefined;
  /** The epochs in which a part was last read and written. */
  private readIn = -1;
  private writtenIn = -1;
  /** So many numbered parts have their entries from the start. */
  private readonly firstParts: number;
  /** The others of a long holder get theirs a page at a time. This has where each page begins. */
  private pages: number[] | undefined = undefined;
  /** Other parts' keys, each followed by where its entries are. */
  private keys: Key[] | Map<Key, number> | undefined = undefined;

  constructor(readonly holder: object) {
    this.firstParts = Math.min(PAGE, lengthOf(holder));
    this.entries = BLANKS[this.firstParts].slice();
  }

  /** Without a key it touches every part. */
  touch(key: Key | undefined, isWrite: boolean, by: Accessor): void {
    const { entries } = this;
    const at = key === undefined ? WHOLE : this.placeOf(key);
    if (at === WHOLE) this.touchAllParts(isWrite, by);
    else if ((isWrite ? this.writtenIn : this.readIn) !== by.epoch) this.touchWhole(isWrite, by);
    const own = by.thread * SITES;
    const [reader, writer] = [entries[at + 1], entries[at + WRITTEN + 1]];
    const isUndisturbed =
      (reader === 0 || (reader >= own && reader < own + SITES)) &&
      (writer === 0 || (writer >= own && writer < own + SITES));
    if (isUndisturbed) this.put(isWrite ? at + WRITTEN : at, by, 1);
    else this.touchShared(at, isWrite, by);
  }

  private touchShared(at: number, isWrite: boolean, by: Accessor): void {
    this.check(at + WRITTEN, by);
    if (!isWrite) {
      this.add(at, by);
      return;
    }
    this.check(at, by);
    // What conflicts with those reads from now on conflicts with this write too.
    this.entries[at] = this.entries[at + 1] = 0;
    this.put(at + WRITTEN, by, 1);
  }

  /** What an access of a part means for the whole. */
  private touchWhole(isWrite: boolean, by: Accessor): void {
    this.check(WHOLE + WRITTEN, by);
    if (isWrite) this.check(WHOLE, by);
    const at = isWrite ? ANY_PART + WRITTEN : ANY_PART;
    if (this.entries[at] === 0) this.put(at, by, 1);
    else this.add(at, by);
    if (isWrite) this.writtenIn = by.epoch;
    else this.readIn = by.epoch;
  }

  private touchAllParts(isWrite: boolean, by: Accessor): void {
    this.check(ANY_PART + WRITTEN, by);
    if (!isWrite) return;
    this.check(ANY_PART, by);
    if (this.lanes !== undefined) this.entries.fill(0, ANY_PART, FIRST_PART);
  }

  private put(at: number, by: Accessor, sign: number): void {
    this.entries[at] = by.time;
    this.entries[at + 1] = sign * (by.thread * SITES + by.site);
  }

  /** Keeps the entry that is there, unless the new one comes after it. */
  private add(at: number, by: Accessor): void {
    const [time, signed] = [this.entries[at], this.entries[at + 1]];
    const thread = Math.floor(Math.abs(signed) / SITES);
    const isDisplaced = thread !== by.thread && time > by.clock.at(thread);
    if (isDisplaced) {
      this.lanes ??= new Map();
      const lane = this.lanes.get(thread) ?? [];
      this.lanes.set(thread, lane);
      lane[at] = time;
      lane[at + 1] = Math.abs(signed);
    }
    this.put(at, by, isDisplaced || signed < 0 ? -1 : 1);
  }

  private check(at: number, by: Accessor): void {
    if (this.entries[at] === 0) return;
    checkEntry(this.entries, at, by);
    if (this.entries[at + 1] < 0)
      for (const lane of this.lanes?.values() ?? []) if (lane[at] > 0) checkEntry(lane, at, by);
  }

  private placeOf(key: Key): number {
    if (typeof key !== 'number' || key < 0 || key !== (key | 0)) {
      const isOfPair = (key === 'car' || key === 'cdr') && this.holder instanceof Pair;
      return isOfPair ? FIRST_PART + (key === 'car' ? 0 : PLACE) : this.placeNamed(key);
    }
    if (key < this.firstParts) return FIRST_PART + key * PLACE;
    if (this.firstParts === 0 && !Array.isArray(this.holder)) return this.placeNamed(key);
    this.pages ??= [];
    this.pages[key >> PAGE_BITS] ??= this.reserve(PAGE);
    return this.pages[key >> PAGE_BITS] + (key & (PAGE - 1)) * PLACE;
  }

  private placeNamed(key: Key): number {
    this.keys ??= [];
    const { keys } = this;
    if (keys instanceof Map) return keys.get(key) ?? this.name(keys, key);
    for (let index = 0; index < keys.length; index += 2) if (keys[index] === key) return keys[index + 1] as number;
    if (keys.length < 2 * FEW_KEYS) return keys[keys.push(key, this.reserve(1)) - 1] as number;
    this.keys = new Map();
    for (let index = 0; index < keys.length; index += 2) this.keys.set(keys[index], keys[index + 1] as number);
    return this.name(this.keys, key);
  }

  private name(keys: Map<Key, number>, key: Key): number {
    keys.set(key, this.entries.length);
    return this.reserve(1);
  }

  private reserve(places: number): number {
    const { entries } = this;
    for (let count = places; count > 0; count--) entries.push(0, 0, 0, 0);
    return entries.length - places * PLACE;
  }
}

function checkEntry(entries: readonly number[], at: number, by: Accessor): void {
  const who = Math.abs(entries[at + 1]);
  const thread = Math.floor(who / SITES);
  if (thread !== by.thread && entries[at] > by.clock.at(thread))
    by.conflict(thread, entries[at], who - thread * SITES, (at & WRITTEN) !== 0);
}
