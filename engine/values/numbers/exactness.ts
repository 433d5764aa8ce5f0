// Conversions between exact numbers and floats. An exact number becomes the nearest float, ties to even.

import { fail } from '../errors.ts';
import { Complex, Flonum, type Numeric, Ratio, type Real, type Value } from '../value.ts';
import { bitLength, isSmall } from './integers.ts';
import { expectReal, inexactComplex, type Rational, rectangular } from './kinds.ts';
import { denominatorOf, numeratorOf } from './rationals.ts';

const FRACTION_BITS = 52;
/** The power of two of the smallest float above zero. */
const LEAST_EXPONENT = -1074;
export const SMALLEST_NORMAL = 2 ** -1022;

/** The fraction times two to the `exponent`, as a numerator and a denominator. */
export function scaleFraction(numerator: bigint, denominator: bigint, exponent: number): [bigint, bigint] {
  return exponent >= 0 ? [numerator << BigInt(exponent), denominator] : [numerator, denominator << BigInt(-exponent)];
}

/** The float nearest to a fraction with a positive denominator, which need not be in lowest terms. */
export function fractionToFloat(numerator: bigint, denominator: bigint): number {
  if (isSmall(Number(numerator)) && isSmall(Number(denominator))) return Number(numerator) / Number(denominator);
  if (numerator < 0n) return -fractionToFloat(-numerator, denominator);
  const estimate = bitLength(numerator) - bitLength(denominator);
  const [above, below] = scaleFraction(numerator, denominator, -estimate);
  const lastPlace = Math.max((above < below ? estimate - 1 : estimate) - FRACTION_BITS, LEAST_EXPONENT);
  const [dividend, divisor] = scaleFraction(numerator, denominator, -lastPlace);
  const units = dividend / divisor;
  const twiceRest = (dividend - units * divisor) * 2n;
  const roundsUp = twiceRest > divisor || (twiceRest === divisor && units % 2n === 1n);
  return Number(roundsUp ? units + 1n : units) * 2 ** lastPlace;
}

/** Raises unless the value is a real number. */
export function toFloat(value: Value): number {
  if (typeof value === 'number') return value;
  if (value instanceof Flonum) return value.value;
  const x = expectReal(value);
  return x instanceof Ratio ? fractionToFloat(x.numerator, x.denominator) : Number(x);
}

/** A non-zero exact number as `mantissa * 2 ** exponent`, for those beyond the range of floats. */
export function splitExponent(x: Rational): { mantissa: number; exponent: number } {
  const exponent = bitLength(numeratorOf(x)) - bitLength(denominatorOf(x));
  return { mantissa: fractionToFloat(...scaleFraction(numeratorOf(x), denominatorOf(x), -exponent)), exponent };
}

/** Whether converting an exact number would overflow, or underflow and lose precision. */
export function isBeyondFloats(x: Real): x is bigint | Ratio {
  if (typeof x === 'number' || x instanceof Flonum) return false;
  const size = Math.abs(toFloat(x));
  return size === Infinity || size < SMALLEST_NORMAL;
}

export function toRational(x: Real): Rational {
  if (!(x instanceof Flonum)) return x;
  if (!Number.isFinite(x.value)) fail('range', 'exact: not a finite number', x);
  // Adding zero turns -0 into 0.
  if (Number.isInteger(x.value)) return isSmall(x.value) ? x.value + 0 : BigInt(x.value);
  let scaled = x.value;
  let doublings = 0;
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  return new Ratio(BigInt(scaled), 1n << BigInt(doublings));
}

export function toExact(z: Numeric): Numeric {
  return z instanceof Complex ? rectangular(toRational(z.real), toRational(z.imaginary)) : toRational(z);
}

export function toInexact(z: Numeric): Flonum | Complex {
  if (z instanceof Complex) return inexactComplex(toFloat(z.real), toFloat(z.imaginary));
  return z instanceof Flonum ? z : new Flonum(toFloat(z));
}

/** The result of an exact computation, made inexact if one of its operands was. */
export function withExactnessOf(result: Real, a: Value, b: Value = a): Real {
  return a instanceof Flonum || b instanceof Flonum ? new Flonum(toFloat(result)) : result;
}
