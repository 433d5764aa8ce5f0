// Every mutable object of a program with its fields. Restoring writes back those that have changed, in place, so
// identity is kept and `eq?` tables and translated code stay valid. Finding the objects costs far more than comparing
// them, so a snapshot of a large heap can hold just what differs from an earlier one: its base.

import { Code } from '../compiler/code.ts';
import { Environment, Global } from '../compiler/scope.ts';
import { clock } from '../host/clock.ts';
import type { Machine } from '../machine/machine.ts';
import { shapeOf } from '../values/shapes.ts';
import { Str } from '../values/str.ts';
import { Pair, type Value } from '../values/value.ts';
import { type Fields, fieldsOf, Seen, walk } from '../values/walker.ts';
import { bytesOf, type Changed, type Contents, Copies, Instances, type Shelf, ShortArrays } from './shelves.ts';

/** Rough sizes of the program's objects. A field may hold a box that snapshots do not visit, such as a float. */
const PAIR_BYTES = 40;
const OBJECT_BYTES = 40;
const FIELD_BYTES = 16;
/** A class gets a shelf of its own from this many instances on. */
const MANY = 200;
const ITEMS_PER_MILLISECOND = 20_000;
/** So many items of an array cost as much as an object. */
const ITEMS_PER_OBJECT = 20;
const OBJECTS_PER_LOOK = 2048;
/** With changed objects beyond this share of its size, a base saves nothing. */
const MOST_CHANGED = 1 / 8;

/** What taking a snapshot may cost. */
export interface Bounds {
  readonly deadline: number;
  /** The deadline does not hold for the first so many objects. */
  readonly freeObjects: number;
  readonly bytes: number;
  /** For the snapshot together with what its walk remembers. */
  readonly room: number;
}

const UNBOUNDED: Bounds = { deadline: Infinity, freeObjects: 0, bytes: Infinity, room: Infinity };

export class OutOfTime {}
export class TooLarge {}

export function canChange(object: object): boolean {
  if (object instanceof Str) return !object.immutable;
  if (object instanceof Code) return !object.isLibrary;
  if (object instanceof Global) return object.environment.library === undefined;
  if (object instanceof Environment) return object.library === undefined;
  return shapeOf(object)?.frozen !== true;
}

export class Snapshot {
  readonly tick: number;
  /** About what its objects take. That is the snapshot's cost too, once the program no longer has them. */
  objectBytes = 0;
  private count = 0;
  private readonly codes = new Set<Code>();
  private readonly shortArrays = new ShortArrays();
  private readonly copies = new Copies();
  private readonly shelves: Shelf[] = [this.shortArrays, this.copies];

  private constructor(
    private readonly machine: Machine,
    private readonly base?: Snapshot,
  ) {
    this.tick = machine.tick;
  }

  /** Throws `OutOfTime` or `TooLarge`. It leaves the objects that it found in `seen`. */
  static take(machine: Machine, seen: Seen = new Seen(), bounds: Bounds = UNBOUNDED): Snapshot {
    return new Snapshot(machine).fill([machine.state], seen, bounds);
  }

  /** The present, with this as its base; undefined if too much has changed. `seen` starts with what this one found. */
  update(seen: Seen, bounds: Bounds = UNBOUNDED): Snapshot | undefined {
    const most = this.layers.reduce((sum, { count }) => sum + count, 0) * MOST_CHANGED;
    const changed = new Set<object>();
    this.eachChanged((object) => changed.size <= most && changed.add(object));
    if (changed.size > most) return undefined;
    return new Snapshot(this.machine, this).fill([...changed], seen, bounds);
  }

  /** Its bases, oldest first, and then itself. */
  get layers(): Snapshot[] {
    return [...(this.base?.layers ?? []), this];
  }

