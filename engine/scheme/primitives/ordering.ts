// `object-cmp`, an order over all values, and the sort that uses it when a program gives `<`, `>` or no order at all.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import type { Flow } from '../../machine/probes/original.ts';
import { isEqual } from '../../values/equality.ts';
import { expectVector, fail } from '../../values/errors.ts';
import { allowPauseAtTimes } from '../../values/long-work.ts';
import { compare, isNumber } from '../../values/numbers/index.ts';
import { Str } from '../../values/str.ts';
import { Char, Complex, type Ordered, Pair, Sym, type Value } from '../../values/value.ts';
import { compareText } from './text/strings.ts';

/** After so many parts, two structures are suspected of being circular. */
const SUSPICIOUS_PARTS = 1_000_000;
const MOST_PARTS = 2 ** 27;

/** Values of different kinds are ordered as these tests are; any other kind comes last. */
const KINDS: readonly ((value: Value) => boolean)[] = [
  (value) => typeof value === 'boolean',
  isNumber,
  (value) => value instanceof Char,
  (value) => value instanceof Str,
  (value) => value instanceof Sym,
  (value) => value === null,
  (value) => value instanceof Pair,
  Array.isArray,
  (value) => value instanceof Uint8Array,
  () => true,
];

const rankOf = (value: Value) => KINDS.findIndex((isKind) => isKind(value));

/** `undefined` means two pairs or two vectors, whose parts decide. */
function compareAtoms(a: Value, b: Value): number | undefined {
  if (a === b) return 0;
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (a instanceof Str && b instanceof Str) return compareText(a.text, b.text);
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  if (a instanceof Sym && b instanceof Sym) return compareText(a.name, b.name);
  if (a instanceof Char && b instanceof Char) return a.code - b.code;
  if ((a instanceof Pair && b instanceof Pair) || (Array.isArray(a) && Array.isArray(b))) return undefined;
  if (typeof a === 'boolean' && typeof b === 'boolean') return a ? 1 : -1;
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b);
  if (isOrdered(a) && isOrdered(b) && a.constructor === b.constructor) return a.compare(b) || 0;
  return rankOf(a) - rankOf(b);
}

const isOrdered = (value: Value): value is Ordered => typeof value === 'object' && value !== null && 'compare' in value;

function compareNumbers(a: Value, b: Value): number {
  if (!(a instanceof Complex || b instanceof Complex)) return compare(a, b) || 0;
  const [left, right] = [a, b].map((number) => (number instanceof Complex ? number : { real: number, imaginary: 0 }));
  return compareNumbers(left.real, right.real) || compareNumbers(left.imaginary, right.imaginary);
}

function compareStructures(first: Value, second: Value): number {
  const pending = [first, second];
  for (let parts = 0; pending.length > 0; parts++) {
    if (parts === SUSPICIOUS_PARTS && isEqual(first, second)) return 0;
    if (parts > MOST_PARTS || pending.length > MOST_PARTS / 4) fail('limit', 'object-cmp: the values are circular');
    const b = pending.pop() as Value;
    const a = pending.pop() as Value;
    const order = compareAtoms(a, b);
    if (order === undefined) queueParts(pending, a, b);
    else if (order !== 0) return order;
  }
  return 0;
}

/** The last pushed is compared first; a vector's length decides only after its items. */
function queueParts(pending: Value[], a: Value, b: Value): void {
  if (a instanceof Pair && b instanceof Pair) pending.push(a.cdr, b.cdr, a.car, b.car);
  else if (Array.isArray(a) && Array.isArray(b)) {
    pending.push(a.length, b.length);
    for (let at = Math.min(a.length, b.length) - 1; at >= 0; at--) pending.push(a[at], b[at]);
  }
}

function compareObjects(a: Value, b: Value): number {
  allowPauseAtTimes();
  return compareAtoms(a, b) ?? compareStructures(a, b);
}

/** Typed arrays sort without calling a comparison. */
function sortIntegers(integers: number[], descending: boolean): Value[] {
  const areSmall = integers.every((integer) => (integer | 0) === integer);
  const sorted = (areSmall ? new Int32Array(integers) : new Float64Array(integers)).sort();
  if (descending) sorted.reverse();
  return integers.map((_, at) => sorted[at]);
}

/** Stable. `keys` is a vector as long as `vector`, or false when the items are their own keys. */
function sortNaturally(vector: Value, keys: Value, descending: Value): Value[] {
  const items = expectVector(vector);
  const order = descending === false ? compareObjects : (a: Value, b: Value) => compareObjects(b, a);
  if (keys === false) {
    return items.every((item) => typeof item === 'number')
      ? sortIntegers(items, descending !== false)
      : items.toSorted(order);
  }
  const sortKeys = expectVector(keys);
  const positions = items.map((_, at) => at).sort((a, b) => order(sortKeys[a], sortKeys[b]));
  return positions.map((at) => items[at]);
}

const sorting: Flow = {
  chooses([vector, keys, descending], [at, ...within]) {
    const positions = expectVector(vector).map((_, position) => position);
    const from = typeof at === 'number' ? sortNaturally(positions, keys || vector, descending)[at] : undefined;
    return from === undefined ? undefined : { argument: 0, path: [from, ...within] };
  },
};

export const orderingPrimitives: Primitive[] = [
  primitive('object-cmp', 2, (a, b) => Math.sign(compareObjects(a, b))),
  primitive('%sort-naturally', 3, sortNaturally, { flow: sorting }),
];
