// Exponentiation. An exact base to an exact integer is exact, and a result beyond the size limit is refused at once.

import * as floats from '../floats/index.ts';
import { HUGE_BITS, lengthy } from '../long-work.ts';
import { Complex, Flonum, type Integer, type Numeric, type Real, type Value } from '../value.ts';
import { divide, multiply, negate } from './arithmetic.ts';
import { absolute, numberEquals, sign } from './compare.ts';
import { isOdd } from './division.ts';
import { isBeyondFloats, splitExponent, toFloat, toRational } from './exactness.ts';
import { checkBits, divideByZero, isSmall, normalize } from './integers.ts';
import { expectNumber, isExact, isExactInteger, isFiniteReal, isInteger, type Rational, realPart } from './kinds.ts';
import { denominatorOf, fromLowestTerms, numeratorOf } from './rationals.ts';
import { exp, log, realLog } from './transcendental.ts';

/** The double is exact if it is small, and so is every product on the way to it. */
function floatProduct(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; square *= square, rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result *= square;
  }
  return result;
}

/** The exponent is not negative, here and in the next two. */
function integerPower(base: Integer, exponent: Integer): Integer {
  if (exponent === 0) return 1;
  if (base === 0 || base === 1) return base;
  if (base === -1) return isOdd(exponent) ? -1 : 1;
  if (typeof base === 'number' && typeof exponent === 'number') {
    const result = floatProduct(base, exponent);
    if (isSmall(result)) return result;
  }
  const bits = realLog(absolute(base), floats.log2) * Number(exponent);
  checkBits(bits);
  const [a, b] = [BigInt(base), BigInt(exponent)];
  return normalize(bits > HUGE_BITS ? lengthy('power', a, b) : a ** b);
}

function rationalPower(base: Rational, exponent: Integer): Rational {
  if (isExactInteger(base)) return integerPower(base, exponent);
  const [above, below] = [base.numerator, base.denominator].map((part) => integerPower(normalize(part), exponent));
  return fromLowestTerms(BigInt(above), BigInt(below));
}

function complexPower(base: Complex, exponent: Integer): Numeric {
  if (isExact(base)) {
    const parts = [base.real, base.imaginary].map(toRational);
    const [a, b] = parts.map(numeratorOf);
    const sizes = [a * a + b * b, ...parts.map((part) => denominatorOf(part) ** 2n)];
    checkBits((Math.max(...sizes.map((size) => realLog(size, floats.log2))) / 2) * Number(exponent));
  }
  let result: Numeric = isExact(base) || exponent !== 0 ? 1 : new Flonum(1);
  for (const bit of exponent.toString(2)) {
    result = multiply(result, result);
    if (bit === '1') result = multiply(result, base);
  }
  return result;
}

/** For a base that is not negative. */
function floatPower(base: Real, exponent: number): number {
  if (!isBeyondFloats(base)) return toFloat(base) === 1 ? 1 : floats.pow(toFloat(base), exponent);
  if (Math.abs(exponent) > 2) return floats.exp(realLog(base) * exponent);
  const split = splitExponent(base);
  const halfScale = floats.pow(2, (split.exponent * exponent) / 2);
  return floats.pow(split.mantissa, exponent) * halfScale * halfScale;
}

/** The parity comes from the exact exponent, which a float could round to even. */
function signedFloatPower(base: Real, exponent: Real): Flonum {
  const size = floatPower(absolute(base), toFloat(exponent));
  const isNegative = sign(base) < 0 || (base instanceof Flonum && Object.is(base.value, -0));
  return new Flonum(isNegative && isInteger(exponent) && isOdd(exponent) ? -size : size);
}

function wholePower(base: Numeric, exponent: Integer): Numeric {
  if (base instanceof Flonum) return signedFloatPower(base, exponent);
  if (exponent < 0) return wholePower(divide(1, base), negate(exponent) as Integer);
  return base instanceof Complex ? complexPower(base, exponent) : rationalPower(base, exponent);
}

export function power(a: Value, b: Value): Numeric {
  const base = expectNumber(a);
  const exponent = expectNumber(b);
  if (isExactInteger(exponent)) return wholePower(base, exponent);
  if (base === 0 && isExact(exponent)) return sign(realPart(exponent)) > 0 ? 0 : divideByZero();
  if (!(base instanceof Complex || exponent instanceof Complex)) {
    const isComplex = sign(base) < 0 && isFiniteReal(exponent) && !isInteger(exponent);
    if (!isComplex) return signedFloatPower(base, exponent);
  }
  if (numberEquals(base, 0)) {
    if (numberEquals(exponent, 0)) return new Flonum(1);
    if (sign(realPart(exponent)) > 0) return new Flonum(0);
  }
  return exp(multiply(exponent, log(base)));
}
