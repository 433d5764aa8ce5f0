// Integer division, and rounding to an integer. They are one idea: rounding a fraction divides its two parts.

import { wrongType } from '../errors.ts';
import { allowPause } from '../long-work.ts';
import { Flonum, type Integer, Ratio, type Real, type Value } from '../value.ts';
import { add, subtract } from './arithmetic.ts';
import { absolute, compare, sign } from './compare.ts';
import { toRational, withExactnessOf } from './exactness.ts';
import { divideByZero, magnitudeOf, normalize, productOf, truncatedQuotient, truncatedRemainder } from './integers.ts';
import { isExactInteger, isFiniteReal, isInteger, isNotANumber, type Rational } from './kinds.ts';
import { denominatorOf, fraction, numeratorOf } from './rationals.ts';

/** Whether a quotient that was cut towards zero, leaving a non-zero `rest`, moves one step away from zero. */
type RoundsAway = (quotient: bigint, rest: bigint, divisor: bigint) => boolean;

const pastHalf = (rest: bigint, divisor: bigint): bigint => 2n * magnitudeOf(rest) - magnitudeOf(divisor);

const ROUNDS_AWAY = {
  truncate: () => false,
  floor: (_, rest, divisor) => rest < 0n !== divisor < 0n,
  ceiling: (_, rest, divisor) => rest < 0n === divisor < 0n,
  euclidean: (_, rest) => rest < 0n,
  round: (quotient, rest, divisor) => pastHalf(rest, divisor) >= (quotient % 2n === 0n ? 1n : 0n),
  balanced: (_, rest, divisor) => pastHalf(rest, divisor) >= (rest < 0n ? 1n : 0n),
} satisfies Record<string, RoundsAway>;

export type Rounding = keyof typeof ROUNDS_AWAY;

export const ROUNDINGS = Object.keys(ROUNDS_AWAY) as Rounding[];

function divideBig(rounding: Rounding, dividend: bigint, divisor: bigint): [quotient: bigint, rest: bigint] {
  if (divisor === 0n) divideByZero();
  const quotient = truncatedQuotient(dividend, divisor);
  const rest = dividend - productOf(quotient, divisor);
  if (rest === 0n || !ROUNDS_AWAY[rounding](quotient, rest, divisor)) return [quotient, rest];
  return rest < 0n === divisor < 0n ? [quotient + 1n, rest - divisor] : [quotient - 1n, rest + divisor];
}

/** The exact value of an integer, which may be a float such as `4.0`. */
export function integerValue(value: Value): Integer {
  if (isExactInteger(value)) return value;
  return isInteger(value) ? (toRational(value as Flonum) as Integer) : wrongType('Integer', value);
}

export function divideIntegers(rounding: Rounding, a: Value, b: Value): [quotient: Real, rest: Real] {
  if (typeof a === 'number' && typeof b === 'number' && b !== 0) {
    if (rounding === 'truncate') return [Math.trunc(a / b) + 0, (a % b) + 0];
    if (rounding === 'floor') return [Math.floor(a / b) + 0, modulo(a, b)];
  }
  const [quotient, rest] = divideBig(rounding, BigInt(integerValue(a)), BigInt(integerValue(b)));
  return [withExactnessOf(normalize(quotient), a, b), withExactnessOf(normalize(rest), a, b)];
}

export function quotient(a: Value, b: Value): Real {
  if (!isExactInteger(a) || !isExactInteger(b) || b === 0) return divideIntegers('truncate', a, b)[0];
  return typeof a === 'number' && typeof b === 'number'
    ? Math.trunc(a / b) + 0
    : normalize(truncatedQuotient(BigInt(a), BigInt(b)));
}

/** Has the dividend's sign. */
export function remainder(a: Value, b: Value): Real {
  if (typeof a === 'bigint' && typeof b === 'number' && b !== 0) return Number(a % BigInt(b));
  if (!isExactInteger(a) || !isExactInteger(b) || b === 0) return divideIntegers('truncate', a, b)[1];
  return typeof a === 'number' && typeof b === 'number'
    ? (a % b) + 0
    : normalize(truncatedRemainder(BigInt(a), BigInt(b)));
}

/** Has the divisor's sign. */
export function modulo(a: Value, b: Value): Real {
  if (!isExactInteger(a) || !isExactInteger(b)) return divideIntegers('floor', a, b)[1];
  const rest = remainder(a, b) as Integer;
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

export function isOdd(value: Value): boolean {
  const n = integerValue(value);
  return typeof n === 'number' ? (n & 1) === 1 : (n & 1n) === 1n;
}

function roundHalfEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

export const FLOAT_ROUNDINGS = { floor: Math.floor, ceiling: Math.ceil, truncate: Math.trunc, round: roundHalfEven };

/** A float stays a float. */
export function roundReal(rounding: keyof typeof FLOAT_ROUNDINGS, x: Real): Real {
  if (x instanceof Flonum) return new Flonum(FLOAT_ROUNDINGS[rounding](x.value));
  return x instanceof Ratio ? normalize(divideBig(rounding, x.numerator, x.denominator)[0]) : x;
}

/** The fraction with the least denominator in a positive interval: the common start of two continued fractions. */
function simplestBetween(low: Rational, high: Rational): Rational {
  let [lowAbove, lowBelow] = [numeratorOf(low), denominatorOf(low)];
  let [highAbove, highBelow] = [numeratorOf(high), denominatorOf(high)];
  let [above, below, earlierAbove, earlierBelow] = [1n, 0n, 0n, 1n];
  for (;;) {
    allowPause();
    const [whole, lowRest] = divideBig('floor', lowAbove, lowBelow);
    const highRest = highAbove - whole * highBelow;
    if (lowRest === 0n || highRest >= highBelow) {
      const last = lowRest === 0n ? whole : whole + 1n;
      return fraction(last * above + earlierAbove, last * below + earlierBelow);
    }
    [above, below, earlierAbove, earlierBelow] = [
      whole * above + earlierAbove,
      whole * below + earlierBelow,
      above,
      below,
    ];
    [lowAbove, lowBelow, highAbove, highBelow] = [highBelow, highRest, lowBelow, lowRest];
  }
}

/** The simplest rational number within `tolerance` of `x`. */
export function rationalize(x: Real, tolerance: Real): Real {
  if (!isFiniteReal(tolerance)) return new Flonum(isFiniteReal(x) && !isNotANumber(tolerance) ? 0 : Number.NaN);
  if (!isFiniteReal(x)) return x;
  const size = absolute(toRational(x));
  const margin = absolute(toRational(tolerance));
  if (compare(size, margin) <= 0) return withExactnessOf(0, x, tolerance);
  const simplest = simplestBetween(toRational(subtract(size, margin)), toRational(add(size, margin)));
  return withExactnessOf(sign(x) < 0 ? subtract(0, simplest) : simplest, x, tolerance);
}
