// Laws of the numeric tower, over random numbers that crowd the boundary between small and big integers.

import test from 'ava';
import fc from 'fast-check';
import { bitAnd, bitCount, bitNot, bitOr, bitXor, shift } from '../../engine/values/numbers/bits.ts';
import { absolute } from '../../engine/values/numbers/compare.ts';
import {
  divideIntegers,
  modulo,
  quotient,
  rationalize,
  remainder,
  roundReal,
} from '../../engine/values/numbers/division.ts';
import { toRational } from '../../engine/values/numbers/exactness.ts';
import {
  add,
  compare,
  divide,
  formatFloat,
  formatNumber,
  multiply,
  normalize,
  parseNumber,
  power,
  subtract,
  toFloat,
} from '../../engine/values/numbers/index.ts';
import { bigGcd, integerSqrt } from '../../engine/values/numbers/integers.ts';
import { isPrime, nthPrime, primeFactors } from '../../engine/values/numbers/primes.ts';
import { denominatorOf, fraction } from '../../engine/values/numbers/rationals.ts';
import { sqrt } from '../../engine/values/numbers/roots.ts';
import { Flonum, type Numeric, type Real } from '../../engine/values/value.ts';
import { bigints, exactNumbers, floats, numbers, rationals, reals } from '../support/numbers.ts';

fc.configureGlobal({ seed: 1, numRuns: 500 });

const finiteFloats = floats.filter(Number.isFinite);
const nonZero = bigints.filter((n) => n !== 0n);

test('integer arithmetic agrees with bigint, in the one right representation', (t) => {
  fc.assert(
    fc.property(bigints, nonZero, (a, b) => {
      const [x, y] = [normalize(a), normalize(b)];
      const operations = [add, subtract, multiply, quotient, remainder, modulo, bitAnd, bitOr, bitXor];
      const expected = [a + b, a - b, a * b, a / b, a % b, ((a % b) + b) % b, a & b, a | b, a ^ b];
      t.deepEqual(
        operations.map((operation) => operation(x, y)),
        expected.map(normalize),
      );
      t.is(bitNot(x), normalize(~a));
      t.is(divide(multiply(x, y), y), x);
    }),
  );
});

test('shifts, powers and bit counts agree with bigint', (t) => {
  fc.assert(
    fc.property(bigints, fc.integer({ min: -70, max: 70 }), (n, count) => {
      t.is(shift(normalize(n), count), normalize(n << BigInt(count)));
      t.is(power(normalize(n), Math.abs(count)), normalize(n ** BigInt(Math.abs(count))));
      t.is(bitCount(normalize(n)), (n < 0n ? ~n : n).toString(2).replaceAll('0', '').length);
    }),
  );
});

test('each division leaves the remainder that defines it', (t) => {
  const conditions = {
    floor: (rest: bigint, b: bigint) => rest * b >= 0n,
    ceiling: (rest: bigint, b: bigint) => rest * b <= 0n,
    truncate: (rest: bigint, _: bigint, a: bigint) => rest * a >= 0n,
    euclidean: (rest: bigint) => rest >= 0n,
    round: (rest: bigint, b: bigint, a: bigint) =>
      4n * rest * rest < b * b || (4n * rest * rest === b * b && ((a - rest) / b) % 2n === 0n),
    balanced: (rest: bigint, b: bigint) => 4n * rest * rest < b * b || (4n * rest * rest === b * b && rest < 0n),
  };
  fc.assert(
    fc.property(bigints, nonZero, (a, b) => {
      for (const rounding of Object.keys(conditions) as (keyof typeof conditions)[]) {
        const [whole, rest] = divideIntegers(rounding, normalize(a), normalize(b));
        t.is(add(multiply(whole, normalize(b)), rest), normalize(a));
        const big = BigInt(rest as number | bigint);
        t.true(big * big < b * b && conditions[rounding](big, b, a), rounding);
      }
    }),
  );
});

test("gcd agrees with Euclid's algorithm", (t) => {
  const euclid = (a: bigint, b: bigint): bigint => (b === 0n ? a : euclid(b, a % b));
  const natural = fc.oneof(fc.bigInt(0n, 1n << 600n), fc.bigInt(0n, 1n << 60n));
  fc.assert(fc.property(natural, natural, natural, (a, b, c) => void t.is(bigGcd(a * c, b * c), euclid(a * c, b * c))));
});

test('exact numbers form a field', (t) => {
  fc.assert(
    fc.property(exactNumbers, exactNumbers, exactNumbers, (a, b, c) => {
      t.deepEqual(subtract(add(a, b), b), a);
      t.deepEqual(multiply(a, add(b, c)), add(multiply(a, b), multiply(a, c)));
      if (b !== 0) t.deepEqual(multiply(divide(a, b), b), a);
    }),
  );
});

test('comparison follows exact values', (t) => {
  const finiteReals = reals.filter((x) => !(x instanceof Flonum) || Number.isFinite(x.value));
  fc.assert(
    fc.property(finiteReals, finiteReals, (a, b) => {
      for (const other of [b, new Flonum(toFloat(a))]) {
        t.is(compare(a, other), compare(subtract(toRational(a), toRational(other)), 0));
      }
    }),
  );
});

