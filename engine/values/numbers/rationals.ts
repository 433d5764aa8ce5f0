// Arithmetic on exact fractions. Common factors are cancelled before multiplying, which keeps each gcd small.

import { Ratio } from '../value.ts';
import { bigGcd, boundedProduct, divideByZero, isSmall, normalize, smallGcd } from './integers.ts';
import type { Rational } from './kinds.ts';

export function numeratorOf(x: Rational): bigint {
  return x instanceof Ratio ? x.numerator : BigInt(x);
}

export function denominatorOf(x: Rational): bigint {
  return x instanceof Ratio ? x.denominator : 1n;
}

/** For parts that share no factor, with a positive denominator. */
export function fromLowestTerms(numerator: bigint, denominator: bigint): Rational {
  return denominator === 1n ? normalize(numerator) : new Ratio(numerator, denominator);
}

export function fraction(numerator: bigint, denominator: bigint): Rational {
  if (denominator === 0n) divideByZero();
  const common = bigGcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return fromLowestTerms(numerator / common, denominator / common);
}

/** The denominator is not zero. */
export function smallFraction(numerator: number, denominator: number): Rational {
  const common = smallGcd(Math.abs(numerator), Math.abs(denominator)) * Math.sign(denominator);
  if (common === denominator) return numerator / common + 0;
  return new Ratio(BigInt(numerator / common), BigInt(denominator / common));
}

// Rounded where they are large, and then so is any product that matters.
const above = (x: Rational): number => (typeof x === 'number' ? x : Number(x instanceof Ratio ? x.numerator : x));
const below = (x: Rational): number => (x instanceof Ratio ? Number(x.denominator) : 1);

export function addRationals(a: Rational, b: Rational): Rational {
  const left = above(a) * below(b);
  const right = above(b) * below(a);
  const both = below(a) * below(b);
  if (isSmall(Math.abs(left) + Math.abs(right)) && isSmall(both)) return smallFraction(left + right, both);
  const belowA = denominatorOf(a);
  const belowB = denominatorOf(b);
  const shared = bigGcd(belowA, belowB);
  const sum = boundedProduct(numeratorOf(a), belowB / shared) + boundedProduct(numeratorOf(b), belowA / shared);
  const common = bigGcd(sum, shared);
  return fromLowestTerms(sum / common, boundedProduct(belowA / shared, belowB / common));
}

export function multiplyRationals(a: Rational, b: Rational): Rational {
  const numerator = above(a) * above(b);
  const denominator = below(a) * below(b);
  if (isSmall(numerator) && isSmall(denominator)) return smallFraction(numerator, denominator);
  const first = bigGcd(numeratorOf(a), denominatorOf(b));
  const second = bigGcd(numeratorOf(b), denominatorOf(a));
  return fromLowestTerms(
    boundedProduct(numeratorOf(a) / first, numeratorOf(b) / second),
    boundedProduct(denominatorOf(a) / second, denominatorOf(b) / first),
  );
}

export function reciprocal(x: Rational): Rational {
  if (x === 0) divideByZero();
  const numerator = numeratorOf(x);
  return numerator < 0n ? fromLowestTerms(-denominatorOf(x), -numerator) : fromLowestTerms(denominatorOf(x), numerator);
}
