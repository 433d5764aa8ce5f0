// Which level of the tower a value is on, and the checks that raise when it is on the wrong one.

import { fail, wrongType } from '../errors.ts';
import { Complex, Flonum, type Integer, type Numeric, Ratio, type Real, type Value } from '../value.ts';

export type Rational = Integer | Ratio;

export function isExactInteger(value: unknown): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isReal(value: unknown): value is Real {
  return typeof value === 'number' || value instanceof Flonum || typeof value === 'bigint' || value instanceof Ratio;
}

export function isNumber(value: unknown): value is Numeric {
  return isReal(value) || value instanceof Complex;
}

/** Each part of a complex number has its own exactness; the whole is exact when both are. */
export function isExact(z: Numeric): boolean {
  return z instanceof Complex ? isExact(z.real) && isExact(z.imaginary) : !(z instanceof Flonum);
}

/** True of `2.0` as well as of `2`. */
export function isInteger(value: Value): boolean {
  return isExactInteger(value) || (value instanceof Flonum && Number.isInteger(value.value));
}

export function isFiniteReal(value: Value): boolean {
  return value instanceof Flonum ? Number.isFinite(value.value) : isReal(value);
}

export function isNotANumber(x: Real): boolean {
  return x instanceof Flonum && Number.isNaN(x.value);
}

export function expectNumber(value: Value): Numeric {
  return isNumber(value) ? value : wrongType('Number', value);
}

export function expectReal(value: Value): Real {
  return isReal(value) ? value : wrongType(value instanceof Complex ? 'Real' : 'Number', value);
}

export function expectExactInteger(value: Value): Integer {
  return isExactInteger(value) ? value : wrongType('Integer', value);
}

/** An exact integer that is not negative; `who` names the procedure in the error. */
export function expectNatural(who: string, value: Value): Integer {
  const integer = expectExactInteger(value);
  return integer < 0 ? fail('range', `${who}: expected a non-negative integer`, value) : integer;
}

export function realPart(z: Numeric): Real {
  return z instanceof Complex ? z.real : z;
}

export function imaginaryPart(z: Numeric): Real {
  return z instanceof Complex ? z.imaginary : 0;
}

export function rectangular(real: Real, imaginary: Real): Numeric {
  return imaginary === 0 ? real : new Complex(real, imaginary);
}

export function inexactComplex(real: number, imaginary: number): Complex {
  return new Complex(new Flonum(real), new Flonum(imaginary));
}

export const expectBig = (value: Value): bigint => BigInt(expectExactInteger(value));
