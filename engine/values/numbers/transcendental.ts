// Exponentials, logarithms and trigonometry over the complex plane, with the branch cuts of R7RS. Results are inexact.

import { fail } from '../errors.ts';
import * as floats from '../floats/index.ts';
import { Complex, Flonum, type Numeric, type Real } from '../value.ts';
import { add, divide, multiply, negate, subtract } from './arithmetic.ts';
import { absolute, sign } from './compare.ts';
import { isBeyondFloats, splitExponent, toFloat } from './exactness.ts';
import { imaginaryPart, inexactComplex, isExact, realPart } from './kinds.ts';
import { arctangent2, magnitude, polar, sqrt } from './roots.ts';

/** Beyond this the hyperbolic tangent is 1 to the last bit. */
const TANH_SATURATES = 20;

function partsOf(z: Numeric): [real: number, imaginary: number] {
  return [toFloat(realPart(z)), toFloat(imaginaryPart(z))];
}

/** A logarithm of a number that is not negative, even one too large or too small to be a float. */
export function realLog(x: Real, floatLog: (x: number) => number = floats.log): number {
  if (!isBeyondFloats(x)) return floatLog(toFloat(x));
  const { mantissa, exponent } = splitExponent(x);
  return floatLog(mantissa) + exponent * floatLog(2);
}

export function exp(z: Numeric): Numeric {
  const size = new Flonum(floats.exp(toFloat(realPart(z))));
  return polar(size, imaginaryPart(z));
}

export function log(z: Numeric): Numeric {
  if (!(z instanceof Complex))
    return sign(z) < 0 ? inexactComplex(realLog(absolute(z)), Math.PI) : new Flonum(realLog(z));
  const direction = arctangent2(z.imaginary, z.real);
  if (!isExact(z)) return inexactComplex(realLog(magnitude(z)), direction);
  return inexactComplex(realLog(add(multiply(z.real, z.real), multiply(z.imaginary, z.imaginary))) / 2, direction);
}

export function logInBase(z: Numeric, base: Numeric): Numeric {
  // A quotient of logarithms misses whole answers, such as 3 for 1000 in base 10.
  if ((base === 2 || base === 10) && !(z instanceof Complex) && sign(z) > 0) {
    return new Flonum(realLog(z, base === 2 ? floats.log2 : floats.log10));
  }
  return divide(log(z), log(base));
}

export function sin(z: Numeric): Numeric {
  if (!(z instanceof Complex)) return new Flonum(floats.sin(toFloat(z)));
  const [x, y] = partsOf(z);
  return inexactComplex(floats.sin(x) * floats.cosh(y), floats.cos(x) * floats.sinh(y));
}

export function cos(z: Numeric): Numeric {
  if (!(z instanceof Complex)) return new Flonum(floats.cos(toFloat(z)));
  const [x, y] = partsOf(z);
  return inexactComplex(floats.cos(x) * floats.cosh(y), -floats.sin(x) * floats.sinh(y));
}

export function tan(z: Numeric): Numeric {
  if (!(z instanceof Complex)) return new Flonum(floats.tan(toFloat(z)));
  const [x, y] = partsOf(z);
  const scale = floats.pow(floats.cos(x), 2) + floats.pow(floats.sinh(y), 2);
  const imaginary = Math.abs(y) > TANH_SATURATES ? Math.sign(y) : (floats.sinh(y) * floats.cosh(y)) / scale;
  return inexactComplex((floats.sin(x) * floats.cos(x)) / scale, imaginary);
}

function hasRealArcsine(z: Numeric): boolean {
  return !(z instanceof Complex || Math.abs(toFloat(z)) > 1);
}

// Kahan's formulas, in terms of the roots of 1 - z and 1 + z, are accurate near the branch points.

export function asin(z: Numeric): Numeric {
  if (hasRealArcsine(z)) return new Flonum(floats.asin(toFloat(z)));
  const [a, b] = partsOf(sqrt(subtract(1, z)));
  const [c, d] = partsOf(sqrt(add(1, z)));
  return inexactComplex(floats.atan2(toFloat(realPart(z)), a * c - b * d), floats.asinh(a * d - b * c));
}

export function acos(z: Numeric): Numeric {
  if (hasRealArcsine(z)) return new Flonum(floats.acos(toFloat(z)));
  const [a, b] = partsOf(sqrt(subtract(1, z)));
  const [c, d] = partsOf(sqrt(add(1, z)));
  return inexactComplex(2 * floats.atan2(a, c), floats.asinh(b * c - a * d));
}

export function atan(z: Numeric): Numeric {
  if (!(z instanceof Complex)) return new Flonum(floats.atan(toFloat(z)));
  if (z.real === 0 && absolute(z.imaginary) === 1) fail('range', 'atan: undefined for this number', z);
  const rotated = z.real === 0 ? negate(z.imaginary) : new Complex(negate(z.imaginary), z.real);
  const [a, b] = partsOf(log(add(1, rotated)));
  const [c, d] = partsOf(log(subtract(1, rotated)));
  return inexactComplex((b - d) / 2, (c - a) / 2);
}
