// Random numbers for property tests, crowded round the places where the representation changes.

import fc from 'fast-check';
import { normalize } from '../../engine/values/numbers/index.ts';
import { rectangular } from '../../engine/values/numbers/kinds.ts';
import { fraction } from '../../engine/values/numbers/rationals.ts';
import { Flonum } from '../../engine/values/value.ts';

const nearPowersOfTwo = fc
  .tuple(fc.constantFrom(1n, -1n), fc.constantFrom(0n, 26n, 27n, 31n, 32n, 52n, 53n, 54n, 64n), fc.bigInt(-2n, 2n))
  .map(([sign, exponent, offset]) => (sign << exponent) + offset);

export const bigints = fc.oneof(
  fc.bigInt(-40n, 40n),
  nearPowersOfTwo,
  fc.bigInt(-(1n << 54n), 1n << 54n),
  fc.bigInt(-(1n << 200n), 1n << 200n),
);

export const floats = fc.oneof(
  fc.double(),
  fc.double({ min: -1000, max: 1000 }),
  bigints.map((n) => Number(n) / 4),
  fc.constantFrom(0, -0, Infinity, -Infinity, Number.NaN),
);

export const integers = bigints.map(normalize);

export const rationals = fc.oneof(
  integers,
  fc.tuple(bigints, bigints).map(([above, below]) => fraction(above, below || 1n)),
);

export const flonums = floats.map((x) => new Flonum(x));

export const reals = fc.oneof(rationals, flonums);

export const exactNumbers = fc.oneof(
  rationals,
  fc.tuple(rationals, rationals).map((parts) => rectangular(...parts)),
);

export const numbers = fc.oneof(
  reals,
  fc.tuple(reals, reals).map((parts) => rectangular(...parts)),
);
