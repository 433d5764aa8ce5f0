// Arithmetic, comparison, integer division and rounding.

import { type Inline, type Primitive, primitive, variadic } from '../../../machine/primitive.ts';
import { wrongType } from '../../../values/errors.ts';
import { multiply } from '../../../values/numbers/arithmetic.ts';
import { absolute, compare, numberEquals } from '../../../values/numbers/compare.ts';
import {
  divideIntegers,
  FLOAT_ROUNDINGS,
  integerValue,
  modulo,
  quotient,
  ROUNDINGS,
  rationalize,
  remainder,
  roundReal,
} from '../../../values/numbers/division.ts';
import { toRational, withExactnessOf } from '../../../values/numbers/exactness.ts';
import { gcd, normalize } from '../../../values/numbers/integers.ts';
import { expectNumber, expectReal, isFiniteReal, isNotANumber, type Rational } from '../../../values/numbers/kinds.ts';
import { denominatorOf, numeratorOf } from '../../../values/numbers/rationals.ts';
import { minus, Operand, opposite, order, over, plus, times } from '../../../values/operand.ts';
import { MultipleValues, type Real, type Value } from '../../../values/value.ts';
import { folding } from './folding.ts';
import {
  INLINE_ABS,
  INLINE_DIVIDE,
  INLINE_MODULO,
  INLINE_NEGATE,
  INLINE_QUOTIENT,
  INLINE_REMAINDER,
  INLINE_SQUARE,
  inlineArithmetic,
  inlineComparison,
  inlineExtreme,
  inlineRounding,
} from './inline.ts';

/** Every neighbouring pair is compared, so an argument of the wrong type is noticed even after a false one. */
function comparison(name: string, holds: (a: Value, b: Value) => boolean, inline: Inline[]): Primitive {
  const run = (args: Value[]): boolean => {
    if (args.length === 1) holds(args[0], args[0]);
    let result = true;
    for (let index = 1; index < args.length; index++) result = holds(args[index - 1], args[index]) && result;
    return result;
  };
  return variadic(name, 1, run, { binary: holds, inline });
}

/** `direction` is 1 for the greater and -1 for the lesser. A NaN wins. */
function extreme(direction: number, a: Value, b: Value): Real {
  const keepsFirst = compare(a, b) * direction >= 0 || isNotANumber(a as Real);
  return withExactnessOf((keepsFirst ? a : b) as Real, a, b);
}

function greatestCommonDivisor(a: Value, b: Value): Real {
  return withExactnessOf(gcd(integerValue(a), integerValue(b)), a, b);
}

function leastCommonMultiple(a: Value, b: Value): Real {
  const x = integerValue(a);
  const y = integerValue(b);
  return withExactnessOf(x === 0 || y === 0 ? 0 : absolute(multiply(quotient(x, gcd(x, y)), y)), a, b);
}

function fractionPart(name: string, partOf: (x: Rational) => bigint): Primitive {
  return primitive(name, 1, (value) => {
    const x = expectReal(value);
    return isFiniteReal(x) ? withExactnessOf(normalize(partOf(toRational(x))), x) : wrongType('Rational', x);
  });
}

export const arithmeticPrimitives: Primitive[] = [
  folding('+', plus, {
    none: 0,
    one: (z) => (z instanceof Operand ? z : expectNumber(z)),
    inline: inlineArithmetic('+'),
    arithmetic: 'sum',
  }),
  folding('*', times, { none: 1, inline: inlineArithmetic('*'), arithmetic: 'product' }),
  folding('-', minus, { one: opposite, inline: [...inlineArithmetic('-'), INLINE_NEGATE] }),
  folding('/', over, { one: (z) => over(1, z), inline: [INLINE_DIVIDE] }),
  folding('max', (a, b) => extreme(1, a, b), { one: expectReal, inline: [inlineExtreme('>=')], chooses: true }),
  folding('min', (a, b) => extreme(-1, a, b), { one: expectReal, inline: [inlineExtreme('<=')], chooses: true }),
  folding('gcd', greatestCommonDivisor, { none: 0 }),
  folding('lcm', leastCommonMultiple, { none: 1 }),

  comparison('=', numberEquals, inlineComparison('===')),
  comparison('<', (a, b) => order(a, b) < 0, inlineComparison('<')),
  comparison('>', (a, b) => order(a, b) > 0, inlineComparison('>')),
  comparison('<=', (a, b) => order(a, b) <= 0, inlineComparison('<=')),
  comparison('>=', (a, b) => order(a, b) >= 0, inlineComparison('>=')),

  primitive('abs', 1, (x) => absolute(expectReal(x)), { inline: [INLINE_ABS] }),
  primitive('square', 1, (z) => multiply(z, z), { inline: [INLINE_SQUARE] }),
  primitive('quotient', 2, quotient, { inline: [INLINE_QUOTIENT] }),
  primitive('remainder', 2, remainder, { inline: [INLINE_REMAINDER], arithmetic: 'remainder' }),
  primitive('modulo', 2, modulo, { inline: [INLINE_MODULO], arithmetic: 'remainder' }),
  ...ROUNDINGS.flatMap((rounding) => [
    primitive(`${rounding}/`, 2, (a, b) => new MultipleValues(divideIntegers(rounding, a, b))),
    primitive(`${rounding}-quotient`, 2, (a, b) => divideIntegers(rounding, a, b)[0]),
    primitive(`${rounding}-remainder`, 2, (a, b) => divideIntegers(rounding, a, b)[1]),
  ]),

  ...(['floor', 'ceiling', 'truncate', 'round'] as const).map((rounding) =>
    primitive(rounding, 1, (x) => roundReal(rounding, expectReal(x)), {
      inline: [inlineRounding(FLOAT_ROUNDINGS[rounding])],
    }),
  ),
  fractionPart('numerator', numeratorOf),
  fractionPart('denominator', denominatorOf),
  primitive('rationalize', 2, (x, tolerance) => rationalize(expectReal(x), expectReal(tolerance))),
];
