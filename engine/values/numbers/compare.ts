// Ordering and numeric equality. A float is compared with an exact number by its exact value, so both are transitive.

import { Complex, Flonum, Ratio, type Real, type Value } from '../value.ts';
import { negate } from './arithmetic.ts';
import { toRational } from './exactness.ts';
import { expectNumber, expectReal, imaginaryPart, realPart } from './kinds.ts';
import { denominatorOf, numeratorOf } from './rationals.ts';

/** JavaScript compares a bigint with a double exactly. */
function order(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a <= b ? 0 : Number.NaN;
}

/** -1, 0 or 1; NaN when either is a NaN, so that every test of the result fails. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return order(a, b);
  const x = expectReal(a);
  const y = expectReal(b);
  if (!(x instanceof Ratio || y instanceof Ratio)) {
    return order(x instanceof Flonum ? x.value : x, y instanceof Flonum ? y.value : y);
  }
  if (x instanceof Flonum && !Number.isFinite(x.value)) return order(x.value, 0);
  if (y instanceof Flonum && !Number.isFinite(y.value)) return order(0, y.value);
  const left = toRational(x);
  const right = toRational(y);
  return order(numeratorOf(left) * denominatorOf(right), numeratorOf(right) * denominatorOf(left));
}

/** `=`, for which `1` and `1.0` are the same. */
export function numberEquals(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  if (!(a instanceof Complex || b instanceof Complex)) return compare(a, b) === 0;
  const x = expectNumber(a);
  const y = expectNumber(b);
  return compare(realPart(x), realPart(y)) === 0 && compare(imaginaryPart(x), imaginaryPart(y)) === 0;
}

export function sign(x: Value): number {
  return compare(x instanceof Ratio ? x.numerator : x, 0);
}

export function absolute(x: Real): Real {
  if (x instanceof Flonum) return new Flonum(Math.abs(x.value));
  return sign(x) < 0 ? negate(x) : x;
}
