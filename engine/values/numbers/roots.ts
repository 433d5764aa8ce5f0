// Square roots and the polar form. The root of an exact square is exact; any other real root is correctly rounded.

import * as floats from '../floats/index.ts';
import { Complex, Flonum, type Numeric, type Real } from '../value.ts';
import { add, divide, multiply, negate, subtract } from './arithmetic.ts';
import { absolute, compare, sign } from './compare.ts';
import { fractionToFloat, isBeyondFloats, scaleFraction, toFloat } from './exactness.ts';
import { bitLength, integerSqrt } from './integers.ts';
import { imaginaryPart, inexactComplex, isExact, isFiniteReal, type Rational, realPart, rectangular } from './kinds.ts';
import { denominatorOf, fromLowestTerms, numeratorOf } from './rationals.ts';

/** Enough bits of a root to round it to a float, with some to spare. */
const ROOT_BITS = 64;

function rationalSqrt(x: Rational): Real {
  const numerator = numeratorOf(x);
  const denominator = denominatorOf(x);
  const above = integerSqrt(numerator);
  const below = integerSqrt(denominator);
  if (above * above === numerator && below * below === denominator) return fromLowestTerms(above, below);
  const shift = ROOT_BITS - ((bitLength(numerator) - bitLength(denominator)) >> 1);
  const [dividend, divisor] = scaleFraction(numerator, denominator, 2 * shift);
  // The root is irrational, so it lies strictly between two integers and rounds as their midpoint does.
  return new Flonum(fractionToFloat(...scaleFraction(2n * integerSqrt(dividend / divisor) + 1n, 2n, -shift)));
}

/** For an argument that is not negative. */
function realSqrt(x: Real): Real {
  if (x instanceof Flonum) return new Flonum(Math.sqrt(x.value));
  if (typeof x !== 'number') return rationalSqrt(x);
  const root = Math.sqrt(x);
  return Number.isInteger(root) && root * root === x ? root : new Flonum(root);
}

function exactComplexSqrt(z: Complex): Numeric | undefined {
  const size = magnitude(z);
  if (!isExact(size)) return undefined;
  const real = realSqrt(divide(add(size, z.real), 2));
  const imaginary = realSqrt(divide(subtract(size, z.real), 2));
  return rectangular(real, sign(z.imaginary) < 0 ? negate(imaginary) : imaginary);
}

function floatComplexSqrt(x: number, y: number): Complex {
  if (Math.abs(y) === Infinity) return inexactComplex(Infinity, y);
  if (x === 0 && y === 0) return inexactComplex(0, y);
  // Scaling by an even power of two keeps the sum clear of overflow and underflow.
  const scale = Math.max(Math.abs(x), Math.abs(y)) > 1 ? 1 / 4 : 2 ** 54;
  const larger = Math.sqrt((Math.abs(x * scale) + floats.hypot(x * scale, y * scale)) / 2) / Math.sqrt(scale);
  if (x >= 0) return inexactComplex(larger, y / (2 * larger));
  return inexactComplex(Math.abs(y) / (2 * larger), y < 0 || Object.is(y, -0) ? -larger : larger);
}

export function sqrt(z: Numeric): Numeric {
  if (z instanceof Flonum && z.value >= 0) return new Flonum(Math.sqrt(z.value));
  if (!(z instanceof Complex)) return sign(z) < 0 ? new Complex(0, realSqrt(negate(z))) : realSqrt(z);
  return (isExact(z) ? exactComplexSqrt(z) : undefined) ?? floatComplexSqrt(toFloat(z.real), toFloat(z.imaginary));
}

export function magnitude(z: Numeric): Real {
  if (!(z instanceof Complex)) return absolute(z);
  if (isExact(z)) return realSqrt(add(multiply(z.real, z.real), multiply(z.imaginary, z.imaginary)));
  return new Flonum(floats.hypot(toFloat(z.real), toFloat(z.imaginary)));
}

/** The angle of the point (x, y), from -π to π. */
export function arctangent2(y: Real, x: Real): number {
  const needsScaling = (isBeyondFloats(x) || isBeyondFloats(y)) && isExact(x) && isExact(y);
  if (!needsScaling) return floats.atan2(toFloat(y), toFloat(x));
  const scale = absolute(compare(absolute(x), absolute(y)) > 0 ? x : y);
  return floats.atan2(toFloat(divide(y, scale)), toFloat(divide(x, scale)));
}

export function angle(z: Numeric): Real {
  if (!(z instanceof Complex) && isExact(z) && sign(z) >= 0) return 0;
  return new Flonum(arctangent2(imaginaryPart(z), realPart(z)));
}

export function polar(size: Real, direction: Real): Numeric {
  if (direction === 0 || (size === 0 && isFiniteReal(direction))) return size;
  const radius = toFloat(size);
  const radians = toFloat(direction);
  return inexactComplex(radius * floats.cos(radians), radians === 0 ? radians : radius * floats.sin(radians));
}
