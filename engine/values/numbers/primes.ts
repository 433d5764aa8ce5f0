// Primality, factoring and modular arithmetic. The long searches have stated limits.

import { LIMITS } from '../../source/limits.ts';
import { fail } from '../errors.ts';
import { allowPause } from '../long-work.ts';
import type { Integer } from '../value.ts';
import { bigGcd, bitLength, integerSqrt, normalize } from './integers.ts';

/** As Miller-Rabin bases, these decide every number below `PROVEN_BELOW`. */
const FIRST_PRIMES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];
const PROVEN_BELOW = 3_317_044_064_679_887_385_961_981n;
const EXTRA_BASES = 12;
/** Below this, trial division on doubles beats Miller-Rabin on bigints. */
const TRIAL_DIVISION_BELOW = 2 ** 26;
const SMALL_FACTORS_BELOW = 2_000n;
const STEPS_PER_GCD = 128;

/** The exponent is not negative and the modulus is positive. */
export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const reduced = ((base % modulus) + modulus) % modulus;
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    allowPause();
    result = (result * result) % modulus;
    if (bit === '1') result = (result * reduced) % modulus;
  }
  return result;
}

/** Undefined when the two share a factor. */
export function modularInverse(n: bigint, modulus: bigint): bigint | undefined {
  let [a, b, x, nextX] = [modulus, ((n % modulus) + modulus) % modulus, 0n, 1n];
  while (b !== 0n) {
    allowPause();
    [a, b, x, nextX] = [b, a % b, nextX, x - (a / b) * nextX];
  }
  return a === 1n ? (x + modulus) % modulus : undefined;
}

function checkSize(n: bigint): void {
  if (bitLength(n) <= LIMITS.primeBits) return;
  fail('limit', `integer too large for a search for primes: the limit is ${LIMITS.primeBits} bits`);
}

function passesMillerRabin(n: bigint, base: bigint): boolean {
  const twos = bitLength((n - 1n) & (1n - n)) - 1;
  let x = modularPower(base, (n - 1n) >> BigInt(twos), n);
  if (x === 1n) return true;
  for (let squarings = 1; squarings < twos && x !== n - 1n; squarings++) x = (x * x) % n;
  return x === n - 1n;
}

/** Bases drawn from the number itself, since composites can be built to pass any fixed list. */
function extraBases(n: bigint): bigint[] {
  const seed = integerSqrt(n);
  return Array.from({ length: EXTRA_BASES }, (_, index) => 2n + (seed ** BigInt(index + 3) % (n - 3n)));
}

function isSmallPrime(n: number): boolean {
  if (n < 2 || n % 2 === 0) return n === 2;
  for (let divisor = 3; divisor * divisor <= n; divisor += 2) {
    if (n % divisor === 0) return false;
  }
  return true;
}

export function isPrime(candidate: Integer): boolean {
  if (candidate < TRIAL_DIVISION_BELOW) return isSmallPrime(Number(candidate));
  const n = BigInt(candidate);
  if (FIRST_PRIMES.some((prime) => n % prime === 0n)) return false;
  checkSize(n);
  const passes = (base: bigint) => passesMillerRabin(n, base);
  return FIRST_PRIMES.every(passes) && (n < PROVEN_BELOW || extraBases(n).every(passes));
}

/** The least prime from `start` up, and below `end` if that is given. */
export function primeFrom(start: bigint, end?: bigint): Integer | undefined {
  for (let n = start < 2n ? 2n : start; end === undefined || n < end; n++) {
    if (isPrime(n)) return normalize(n);
  }
  return undefined;
}

export function primeBelow(end: bigint): Integer | undefined {
  for (let n = end - 1n; n >= 2n; n--) {
    if (isPrime(n)) return normalize(n);
  }
  return undefined;
}

/** Counts from 0, with a sieve of the odd numbers up to Rosser's bound. */
export function nthPrime(index: Integer): number {
  if (index > LIMITS.primeIndex) fail('limit', `nth-prime: the limit is ${LIMITS.primeIndex}`, index);
  let remaining = Number(index);
  if (remaining === 0) return 2;
  const count = Math.max(remaining + 1, 6);
  const isComposite = new Uint8Array(Math.ceil((count * Math.log(count * Math.log(count))) / 2) + 1);
  for (let n = 3; ; n += 2) {
    if (isComposite[n >> 1]) continue;
    if (--remaining === 0) return n;
    if (n * n < isComposite.length) allowPause();
    for (let at = (n * n - 1) / 2; at < isComposite.length; at += n) isComposite[at] = 1;
  }
}

/** A proper divisor of a composite with no small factor, by Brent's form of Pollard's rho. */
function findDivisor(n: bigint): bigint {
  const root = integerSqrt(n);
  if (root * root === n) return root;
  let budget = LIMITS.factorSteps / Math.max(1, bitLength(n) / 128) ** 1.5;
  // A batch that catches every factor at once gives `n`; the next attempt takes smaller batches.
  for (let increment = 1n, batch = STEPS_PER_GCD; ; increment++, batch = Math.ceil(batch / 8)) {
    let [anchor, runner, product, divisor] = [2n, 2n, 1n, 1n];
    for (let step = 1; divisor === 1n; step++) {
      if (--budget < 0) fail('limit', 'factor: the factors are too large to find', normalize(n));
      if (step % 64 === 0) allowPause();
      runner = (runner * runner + increment) % n;
      product = (product * (runner - anchor)) % n;
      if (step % batch === 0) divisor = bigGcd(product, n);
      if ((step & (step - 1)) === 0) anchor = runner;
    }
    if (divisor !== n) return divisor;
  }
}

/** The prime factors of a positive integer with their repeats, from the least. */
export function primeFactors(n: bigint): bigint[] {
  checkSize(n);
  const factors: bigint[] = [];
  let rest = n;
  for (let divisor = 2n; divisor < SMALL_FACTORS_BELOW && divisor * divisor <= rest; divisor += 1n + (divisor & 1n)) {
    for (; rest % divisor === 0n; rest /= divisor) factors.push(divisor);
  }
  const pending = rest === 1n ? [] : [rest];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (isPrime(part)) {
      factors.push(part);
    } else {
      const divisor = findDivisor(part);
      pending.push(divisor, part / divisor);
    }
  }
  return factors.sort((a, b) => Number(a - b));
}
