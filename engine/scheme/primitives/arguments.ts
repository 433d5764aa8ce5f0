// Checks of arguments that the data primitives share. `who` is the primitive's name, for the message.

import { refusalOf } from '../../machine/memory.ts';
import { type Inline, type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { expectSmallInteger, fail, wrongType } from '../../values/errors.ts';
import { Char, Pair, type Value } from '../../values/value.ts';

export function expectChar(value: Value): Char {
  return value instanceof Char ? value : wrongType('Char', value);
}

export function expectPair(who: string, value: Value): Pair {
  return value instanceof Pair ? value : fail('type', `${who}: not a pair`, value);
}

export function expectByte(value: Value): number {
  return typeof value === 'number' && value >= 0 && value <= 255 ? value : wrongType('Byte', value);
}

/** An integer from `least` to `most`, both included. */
export function expectBetween(who: string, value: Value, least: number, most: number): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  if (typeof value !== 'bigint') expectSmallInteger(value);
  return fail('range', `${who}: index out of range`, value);
}

export function expectIndex(who: string, value: Value, length: number): number {
  return expectBetween(who, value, 0, length - 1);
}

/** The optional bounds of a part of a sequence. */
export function expectRange(who: string, length: number, start: Value = 0, end: Value = length): [number, number] {
  const to = expectBetween(who, end, 0, length);
  return [expectBetween(who, start, 0, to), to];
}

/** Where `count` copied items start in a sequence of `length`. */
export function expectRoom(who: string, at: Value, count: number, length: number): number {
  const start = expectBetween(who, at, 0, length);
  return start + count <= length ? start : fail('range', `${who}: not enough room in the destination`, at);
}

/** The size of something to be made. */
export function expectSize(who: string, value: Value, limit: number): number {
  const size = typeof value === 'bigint' ? Number(value) : expectSmallInteger(value);
  if (size < 0) fail('range', `${who}: negative size`, value);
  return size <= limit ? size : fail('limit', `${who}: size is over the limit of ${limit}`, value);
}

/** What a vector's item and a pair take. */
export const ITEM_BYTES = 8;
export const PAIR_BYTES = 40;
const LARGE_BYTES = 2 ** 18;

/** A few large allocations can fill the heap between two of the runner's looks at it, so each looks for itself. */
export function expectMemory(count: number, bytesEach: number): number {
  const shortage = count * bytesEach < LARGE_BYTES ? undefined : refusalOf(count * bytesEach);
  return shortage === undefined ? count : fail('limit', `out of memory (${shortage})`);
}

/** A fast path of one case; without `test` it always applies. */
export function inlined(argumentCount: number, value: string, test?: string): Inline {
  return { argumentCount, cases: [{ test, value }] };
}

/** `code` is the same test as JavaScript over `$0`. */
export function predicate(name: string, test: (value: Value) => boolean, code?: string): Primitive {
  return primitive(name, 1, test, { inline: code === undefined ? [] : [inlined(1, code)] });
}

/** A test that must hold between each argument and the next; `keyOf` also checks an argument's type. */
export function chained<Key>(
  name: string,
  keyOf: (value: Value) => Key,
  holds: (a: Key, b: Key) => boolean,
  inline: Inline[] = [],
): Primitive {
  const run = (args: Value[]) => args.map(keyOf).every((key, at, keys) => at === 0 || holds(keys[at - 1], key));
  return variadic(name, 1, run, { binary: (a, b) => holds(keyOf(a), keyOf(b)), inline });
}

/** The five comparisons: the end of the name, JavaScript's operator, and the test on a difference. */
export const ORDERINGS: readonly (readonly [string, string, (difference: number) => boolean])[] = [
  ['=?', '===', (difference) => difference === 0],
  ['<?', '<', (difference) => difference < 0],
  ['>?', '>', (difference) => difference > 0],
  ['<=?', '<=', (difference) => difference <= 0],
  ['>=?', '>=', (difference) => difference >= 0],
];
