// The string procedures of chibi-scheme that take no procedure; the rest are in lib/strings.scm. A cursor is an index.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectList, expectString } from '../../../values/errors.ts';
import { Str } from '../../../values/str.ts';
import { listOf, MultipleValues, type Value } from '../../../values/value.ts';
import { expectBetween, expectChar, predicate } from '../arguments.ts';
import { joinTexts, stringPart, textOf } from './strings.ts';

function contains(string: Value, part: Value, start: Value = 0): Value {
  const whole = expectString(string);
  const from = expectBetween('string-contains', start, 0, whole.length);
  const text = stringPart('string-contains', string, from);
  const unit = text.indexOf(textOf(part));
  if (unit < 0) return false;
  return from + (whole.length === whole.text.length ? unit : new Str(text.slice(0, unit)).length);
}

function mismatch(first: Value, second: Value): Value {
  const [a, b] = [first, second].map(expectString);
  let at = 0;
  while (at < a.length && at < b.length && a.codeAt(at) === b.codeAt(at)) at++;
  return new MultipleValues([at, at]);
}

function joiner(name: string): Primitive {
  return primitive(name, [1, 2], (strings, separator) =>
    joinTexts(name, expectList(strings).map(textOf), separator === undefined ? '' : textOf(separator)),
  );
}

function cursorConversion(name: string): Primitive {
  return primitive(name, 2, (string, cursor) => expectBetween(name, cursor, 0, expectString(string).length));
}

function splitAt(string: Value, separator: Value): Value {
  const pieces = textOf(string).split(expectChar(separator).text);
  return listOf(pieces.map((piece) => new Str(piece)));
}

export const stringLibraryPrimitives: Primitive[] = [
  predicate('string-null?', (string) => textOf(string) === ''),
  primitive('string-prefix?', 2, (prefix, string) => textOf(string).startsWith(textOf(prefix))),
  primitive('string-suffix?', 2, (suffix, string) => textOf(string).endsWith(textOf(suffix))),
  primitive('string-contains', [2, 3], contains),
  primitive('string-mismatch', 2, mismatch),
  joiner('string-join'),
  joiner('string-concatenate'),
  primitive('%string-split', 2, splitAt),
  primitive(
    'string-upcase-ascii',
    1,
    (string) => new Str(textOf(string).replace(/[a-z]+/g, (run) => run.toUpperCase())),
  ),
  primitive(
    'string-downcase-ascii',
    1,
    (string) => new Str(textOf(string).replace(/[A-Z]+/g, (run) => run.toLowerCase())),
  ),
  cursorConversion('string-cursor->index'),
  cursorConversion('string-index->cursor'),
];
