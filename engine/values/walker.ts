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

/** Remembering an object is most of a walk's cost, so along a list only one pair in so many is remembered. */
const PAIR_STRIDE = 16;

/**
 * Visits each object reachable from the root; `enters` leaves an object and its insides out. A pair in a tail that
 * lists share may be visited more than once. `visit` may keep `contents`, which is not built for pairs and arrays.
 */
export function walk(
  root: object,
  enters: (object: object) => boolean,
  visit: (object: object, contents: unknown[] | undefined) => void,
): void {
  // One Set holds at most 2^24 entries.
  const filled: Set<object>[] = [];
  let seen = new Set<object>();
  const pending: object[] = [];
  const reach = (item: unknown): void => {
    if (typeof item !== 'object' || item === null || !(item instanceof Pair || Array.isArray(item) || enters(item)))
      return;
    if (filled.length > 0 && filled.some((set) => set.has(item))) return;
    const size = seen.size;
    if (seen.add(item).size === size) return;
    pending.push(item);
    if (size >= 2 ** 23) {
      filled.push(seen);
      seen = new Set();
    }
  };
  reach(root);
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
      for (let index = object.length - 1; index >= 0; index--) reach(object[index]);
    } else {
      const contents = contentsOf(object);
      visit(object, contents);
      for (let index = contents.length - 1; index >= 0; index--) reach(contents[index]);
    }
  }
}