  /** What this layer takes, without its objects. */
  get bytes(): number {
    return this.shelves.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get totalBytes(): number {
    return this.bytes + (this.base?.totalBytes ?? 0);
  }

  /** Whether the object was part of the program then. It searches them all. */
  holds(object: object): boolean {
    return this.layers.some(({ shelves }) => shelves.some((shelf) => shelf.holds(object)));
  }

  hasCode(code: Code): boolean {
    return this.codes.has(code) || this.base?.hasCode(code) === true;
  }

  restore(): void {
    const { machine } = this;
    this.eachChanged(refill);
    machine.stack.discard();
    machine.thread = machine.state.running;
    machine.tick = this.tick;
    machine.translations.recheck();
  }

  /** Whether the program could tell the present from this snapshot, which has no base. */
  differs(): boolean {
    let differs = false;
    this.eachChanged((object, saved) => {
      differs ||= !looksSame(object, saved);
    });
    return differs;
  }

  private eachChanged(use: Changed): void {
    const { layers } = this;
    for (const [index, { shelves }] of layers.entries()) {
      const superseded = new Set(layers.slice(index + 1).flatMap(({ copies }) => copies.large));
      for (const shelf of shelves) shelf.eachChanged(use, superseded);
    }
  }

  private fill(roots: readonly object[], seen: Seen, bounds: Bounds): this {
    const { shortArrays, copies } = this;
    const classes = new Map<unknown, Instances | number>();
    const shelve = (object: object): boolean => {
      const prototype = Object.getPrototypeOf(object);
      const known = classes.get(prototype) ?? 0;
      if (typeof known !== 'number') return known.add(object);
      const shelf = known === MANY && shapeOf(object) !== undefined ? new Instances(object) : undefined;
      if (shelf !== undefined) this.shelves.push(shelf);
      classes.set(prototype, shelf ?? known + 1);
      return false;
    };
    const check = (items: number): void => {
      const bytes = this.totalBytes + items * 8;
      if (bytes > bounds.bytes || bytes + seen.bytes > bounds.room) throw new TooLarge();
      if (this.count + items / ITEMS_PER_OBJECT < bounds.freeObjects) return;
      if (clock() + items / ITEMS_PER_MILLISECOND > bounds.deadline) throw new OutOfTime();
    };
    walk(roots, seen, canChange, (object, contents) => {
      if (++this.count % OBJECTS_PER_LOOK === 0) check(0);
      if (object instanceof Pair) {
        this.objectBytes += PAIR_BYTES;
        if (!shelve(object)) copies.add(object, undefined);
      } else if (Array.isArray(object) && object.length <= ShortArrays.LONGEST) {
        this.objectBytes += OBJECT_BYTES + object.length * FIELD_BYTES;
        shortArrays.add(object);
      } else if (Array.isArray(object) || ArrayBuffer.isView(object)) {
        // Copying cannot be interrupted, so it is not begun without the time and the room for it.
        const items = Array.isArray(object) ? object.length : object.byteLength / 8;
        check(items);
        this.objectBytes += OBJECT_BYTES + items * FIELD_BYTES;
        copies.add(object, undefined);
      } else {
        this.objectBytes += OBJECT_BYTES + (contents?.length ?? 0) * FIELD_BYTES;
        if (object instanceof Code) this.codes.add(object);
        if (!shelve(object)) copies.add(object, contents);
      }
    });
    if (this.totalBytes > bounds.bytes) throw new TooLarge();
    return this;
  }
}

function refill(object: object, contents: Contents): void {
  if (contents instanceof Uint8Array) bytesOf(object as ArrayBufferView).set(contents);
  else if (object instanceof Pair) {
    object.car = contents[0] as Value;
    object.cdr = contents[1] as Value;
  } else if (Array.isArray(object)) {
    if (object.length !== contents.length) object.length = contents.length;
    for (let index = 0; index < contents.length; index++) object[index] = contents[index];
  } else if (object instanceof Map) refillMap(object, contents);
  else if (object instanceof Set) {
    object.clear();
    for (const item of contents) object.add(item);
  } else {
    // Fields keep their order, and one that was added later comes last and is unset again.
    const names = fieldsOf(object);
    for (let index = 0; index < names.length; index++) (object as Fields)[names[index]] = contents[index];
  }
}

/** Entries keep their order, so those up to the first key out of place stay. In a large table that is mostly all. */
function refillMap(map: Map<unknown, unknown>, contents: unknown[]): void {
  let kept = 0;
  let isInStep = true;
  for (const [key, value] of map) {
    isInStep &&= kept < contents.length && Object.is(key, contents[kept]);
    if (isInStep) {
      if (!Object.is(value, contents[kept + 1])) map.set(key, contents[kept + 1]);
      kept += 2;
    } else if (kept < map.size) {
      map.clear();
      kept = 0;
    } else map.delete(key);
  }
  for (let index = kept; index < contents.length; index += 2) map.set(contents[index], contents[index + 1]);
}

/** Reading fills caches: a built-in's global, a string's length. A string that changes does so in its array of points. */
function looksSame(object: object, saved: Contents): boolean {
  if (object instanceof Global) return !object.defined;
  return (
    object instanceof Str && Array.isArray(saved) && (saved.some(ArrayBuffer.isView) || saved.includes(object.text))
  );
}
