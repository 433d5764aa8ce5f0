// The one walk over program state, iterative and cycle-safe. Snapshots, serialization and the debugger's searches all
// see an object's insides through this file.

import { shapeOf } from './shapes.ts';
import { Pair } from './value.ts';

export type Fields = Record<string, unknown>;

/** The names of the fields that hold the state of a class instance or plain object. */
export function fieldsOf(object: object): readonly string[] {
  return shapeOf(object)?.fields ?? Object.keys(object);
}

/** Everything directly inside an object: items, a Map's keys and values in turn, or fields in order. */
export function contentsOf(object: object): unknown[] {
  if (Array.isArray(object)) return object.slice();
  if (object instanceof Set) return [...object];
  if (ArrayBuffer.isView(object)) return [];
  if (!(object instanceof Map)) return fieldsOf(object).map((name) => (object as Fields)[name]);
  const contents: unknown[] = [];
  for (const [key, value] of object) contents.push(key, value);
  return contents;
}

/** Whether an object still has the contents that `contentsOf` gave. It builds nothing, and so is much quicker. */
export function stillHolds(object: object, contents: readonly unknown[]): boolean {
  let index = 0;
  if (Array.isArray(object)) {
    if (object.length !== contents.length) return false;
    for (; index < contents.length; index++) if (!Object.is(object[index], contents[index])) return false;
  } else if (object instanceof Set) {
    for (const item of object) if (!Object.is(item, contents[index++])) return false;
  } else if (object instanceof Map) {
    for (const [key, value] of object) {
      if (!Object.is(key, contents[index++]) || !Object.is(value, contents[index++])) return false;
    }
  } else {
    const names = shapeOf(object)?.fields;
    if (names !== undefined) return names.every((name, at) => Object.is((object as Fields)[name], contents[at]));
    for (const name in object) if (!Object.is((object as Fields)[name], contents[index++])) return false;
  }
  return index === contents.length;
}

const SET_ENTRY_BYTES = 30;

/** Objects that a walk has reached. It can hold more than the 2^24 that one Set can. */
export class Seen {
  private readonly filled: Set<object>[];
  private newest = new Set<object>();

  /** It starts with all that `earlier` has, and leaves that as it is. */
  constructor(earlier?: Seen) {
    this.filled = earlier === undefined ? [] : [...earlier.filled, earlier.newest];
  }

  /** About what it takes itself. */
  get bytes(): number {
    return this.filled.reduce((sum, { size }) => sum + size, this.newest.size) * SET_ENTRY_BYTES;
  }

  has(object: object): boolean {
    return this.newest.has(object) || this.isInFilled(object);
  }

  /** Whether it is new. */
  add(object: object): boolean {
    const { size } = this.newest;
    if (this.isInFilled(object) || this.newest.add(object).size === size) return false;
    if (size >= 2 ** 23) {
      this.filled.push(this.newest);
      this.newest = new Set();
    }
    return true;
  }

  private isInFilled(object: object): boolean {
    for (const set of this.filled) if (set.has(object)) return true;
    return false;
  }
}

/** Remembering an object is most of a walk's cost, so along a list only one pair in so many is remembered. */
const PAIR_STRIDE = 16;

/**
 * Visits the roots, and each object that they reach and `seen` lacks; `enters` leaves an object and its insides out. A
 * pair in a tail that lists share may be visited more than once. `visit` may keep `contents`, which is not built for
 * pairs and arrays.
 */
export function walk(
  roots: readonly object[],
  seen: Seen,
  enters: (object: object) => boolean,
  visit: (object: object, contents: unknown[] | undefined) => void,
): void {
  const pending = roots.slice();
  const reach = (item: unknown): void => {
    if (typeof item !== 'object' || item === null) return;
    if ((item instanceof Pair || Array.isArray(item) || enters(item)) && seen.add(item)) pending.push(item);
  };
  for (const root of roots) seen.add(root);
  for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
    if (object instanceof Pair) {
      let pair = object;
      for (let count = 1; ; count++) {
        visit(pair, undefined);
        reach(pair.car);
        if (count === PAIR_STRIDE || !(pair.cdr instanceof Pair) || seen.has(pair.cdr)) break;
        pair = pair.cdr;
      }
      reach(pair.cdr);
    } else if (Array.isArray(object)) {
      visit(object, undefined);
      reachAll(object, reach);
    } else {
      const contents = contentsOf(object);
      visit(object, contents);
      reachAll(contents, reach);
    }
  }
}

/** Apart from `walk`, all of which V8 would otherwise compile for the sake of one long vector. */
function reachAll(items: readonly unknown[], reach: (item: unknown) => void): void {
  for (let index = items.length - 1; index >= 0; index--) if (typeof items[index] === 'object') reach(items[index]);
}
