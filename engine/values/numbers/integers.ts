// Exact integers: the boundary between small and big ones, the size limit, and the algorithms that bigint lacks.

import { LIMITS } from '../../source/limits.ts';
import { fail } from '../errors.ts';
import { allowPause, isHuge, lengthy } from '../long-work.ts';
import type { Integer } from '../value.ts';

const LARGEST_SMALL = BigInt(Number.MAX_SAFE_INTEGER);
const SMALLEST_SMALL = -LARGEST_SMALL;
/** Lehmer's steps run on this many leading bits, few enough that doubles stay exact. */
const LEADING_BITS = 50;
/** An integer of so many bits is a finite float. */
const FLOAT_BITS = 512;
const BEYOND_FLOATS = 1n << BigInt(FLOAT_BITS);

export function normalize(n: bigint): Integer {
  return n <= LARGEST_SMALL && n >= SMALLEST_SMALL ? Number(n) : n;
}

/** Whether a double that came from arithmetic on small integers is still exact. */
export function isSmall(result: number): boolean {
  return result <= Number.MAX_SAFE_INTEGER && result >= Number.MIN_SAFE_INTEGER;
}

function tooLarge(): never {
  return fail('limit', `integer too large: the limit is ${LIMITS.integerBits} bits`);
}

/** Refuses a result by its estimated size, before any work is spent on it. */
export function checkBits(bits: number): void {
  if (bits > LIMITS.integerBits) tooLarge();
}

/** With an operand of fewer bits than this, multiplying and dividing take time in proportion to the other. */
const SHORT_BITS = 2 ** 12;

const isLong = (a: bigint, b: bigint): boolean => isHuge(b, SHORT_BITS) && isHuge(a);

export const productOf = (a: bigint, b: bigint): bigint =>
  isLong(a, b) || isLong(b, a) ? lengthy('product', a, b) : a * b;
export const truncatedQuotient = (a: bigint, b: bigint): bigint => (isLong(a, b) ? lengthy('quotient', a, b) : a / b);
export const truncatedRemainder = (a: bigint, b: bigint): bigint => (isLong(a, b) ? lengthy('remainder', a, b) : a % b);
export const digitsOf = (n: bigint, radix: number = 10): string =>
  isHuge(n) ? lengthy('digits', n, radix) : n.toString(radix);

export function boundedProduct(a: bigint, b: bigint): bigint {
  const product = productOf(a, b);
  return BigInt.asIntN(LIMITS.integerBits + 1, product) === product ? product : tooLarge();
}

export function divideByZero(): never {
  return fail('range', 'divide by zero');
}

export function magnitudeOf(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** The number of binary digits in the magnitude; 0 for zero. */
export function bitLength(n: Integer): number {
  if (typeof n === 'number') {
    const size = Math.abs(n);
    return size < 2 ** 32 ? 32 - Math.clz32(size) : 64 - Math.clz32(size / 2 ** 32);
  }
  let rest = magnitudeOf(n);
  let dropped = 0;
  for (let step = rest < BEYOND_FLOATS ? 0 : 2 ** 29; step >= FLOAT_BITS; step /= 2) {
    const high = rest >> BigInt(step);
    if (high === 0n) continue;
    rest = high;
    dropped += step;
  }
  const inexactBits = Math.max(0, Math.floor(Math.log2(Number(rest))) - 30);
  return dropped + inexactBits + bitLength(Number(rest >> BigInt(inexactBits)));
}

export function smallGcd(first: number, second: number): number {
  let a = first;
  let b = second;
  while (b !== 0) {
    // The remainder of two doubles is many times slower than that of two 32-bit integers.
    const rest = a < 2 ** 31 && b < 2 ** 31 ? (a | 0) % (b | 0) : a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** The matrix of all the steps of Euclid's algorithm that the leading bits of two numbers decide. */
function leadingSteps(leadingA: number, leadingB: number): [number, number, number, number] {
  let [a, b, p, q, r, s] = [leadingA, leadingB, 1, 0, 0, 1];
  while (b + r !== 0 && b + s !== 0) {
    const quotient = Math.floor((a + p) / (b + r));
    if (quotient !== Math.floor((a + q) / (b + s))) break;
    [a, b, p, q, r, s] = [b, a - quotient * b, r, s, p - quotient * r, q - quotient * s];
  }
  return [p, q, r, s];
}

/** Lehmer's algorithm, which replaces most long divisions with work on doubles. */
export function bigGcd(first: bigint, second: bigint): bigint {
  let a = magnitudeOf(first);
  let b = magnitudeOf(second);
  if (a < b) [a, b] = [b, a];
  let bits = b > LARGEST_SMALL ? bitLength(a) : 0;
  while (b > LARGEST_SMALL) {
    allowPause();
    const shift = BigInt(bits - LEADING_BITS);
    const [p, q, r, s] = leadingSteps(Number(a >> shift), Number(b >> shift));
    if (q === 0) [a, b] = [b, truncatedRemainder(a, b)];
    else [a, b] = [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
    const leading = Number(a >> shift);
    bits = leading === 0 ? bitLength(a) : bits - LEADING_BITS + bitLength(leading);
  }
  return b === 0n ? a : BigInt(smallGcd(Number(b), Number(a % b)));
}

export function gcd(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') return smallGcd(Math.abs(a), Math.abs(b));
  return normalize(bigGcd(BigInt(a), BigInt(b)));
}

export function integerSqrt(n: bigint): bigint {
  const root = nearSqrt(n, bitLength(n));
  return productOf(root, root) > n ? root - 1n : root;
}

/** Less than 1 from the true root: one step of Newton's method from the root of the leading half. */
function nearSqrt(n: bigint, bits: number): bigint {
  if (bits <= 52) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const shift = (bits - 3) >> 2;
  const rough = nearSqrt(n >> BigInt(2 * shift + 2), bits - 2 * shift - 2);
  return (rough << BigInt(shift)) + truncatedQuotient(n >> BigInt(shift + 2), rough);
}
