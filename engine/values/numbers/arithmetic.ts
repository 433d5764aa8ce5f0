// The four operations over the whole tower. Small integers and floats are tried first; an inexact operand makes the
// result inexact.

import { Complex, Flonum, type Numeric, Ratio, type Real, type Value } from '../value.ts';
import { toFloat } from './exactness.ts';
import { boundedProduct, divideByZero, isSmall, normalize } from './integers.ts';
import {
  expectNumber,
  imaginaryPart,
  inexactComplex,
  isExact,
  isExactInteger,
  realPart,
  rectangular,
} from './kinds.ts';
import { addRationals, multiplyRationals, reciprocal, smallFraction } from './rationals.ts';

export function negate(z: Real): Real;
export function negate(z: Value): Numeric;
export function negate(value: Value): Numeric {
  if (typeof value === 'number') return 0 - value;
  if (value instanceof Flonum) return new Flonum(-value.value);
  if (value instanceof Ratio) return new Ratio(-value.numerator, value.denominator);
  const z = expectNumber(value);
  return z instanceof Complex ? new Complex(negate(z.real), negate(z.imaginary)) : -z;
}

export function add(a: Real, b: Real): Real;
export function add(a: Value, b: Value): Numeric;
export function add(a: Value, b: Value): Numeric {
  return typeof a === 'number' && typeof b === 'number' && isSmall(a + b) ? a + b : addAny(a, b);
}

/** Apart, so that V8 compiles the first case into each caller. */
function addAny(a: Value, b: Value): Numeric {
  if (a instanceof Flonum && b instanceof Flonum) return new Flonum(a.value + b.value);
  if (isExactInteger(a) && isExactInteger(b)) return normalize(BigInt(a) + BigInt(b));
  if (hasFloatParts(a) && hasFloatParts(b)) {
    return inexactComplex(a.real.value + b.real.value, a.imaginary.value + b.imaginary.value);
  }
  const x = expectNumber(a);
  const y = expectNumber(b);
  if (x instanceof Complex || y instanceof Complex) return addComplex(x, y);
  return x instanceof Flonum || y instanceof Flonum ? new Flonum(toFloat(x) + toFloat(y)) : addRationals(x, y);
}

export function subtract(a: Real, b: Real): Real;
export function subtract(a: Value, b: Value): Numeric;
export function subtract(a: Value, b: Value): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && isSmall(a - b)) return a - b;
  if (a instanceof Flonum && (b instanceof Flonum || typeof b === 'number')) return new Flonum(a.value - toFloat(b));
  if (isExactInteger(a) && isExactInteger(b)) return normalize(BigInt(a) - BigInt(b));
  return add(expectNumber(a), negate(b));
}

export function multiply(a: Real, b: Real): Real;
export function multiply(a: Value, b: Value): Numeric;
export function multiply(a: Value, b: Value): Numeric {
  // Adding zero turns -0 into 0.
  return typeof a === 'number' && typeof b === 'number' && isSmall(a * b) ? a * b + 0 : multiplyAny(a, b);
}

function multiplyAny(a: Value, b: Value): Numeric {
  if (typeof a === 'number' && typeof b === 'number') return BigInt(a) * BigInt(b);
  if (a instanceof Flonum && b instanceof Flonum) return new Flonum(a.value * b.value);
  if (isExactInteger(a) && isExactInteger(b)) return normalize(boundedProduct(BigInt(a), BigInt(b)));
  if (hasFloatParts(a) && hasFloatParts(b)) return multiplyFloatParts(a, b);
  const x = expectNumber(a);
  const y = expectNumber(b);
  if (x instanceof Complex) return multiplyComplex(x, y);
  if (y instanceof Complex) return multiplyComplex(y, x);
  return x instanceof Flonum || y instanceof Flonum ? new Flonum(toFloat(x) * toFloat(y)) : multiplyRationals(x, y);
}

/** Dividing by an exact zero raises, even when the dividend is a float. */
export function divide(a: Real, b: Real): Real;
export function divide(a: Value, b: Value): Numeric;
export function divide(a: Value, b: Value): Numeric {
  if (typeof a === 'number' && typeof b === 'number' && a % b === 0) return a / b + 0;
  if (a instanceof Flonum && b instanceof Flonum) return new Flonum(a.value / b.value);
  const x = expectNumber(a);
  const y = expectNumber(b);
  if (y === 0) divideByZero();
  if (typeof x === 'number' && typeof y === 'number') return smallFraction(x, y);
  if (y instanceof Complex) return divideByComplex(x, y);
  if (x instanceof Complex) return rectangular(divide(x.real, y), divide(x.imaginary, y));
  if (x instanceof Flonum || y instanceof Flonum) return new Flonum(toFloat(x) / toFloat(y));
  return multiplyRationals(x, reciprocal(y));
}

interface FloatComplex {
  readonly real: Flonum;
  readonly imaginary: Flonum;
}

const hasFloatParts = (z: Value): z is FloatComplex =>
  z?.constructor === Complex && (z as Complex).real instanceof Flonum && (z as Complex).imaginary instanceof Flonum;

function multiplyFloatParts(x: FloatComplex, y: FloatComplex): Complex {
  const { value: a } = x.real;
  const { value: b } = x.imaginary;
  const { value: c } = y.real;
  const { value: d } = y.imaginary;
  return inexactComplex(a * c - b * d, a * d + b * c);
}

function addComplex(x: Numeric, y: Numeric): Numeric {
  const real = add(realPart(x), realPart(y));
  // A real operand leaves the other's imaginary part alone, so a negative zero keeps its side of a branch cut.
  if (!(x instanceof Complex)) return rectangular(real, imaginaryPart(y));
  return rectangular(real, y instanceof Complex ? add(x.imaginary, y.imaginary) : x.imaginary);
}

function multiplyComplex({ real, imaginary }: Complex, factor: Numeric): Numeric {
  if (!(factor instanceof Complex)) return rectangular(multiply(real, factor), multiply(imaginary, factor));
  return rectangular(
    subtract(multiply(real, factor.real), multiply(imaginary, factor.imaginary)),
    add(multiply(real, factor.imaginary), multiply(imaginary, factor.real)),
  );
}

function divideByComplex(x: Numeric, y: Complex): Numeric {
  if (isExact(x) && isExact(y)) {
    const conjugate = new Complex(y.real, negate(y.imaginary));
    return divide(multiply(x, conjugate), multiply(y, conjugate));
  }
  // Smith's method avoids squaring the divisor's parts, which could overflow.
  const [a, b, c, d] = [realPart(x), imaginaryPart(x), y.real, y.imaginary].map(toFloat);
  if (c === 0 && d === 0) return inexactComplex(a / c, b / c);
  if (Math.abs(c) >= Math.abs(d)) {
    const slope = d / c;
    const scale = c + d * slope;
    return inexactComplex((a + b * slope) / scale, (b - a * slope) / scale);
  }
  const slope = c / d;
  const scale = c * slope + d;
  return inexactComplex((a * slope + b) / scale, (b * slope - a) / scale);
}
