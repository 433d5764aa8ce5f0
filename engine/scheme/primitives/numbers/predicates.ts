// Questions about a number's type, exactness, sign and parity.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { numberEquals, sign } from '../../../values/numbers/compare.ts';
import { isOdd } from '../../../values/numbers/division.ts';
import {
  expectNumber,
  imaginaryPart,
  isExact,
  isExactInteger,
  isFiniteReal,
  isInteger,
  isNotANumber,
  isNumber,
  isReal,
  realPart,
} from '../../../values/numbers/kinds.ts';
import { Flonum, Ratio, type Real, type Value } from '../../../values/value.ts';
import { inlineParity, inlineSignTest } from './inline.ts';

function hasPart(value: Value, test: (part: Real) => boolean): boolean {
  const z = expectNumber(value);
  return test(realPart(z)) || test(imaginaryPart(z));
}

function holdingOfIntegers(name: string, holds: (value: Value) => boolean): Primitive {
  const cases = [{ value: "typeof $0 === 'number' || holds($0)" }];
  return primitive(name, 1, holds, { inline: [{ argumentCount: 1, cases, uses: { holds } }] });
}

export const predicatePrimitives: Primitive[] = [
  holdingOfIntegers('number?', isNumber),
  holdingOfIntegers('complex?', isNumber),
  holdingOfIntegers('real?', isReal),
  holdingOfIntegers('rational?', isFiniteReal),
  holdingOfIntegers('integer?', isInteger),
  holdingOfIntegers('exact-integer?', isExactInteger),
  primitive('fixnum?', 1, (value) => typeof value === 'number'),
  primitive('bignum?', 1, (value) => typeof value === 'bigint'),
  primitive('flonum?', 1, (value) => value instanceof Flonum),
  primitive('ratio?', 1, (value) => value instanceof Ratio),

  primitive('exact?', 1, (z) => isExact(expectNumber(z))),
  primitive('inexact?', 1, (z) => !isExact(expectNumber(z))),
  primitive('finite?', 1, (z) => !hasPart(z, (part) => !isFiniteReal(part))),
  primitive('infinite?', 1, (z) => hasPart(z, (part) => !isFiniteReal(part) && !isNotANumber(part))),
  primitive('nan?', 1, (z) => hasPart(z, isNotANumber)),

  primitive('zero?', 1, (z) => numberEquals(z, 0), { inline: [inlineSignTest('===')] }),
  primitive('positive?', 1, (x) => sign(x) > 0, { inline: [inlineSignTest('>')] }),
  primitive('negative?', 1, (x) => sign(x) < 0, { inline: [inlineSignTest('<')] }),
  primitive('odd?', 1, isOdd, { inline: [inlineParity(1)] }),
  primitive('even?', 1, (n) => !isOdd(n), { inline: [inlineParity(0)] }),
];
