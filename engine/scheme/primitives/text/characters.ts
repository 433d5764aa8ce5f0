// Characters, with the classes and case mappings of Unicode.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectSmallInteger, fail } from '../../../values/errors.ts';
import { Char, type Value } from '../../../values/value.ts';
import { chained, expectChar, inlined, ORDERINGS, predicate } from '../arguments.ts';

const DIGIT = /\p{Nd}/u;
const DOTTED_CAPITAL_I = 0x130;
const DOTLESS_SMALL_I = 0x131;

/** A character whose capital is several characters, such as ß, stays as it is. */
function upcase(char: Char): Char {
  if (char.code < 128) return char.code >= 97 && char.code <= 122 ? Char.of(char.code - 32) : char;
  const [first, second] = char.text.toUpperCase();
  return second === undefined ? Char.of(first.codePointAt(0) as number) : char;
}

function downcase(char: Char): Char {
  if (char.code < 128) return char.code >= 65 && char.code <= 90 ? Char.of(char.code + 32) : char;
  return Char.of(char.text.toLowerCase().codePointAt(0) as number);
}

function foldcase(char: Char): Char {
  return char.code === DOTTED_CAPITAL_I || char.code === DOTLESS_SMALL_I ? char : downcase(upcase(char));
}

/** Unicode keeps each script's digits together, from zero to nine. */
function digitValue({ code }: Char): Value {
  if (code < 128) return code >= 48 && code <= 57 && code - 48;
  let run = 0;
  while (DIGIT.test(String.fromCodePoint(code - run))) run++;
  return run > 0 && (run - 1) % 10;
}

function integerToChar(value: Value): Char {
  const code = expectSmallInteger(value);
  const isScalar = code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isScalar ? Char.of(code) : fail('range', 'integer->char: not a Unicode scalar value', value);
}

function characterClass(name: string, members: RegExp): Primitive {
  return predicate(name, (char) => members.test(expectChar(char).text));
}

const codeOf = (char: Value) => expectChar(char).code;
const foldedCodeOf = (char: Value) => foldcase(expectChar(char)).code;

export const characterPrimitives: Primitive[] = [
  predicate('char?', (value) => value instanceof Char, '($0 instanceof Char)'),
  primitive('char->integer', 1, codeOf, { inline: [inlined(1, '$0.code', '$0 instanceof Char')] }),
  primitive('integer->char', 1, integerToChar),
  ...ORDERINGS.flatMap(([ending, operator, holds]) => [
    chained(`char${ending}`, codeOf, (a, b) => holds(a - b), [
      inlined(2, `($0.code ${operator} $1.code)`, '$0 instanceof Char && $1 instanceof Char'),
    ]),
    chained(`char-ci${ending}`, foldedCodeOf, (a, b) => holds(a - b)),
  ]),
  characterClass('char-alphabetic?', /\p{Alphabetic}/u),
  characterClass('char-numeric?', DIGIT),
  characterClass('char-whitespace?', /\p{White_Space}/u),
  characterClass('char-upper-case?', /\p{Uppercase}/u),
  characterClass('char-lower-case?', /\p{Lowercase}/u),
  primitive('char-upcase', 1, (char) => upcase(expectChar(char))),
  primitive('char-downcase', 1, (char) => downcase(expectChar(char))),
  primitive('char-foldcase', 1, (char) => foldcase(expectChar(char))),
  primitive('digit-value', 1, (char) => digitValue(expectChar(char))),
];