test('a fraction becomes the float that its decimal text does', (t) => {
  fc.assert(
    fc.property(nonZero, fc.integer({ min: -400, max: 330 }), (digits, exponent) => {
      t.is(toFloat(multiply(normalize(digits), power(10, exponent))), Number(`${digits}e${exponent}`));
    }),
  );
});

test('a fraction halfway between two floats rounds to the even one', (t) => {
  t.is(toFloat(fraction(1n, 1n << 1075n)), 0);
  t.is(toFloat(fraction(3n, 1n << 1075n)), 2 * Number.MIN_VALUE);
  t.is(toFloat(fraction((1n << 53n) + 1n, 4n)), 2 ** 51);
  t.is(toFloat(fraction((1n << 53n) + 3n, 4n)), 2 ** 51 + 1);
});

test('a float survives being made exact, and its exact root rounds as the hardware does', (t) => {
  fc.assert(
    fc.property(finiteFloats, (x) => {
      t.is(toFloat(toRational(new Flonum(x))), x + 0);
      t.is(toFloat(sqrt(toRational(new Flonum(Math.abs(x))))), Math.sqrt(Math.abs(x)));
    }),
  );
});

test('roots are right on both sides of a square', (t) => {
  fc.assert(
    fc.property(nonZero, exactNumbers, (n, z) => {
      const root = n < 0n ? -n : n;
      t.deepEqual(
        [-1n, 0n, 2n * root].map((step) => integerSqrt(root * root + step)),
        [root - 1n, root, root],
      );
      t.true(sqrt(normalize(root * root + 1n)) instanceof Flonum);
      const found = sqrt(multiply(z, z));
      t.deepEqual(multiply(found, found), multiply(z, z));
    }),
  );
});

test('rationalize finds the least denominator in reach', (t) => {
  fc.assert(
    fc.property(rationals, fc.bigInt(1n, 200n), (x, steps) => {
      const isInReach = (y: Real) => compare(absolute(subtract(y, x)), fraction(1n, steps)) <= 0;
      const simplest = rationalize(x, fraction(1n, steps));
      t.true(isInReach(simplest));
      for (let below = 1; below < denominatorOf(toRational(simplest)); below++) {
        const nearest = roundReal('round', multiply(x, below));
        t.false(isInReach(divide(nearest, below)));
      }
    }),
  );
});

test('a number survives printing and reading in any radix', (t) => {
  // From radix 19 on, `i` is a digit too.
  fc.assert(
    fc.property(numbers, fc.constantFrom(10, 10, 10, 2, 3, 8, 16, 18), (z, radix) => {
      t.deepEqual<Numeric | undefined, Numeric>(parseNumber(formatNumber(z, radix), radix), z);
    }),
  );
  fc.assert(fc.property(reals, (x) => void t.deepEqual<unknown, Real>(parseNumber(formatNumber(x, 36), 36), x)));
});

test('floats print with 15 digits, or as many more as they need', (t) => {
  const cases: [number, string][] = [
    [1e14, '100000000000000.0'],
    [1e15, '1e+15'],
    [2 ** 53, '9007199254740992.0'],
    [2 ** 60, '1.152921504606847e+18'],
    [0.00012, '0.00012'],
    [0.000012, '1.2e-05'],
    [2 ** -25, '2.9802322387695312e-08'],
    [Number.MIN_VALUE, '4.94065645841247e-324'],
    [-Number.MAX_VALUE, '-1.7976931348623157e+308'],
  ];
  for (const [x, text] of cases) t.is(formatFloat(x), text);
});

test('text that only resembles a number is none', (t) => {
  const texts = `+ - . ... +. 1+ 1e 1e+ e1 1/ /1 1/0 1/-2 1.5/2 1/2e3 1..2 --1 +-1 i 2i 1+2 1+2j +i+i 1+2i3 @ 1@ 1@2@3
    inf.0 +inf +inf.00 #e+inf.0 #e+nan.0 # #x #x#x1 #e#i1 #b2 #o8 #xg #q1 1#x 0x10 1_000 Infinity ١`;
  for (const text of ['', ' 1', '1 2', '1\n', ...texts.split(/\s+/)]) t.is(parseNumber(text), undefined, text);
});

test('factors are prime, in order, and multiply back', (t) => {
  fc.assert(
    fc.property(fc.array(fc.bigInt(1n, 10_000_000n), { maxLength: 4 }), (parts) => {
      const product = (items: bigint[]) => items.reduce((a, b) => a * b, 1n);
      const factors = primeFactors(product(parts));
      t.is(product(factors), product(parts));
      t.true(factors.every((factor, at) => isPrime(factor) && factor >= (factors[at - 1] ?? 2n)));
    }),
    { numRuns: 100 },
  );
  t.deepEqual(primeFactors(2003n ** 3n), [2003n, 2003n, 2003n]);
});

test('the sieve and the primality test agree', (t) => {
  const primes = Array.from({ length: 3000 }, (_, n) => n).filter(isPrime);
  t.deepEqual(
    primes.map((_, index) => nthPrime(index)),
    primes,
  );
});
