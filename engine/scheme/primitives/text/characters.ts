// Characters, with the classes and case mappings of Unicode.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectSmallInteger, fail } from '../../../values/errors.ts';
import * as unicode from '../../../values/unicode/index.ts';
import { Char, type Value } from '../../../values/value.ts';
import { chained, expectChar, inlined, ORDERINGS, predicate } from '../arguments.ts';

const WHITESPACE = /\p{White_Space}/u;

function upcase(char: Char): Char {
  if (char.code < 128) return char.code >= 97 && char.code <= 122 ? Char.of(char.code - 32) : char;
  return Char.of(unicode.upcaseCode(char.code));
}

function downcase(char: Char): Char {
  if (char.code < 128) return char.code >= 65 && char.code <= 90 ? Char.of(char.code + 32) : char;
  return Char.of(unicode.downcaseCode(char.code));
}

function foldcase(char: Char): Char {
  return char.code < 128 ? downcase(char) : Char.of(unicode.foldCode(char.code));
}

/** Unicode keeps each script's digits together, from zero to nine. */
function digitValue({ code }: Char): Value {
  if (code < 128) return code >= 48 && code <= 57 && code - 48;
  let run = 0;
  while (unicode.isDigit(code - run)) run++;
  return run > 0 && (run - 1) % 10;
}

function integerToChar(value: Value): Char {
  const code = expectSmallInteger(value);
  const isScalar = code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isScalar ? Char.of(code) : fail('range', 'integer->char: not a Unicode scalar value', value);
}

function isWhitespace(code: number): boolean {
  return code < 128 ? code === 32 || (code >= 9 && code <= 13) : WHITESPACE.test(String.fromCodePoint(code));
}

function characterClass(name: string, has: (code: number) => boolean): Primitive {
  const cases = [{ test: '$0 instanceof Char', value: 'has($0.code)' }];
  return primitive(name, 1, (char) => has(expectChar(char).code), {
    inline: [{ argumentCount: 1, cases, uses: { has } }],
  });
}

const codeOf = (char: Value) => expectChar(char).code;
const foldedCodeOf = (char: Value) => foldcase(expectChar(char)).code;

export const characterPrimitives: Primitive[] = [
  predicate('char?', (value) => value instanceof Char, '($0 instanceof Char)'),
  primitive('char->integer', 1, codeOf, { inline: [inlined(1, '$0.code', '$0 instanceof Char')] }),
  primitive('integer->char', 1, integerToChar, {
    inline: [inlined(1, 'Char.of($0)', "typeof $0 === 'number' && $0 >= 0 && $0 < 0xd800")],
  }),
  ...ORDERINGS.flatMap(([ending, operator, holds]) => [
    chained(`char${ending}`, codeOf, (a, b) => holds(a - b), [
      inlined(2, `($0.code ${operator} $1.code)`, '$0 instanceof Char && $1 instanceof Char'),
    ]),
    chained(`char-ci${ending}`, foldedCodeOf, (a, b) => holds(a - b)),
  ]),
  characterClass('char-alphabetic?', unicode.isAlphabetic),
  characterClass('char-numeric?', unicode.isDigit),
  characterClass('char-whitespace?', isWhitespace),
  characterClass('char-upper-case?', unicode.isUppercase),
  characterClass('char-lower-case?', unicode.isLowercase),
  primitive('char-upcase', 1, (char) => upcase(expectChar(char))),
  primitive('char-downcase', 1, (char) => downcase(expectChar(char))),
  primitive('char-foldcase', 1, (char) => foldcase(expectChar(char))),
  primitive('digit-value', 1, (char) => digitValue(expectChar(char))),
];
