// Powers, roots, logarithms, trigonometry, and the parts of complex numbers.

import { type Primitive, primitive, type Traits } from '../../../machine/primitive.ts';
import { integerSqrt, normalize } from '../../../values/numbers/integers.ts';
import {
  expectNatural,
  expectNumber,
  expectReal,
  imaginaryPart,
  realPart,
  rectangular,
} from '../../../values/numbers/kinds.ts';
import { angle, arctangent2, magnitude, polar, sqrt } from '../../../values/numbers/roots.ts';
import { acos, asin, atan, cos, exp, log, logInBase, sin, tan } from '../../../values/numbers/transcendental.ts';
import { toThe } from '../../../values/operand.ts';
import { Flonum, MultipleValues, type Numeric, type Value } from '../../../values/value.ts';
import { INLINE_SQRT } from './inline.ts';

function numeric(name: string, compute: (z: Numeric) => Numeric, traits?: Traits): Primitive {
  return primitive(name, 1, (z) => compute(expectNumber(z)), traits);
}

function exactIntegerSqrt(value: Value): Value {
  const n = BigInt(expectNatural('exact-integer-sqrt', value));
  const root = integerSqrt(n);
  return new MultipleValues([normalize(root), normalize(n - root * root)]);
}

export const functionPrimitives: Primitive[] = [
  primitive('expt', 2, toThe),
  numeric('sqrt', sqrt, { inline: [INLINE_SQRT] }),
  primitive('exact-integer-sqrt', 1, exactIntegerSqrt),

  numeric('exp', exp),
  numeric('ln', log),
  primitive('log', [1, 2], (z, base) =>
    base === undefined ? log(expectNumber(z)) : logInBase(expectNumber(z), expectNumber(base)),
  ),
  numeric('sin', sin),
  numeric('cos', cos),
  numeric('tan', tan),
  numeric('asin', asin),
  numeric('acos', acos),
  primitive('atan', [1, 2], (y, x) =>
    x === undefined ? atan(expectNumber(y)) : new Flonum(arctangent2(expectReal(y), expectReal(x))),
  ),

  primitive('make-rectangular', 2, (real, imaginary) => rectangular(expectReal(real), expectReal(imaginary))),
  primitive('make-polar', 2, (size, direction) => polar(expectReal(size), expectReal(direction))),
  numeric('real-part', realPart),
  numeric('imag-part', imaginaryPart),
  numeric('magnitude', magnitude),
  numeric('angle', angle),
];
