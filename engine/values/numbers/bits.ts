// Exact integers as endless two's-complement bit strings. Small ones are worked on in two halves, without bigints.

import type { Integer, Value } from '../value.ts';
import { subtract } from './arithmetic.ts';
import { bitLength, checkBits, isSmall, normalize } from './integers.ts';
import { expectBig, expectExactInteger } from './kinds.ts';

const WORD = 2 ** 32;
/** Shifting a small integer right by this much leaves only its sign. */
const SMALL_BITS = 53;

const upperHalf = (n: number): number => Math.floor(n / WORD);

function joinHalves(upper: number, lower: number): Integer {
  const joined = upper * WORD + (lower >>> 0);
  return isSmall(joined) ? joined : BigInt(joined);
}

export function bitAnd(a: Value, b: Value): Integer {
  if (typeof a === 'number' && typeof b === 'number') return joinHalves(upperHalf(a) & upperHalf(b), a & b);
  return normalize(expectBig(a) & expectBig(b));
}

export function bitOr(a: Value, b: Value): Integer {
  if (typeof a === 'number' && typeof b === 'number') return joinHalves(upperHalf(a) | upperHalf(b), a | b);
  return normalize(expectBig(a) | expectBig(b));
}

export function bitXor(a: Value, b: Value): Integer {
  if (typeof a === 'number' && typeof b === 'number') return joinHalves(upperHalf(a) ^ upperHalf(b), a ^ b);
  return normalize(expectBig(a) ^ expectBig(b));
}

export function bitNot(n: Value): Integer {
  return subtract(-1, expectExactInteger(n)) as Integer;
}

/** Left for a positive count, right for a negative one. */
export function shift(value: Value, count: Value): Integer {
  const n = expectExactInteger(value);
  const places = Number(expectExactInteger(count));
  if (n === 0) return 0;
  if (typeof n === 'number') {
    const shifted = Math.floor(n * 2 ** Math.max(places, -SMALL_BITS));
    if (isSmall(shifted)) return shifted;
  }
  if (places > 0) checkBits(bitLength(n) + places);
  return normalize(BigInt(n) << BigInt(Math.max(places, Number.MIN_SAFE_INTEGER)));
}

/** The bits needed besides the sign. */
export function integerLength(n: Integer): number {
  return bitLength(n < 0 ? bitNot(n) : n);
}

function onesInWord(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The bits that differ from the sign. */
export function bitCount(n: Integer): number {
  const positive = n < 0 ? bitNot(n) : n;
  if (typeof positive === 'number') return onesInWord(upperHalf(positive)) + onesInWord(positive);
  const digits = positive.toString(16);
  let count = 0;
  for (let at = 0; at < digits.length; at += 8) count += onesInWord(Number.parseInt(digits.slice(at, at + 8), 16));
  return count;
}
