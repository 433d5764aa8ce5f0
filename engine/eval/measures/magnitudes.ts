// Arithmetic on the magnitudes of quantities. It is Eval's own, unless an operand is a Decimal: then both are.

import { wrongType } from '../../values/errors.ts';
import { toRational } from '../../values/numbers/exactness.ts';
import { formatGeneral } from '../../values/numbers/format.ts';
import * as tower from '../../values/numbers/index.ts';
import { isInteger } from '../../values/numbers/kinds.ts';
import { Complex, Flonum, type Numeric, Ratio, type Value } from '../../values/value.ts';
import { Decimal } from './decimal.ts';

export type Magnitude = Numeric | Decimal;

export function expectMagnitude(value: Value): Magnitude {
  return value instanceof Decimal || tower.isNumber(value) ? value : wrongType('Number', value);
}

export function decimalOf(value: Magnitude): Decimal {
  if (!(value instanceof Ratio)) return Decimal.from(value);
  return Decimal.from(value.numerator).over(Decimal.from(value.denominator));
}

const hasDecimal = (a: Magnitude, b: Magnitude): boolean => a instanceof Decimal || b instanceof Decimal;

export const negate = (a: Magnitude): Magnitude => (a instanceof Decimal ? a.negated() : tower.negate(a));

export const add = (a: Magnitude, b: Magnitude): Magnitude =>
  hasDecimal(a, b) ? decimalOf(a).plus(decimalOf(b)) : tower.add(a, b);

/** A fraction multiplies first and then divides, so that nothing is rounded early. */
export function multiply(a: Magnitude, b: Magnitude): Magnitude {
  if (!hasDecimal(a, b)) return tower.multiply(a, b);
  if (a instanceof Ratio) return multiply(b, a);
  return b instanceof Ratio ? divide(multiply(a, b.numerator), b.denominator) : decimalOf(a).times(decimalOf(b));
}

export function divide(a: Magnitude, b: Magnitude): Magnitude {
  if (!hasDecimal(a, b)) return tower.divide(a, b);
  if (a instanceof Ratio) return divide(a.numerator, multiply(b, a.denominator));
  return b instanceof Ratio ? multiply(a, tower.divide(1, b)) : decimalOf(a).over(decimalOf(b));
}

export function power(base: Magnitude, exponent: Numeric): Magnitude {
  if (!(base instanceof Decimal)) return tower.power(base, exponent);
  if (!isInteger(exponent)) return Decimal.from(tower.power(base.toFlonum(), exponent));
  const count = tower.toFloat(exponent);
  const product = base.toThe(Math.abs(count));
  return count < 0 ? divide(1, product) : product;
}

export function compare(a: Magnitude, b: Magnitude): number {
  return hasDecimal(a, b) ? tower.compare(canonical(a), canonical(b)) : tower.compare(a, b);
}

/** One value for all the magnitudes that are numerically equal. A float stands for its shortest digits. */
export function canonical(value: Magnitude): Numeric {
  const exact = value instanceof Flonum && Number.isFinite(value.value) ? Decimal.from(value) : value;
  return exact instanceof Decimal ? tower.divide(tower.normalize(exact.mantissa), tower.power(10, exact.scale)) : exact;
}

export function formatMagnitude(value: Magnitude): string {
  if (value instanceof Decimal) return value.text();
  if (value instanceof Complex) return tower.formatNumber(value);
  return isInteger(value) ? tower.formatNumber(toRational(value)) : formatGeneral(tower.toFloat(value));
}
