// Primes, factors and modular arithmetic on exact integers.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { fail } from '../../../values/errors.ts';
import { gcd, magnitudeOf, normalize } from '../../../values/numbers/integers.ts';
import { expectBig, expectExactInteger, expectNatural } from '../../../values/numbers/kinds.ts';
import {
  isPrime,
  modularInverse,
  modularPower,
  nthPrime,
  primeBelow,
  primeFactors,
  primeFrom,
} from '../../../values/numbers/primes.ts';
import { listOf, Pair, type Value } from '../../../values/value.ts';

function expectPositive(who: string, value: Value): bigint {
  const n = expectBig(value);
  return n > 0n ? n : fail('range', `${who}: expected a positive integer`, value);
}

/** Their product is always `n`: a negative number's start with -1, and zero's are just 0. */
function factorsOf(n: bigint): bigint[] {
  if (n === 0n) return [0n];
  return n < 0n ? [-1n, ...primeFactors(-n)] : primeFactors(n);
}

function multiplicities(n: bigint): [factor: bigint, count: number][] {
  const counts = new Map<bigint, number>();
  for (const factor of factorsOf(n)) counts.set(factor, (counts.get(factor) ?? 0) + 1);
  return [...counts];
}

function totient(n: bigint): bigint {
  return multiplicities(n).reduce((count, [prime]) => (count / prime) * (prime - 1n), n);
}

/** The sum of the divisors below the number itself. */
function aliquot(n: bigint): bigint {
  const sums = multiplicities(n).map(([prime, count]) => (prime ** BigInt(count + 1) - 1n) / (prime - 1n));
  return sums.reduce((product, sum) => product * sum, 1n) - n;
}

function inverse(who: string, n: Value, modulus: Value): bigint {
  const result = modularInverse(expectBig(n), expectPositive(who, modulus));
  return result ?? fail('range', `${who}: no inverse, as the number and the modulus share a factor`, n, modulus);
}

function modularExpt(base: Value, exponent: Value, modulus: Value): Value {
  const times = expectBig(exponent);
  const factor = times < 0n ? inverse('modular-expt', base, modulus) : expectBig(base);
  return normalize(modularPower(factor, magnitudeOf(times), expectPositive('modular-expt', modulus)));
}

export const primePrimitives: Primitive[] = [
  ...['prime?', 'probable-prime?'].map((name) => primitive(name, 1, (n) => isPrime(expectExactInteger(n)))),
  primitive('nth-prime', 1, (index) => nthPrime(expectNatural('nth-prime', index))),
  primitive(
    'prime-above',
    [1, 2],
    (n, end) => primeFrom(expectBig(n) + 1n, end === undefined ? undefined : expectBig(end)) ?? false,
  ),
  primitive('prime-below', 1, (n) => primeBelow(expectBig(n)) ?? false),

  primitive('factor', 1, (n) => listOf(factorsOf(expectBig(n)).map(normalize))),
  primitive('factor-alist', 1, (n) =>
    listOf(multiplicities(expectBig(n)).map(([factor, count]) => new Pair(normalize(factor), count))),
  ),
  primitive('totient', 1, (n) => normalize(totient(expectPositive('totient', n)))),
  primitive('aliquot', 1, (n) => normalize(aliquot(expectPositive('aliquot', n)))),
  primitive('perfect?', 1, (n) => expectBig(n) > 1n && normalize(aliquot(expectBig(n))) === n),
  primitive('coprime?', 2, (a, b) => gcd(expectExactInteger(a), expectExactInteger(b)) === 1),

  primitive('modular-expt', 3, modularExpt),
  primitive('modular-inverse', 2, (n, modulus) => normalize(inverse('modular-inverse', n, modulus))),
];
