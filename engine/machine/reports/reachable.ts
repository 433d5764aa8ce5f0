// A bounded search of what the program can still reach. It goes breadth-first from the variables, so with a heap too
// big to search it is the far corners that are missed.

import { Code } from '../../compiler/code.ts';
import { Environment, Global } from '../../compiler/scope.ts';
import { shapeOf } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Pair } from '../../values/value.ts';
import { contentsOf } from '../../values/walker.ts';
import type { Machine } from '../machine.ts';
import { Closure, Frame } from '../procedures.ts';
import { variablesOf } from './names.ts';

const MOST_OBJECTS = 20_000;
const MOST_LOOKS = 400_000;
const MOST_ITEMS = 20_000;

function insidesOf(object: object): Iterable<unknown> {
  if (object instanceof Pair) return [object.car, object.cdr];
  if (Array.isArray(object) || object instanceof Set) return object;
  if (object instanceof Map) return object.values();
  if (object instanceof Environment) return object.library === undefined ? object.bindings.values() : [];
  if (object instanceof Global) return object.defined ? [object.value] : [];
  if (object instanceof Code) return object.isLibrary ? [] : object.constants;
  if (object instanceof Closure) return [object.code, ...object.code.captures.map((_, at) => object.captured(at))];
  // A frame's other slots may hold dead temporaries, and the two executors leave different ones.
  if (object instanceof Frame && !object.closure.code.isLibrary) {
    return [...variablesOf(object, true).map(({ value }) => value), object.closure, object.parent];
  }
  return contentsOf(object);
}

export function findReachable<Found extends object>(
  machine: Machine,
  isWanted: (object: object) => object is Found,
): Found[] {
  const { environment, threads } = machine.state;
  const found: Found[] = [];
  // A set is also a queue that visits each object once.
  const seen = new Set<object>([environment, threads]);
  let looks = 0;
  for (const object of seen) {
    if (isWanted(object)) found.push(object);
    if (seen.size > MOST_OBJECTS || looks > MOST_LOOKS) continue;
    const last = looks + MOST_ITEMS;
    for (const item of insidesOf(object)) {
      if (++looks > last) break;
      if (typeof item !== 'object' || item === null || item instanceof Str) continue;
      if (item instanceof Pair || !shapeOf(item)?.frozen) seen.add(item);
    }
  }
  return found;
}
