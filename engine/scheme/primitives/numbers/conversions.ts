// Numbers to and from the other exactness, text, hexadecimal strings and big-endian bytes.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { LIMITS } from '../../../source/limits.ts';
import { expectBytevector, expectSmallInteger, expectString, fail } from '../../../values/errors.ts';
import { toExact, toInexact } from '../../../values/numbers/exactness.ts';
import { formatNumber } from '../../../values/numbers/format.ts';
import { checkBits, normalize } from '../../../values/numbers/integers.ts';
import { expectNatural, expectNumber, isExactInteger } from '../../../values/numbers/kinds.ts';
import { parseNumber } from '../../../values/numbers/parse.ts';
import { Str } from '../../../values/str.ts';
import type { Value } from '../../../values/value.ts';

function expectRadix(who: string, value: Value): number {
  const radix = expectSmallInteger(value);
  return radix >= 2 && radix <= 36 ? radix : fail('range', `${who}: the radix must be from 2 to 36`, radix);
}

const inWholeBytes = (digits: string): string => (digits.length % 2 === 0 ? digits : `0${digits}`);

const hexOfInteger = (who: string, value: Value): string => inWholeBytes(expectNatural(who, value).toString(16));

const bytesOfHex = (digits: string): Uint8Array => new Uint8Array(Buffer.from(digits, 'hex'));

function hexOfBytes(value: Value): string {
  const bytes = expectBytevector(value);
  if (bytes.length * 2 > LIMITS.sequenceLength) fail('limit', 'bytevector too long to convert', bytes.length);
  return Buffer.from(bytes).toString('hex');
}

export const conversionPrimitives: Primitive[] = [
  ...['exact', 'inexact->exact'].map((name) => primitive(name, 1, (z) => toExact(expectNumber(z)))),
  ...['inexact', 'exact->inexact'].map((name) => primitive(name, 1, (z) => toInexact(expectNumber(z)))),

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

  primitive('integer->hex-string', 1, (n) => new Str(hexOfInteger('integer->hex-string', n))),
  primitive('hex-string->integer', 1, (text) => {
    const n = parseNumber(expectString(text).text, 16);
    return isExactInteger(n) && n;
  }),
  primitive('bytevector->hex-string', 1, (bytes) => new Str(hexOfBytes(bytes))),
  primitive('hex-string->bytevector', 1, (value) => {
    const { text } = expectString(value);
    if (/[^\da-f]/i.test(text)) fail('range', 'hex-string->bytevector: not hexadecimal digits', value);
    return bytesOfHex(inWholeBytes(text));
  }),
  primitive('integer->bytevector', 1, (n) => bytesOfHex(hexOfInteger('integer->bytevector', n))),
  primitive('bytevector->integer', 1, (bytes) => {
    checkBits(expectBytevector(bytes).length * 8);
    return normalize(BigInt(`0x0${hexOfBytes(bytes)}`));
  }),
];
