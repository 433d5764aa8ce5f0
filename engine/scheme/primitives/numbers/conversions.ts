// Numbers to and from the other exactness, and text.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectSmallInteger, expectString, fail } from '../../../values/errors.ts';
import { toExact, toInexact } from '../../../values/numbers/exactness.ts';
import { formatNumber } from '../../../values/numbers/format.ts';
import { expectNumber } from '../../../values/numbers/kinds.ts';
import { parseNumber } from '../../../values/numbers/parse.ts';
import { Str } from '../../../values/str.ts';
import type { Value } from '../../../values/value.ts';
import { INLINE_EXACT, INLINE_INEXACT } from './inline.ts';

function expectRadix(who: string, value: Value): number {
  const radix = expectSmallInteger(value);
  return radix >= 2 && radix <= 36 ? radix : fail('range', `${who}: the radix must be from 2 to 36`, radix);
}

export const conversionPrimitives: Primitive[] = [
  ...['exact', 'inexact->exact'].map((name) =>
    primitive(name, 1, (z) => toExact(expectNumber(z)), { inline: [INLINE_EXACT] }),
  ),
  ...['inexact', 'exact->inexact'].map((name) =>
    primitive(name, 1, (z) => toInexact(expectNumber(z)), { inline: [INLINE_INEXACT] }),
  ),

  primitive(
    'number->string',
    [1, 2],
    (z, radix = 10) => new Str(formatNumber(expectNumber(z), expectRadix('number->string', radix))),
  ),
  primitive(
    'string->number',
    [1, 2],
    (text, radix = 10) => parseNumber(expectString(text).text, expectRadix('string->number', radix)) ?? false,
  ),
];
