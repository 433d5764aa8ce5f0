// The string procedures of R7RS that take no procedure. Indices count code points.

import { type Primitive, primitive, variadic } from '../../../machine/primitive.ts';
import { LIMITS } from '../../../source/limits.ts';
import { expectList, expectString, fail } from '../../../values/errors.ts';
import { Str } from '../../../values/str.ts';
import { downcaseText, foldText, upcaseText } from '../../../values/unicode/index.ts';
import { Char, listOf, type Value, VOID } from '../../../values/value.ts';
import {
  chained,
  expectChar,
  expectIndex,
  expectRange,
  expectRoom,
  expectSize,
  inlined,
  ORDERINGS,
  predicate,
} from '../arguments.ts';
import { vectorPart } from '../vectors.ts';

const IS_STRING = '($0 instanceof Str)';
const IS_ELEMENT = `${IS_STRING} && typeof $1 === 'number' && $1 >= 0 && $1 < $0.length`;

export const textOf = (string: Value): string => expectString(string).text;

export function stringPart(who: string, value: Value, start?: Value, end?: Value): string {
  const string = expectString(value);
  return start === undefined ? string.text : string.slice(...expectRange(who, string.length, start, end));
}

export function stringRef(value: Value, index: Value): Char {
  const string = expectString(value);
  return Char.of(string.codeAt(expectIndex('string-ref', index, string.length)));
}

/** Orders by code point. JavaScript's `<` compares UTF-16 units, which puts U+10000 before U+E000. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return (a.codePointAt(at) as number) - (b.codePointAt(at) as number);
  }
  return a.length - b.length;
}

export function joinTexts(who: string, texts: string[], separator = ''): Str {
  const size = texts.reduce((sum, text) => sum + text.length, separator.length * Math.max(0, texts.length - 1));
  expectSize(who, size, LIMITS.sequenceLength);
  return new Str(texts.join(separator));
}

/** `+` leaves the copying to V8, which puts it off until the text is looked at. */
function appendText(text: string, string: Value): string {
  const addition = textOf(string);
  expectSize('string-append', text.length + addition.length, LIMITS.sequenceLength);
  return text + addition;
}

function expectMutable(who: string, value: Value): Str {
  const string = expectString(value);
  return string.immutable ? fail('type', `${who}: the string is immutable`, value) : string;
}

function stringOfChars(chars: Value[]): Str {
  let text = '';
  for (const char of chars) text += expectChar(char).text;
  return new Str(text);
}

function charsOf(who: string, value: Value, start?: Value, end?: Value): Char[] {
  const string = expectString(value);
  const [from, to] = expectRange(who, string.length, start, end);
  const chars = new Array<Char>(expectSize(who, to - from, LIMITS.vectorLength));
  for (let at = from; at < to; at++) chars[at - from] = Char.of(string.codeAt(at));
  return chars;
}

function copyInto(target: Value, at: Value, source: Value, start?: Value, end?: Value): Value {
  const destination = expectMutable('string-copy!', target);
  const part = new Str(stringPart('string-copy!', source, start, end));
  const offset = expectRoom('string-copy!', at, part.length, destination.length);
  for (let index = 0; index < part.length; index++) destination.setCodeAt(offset + index, part.codeAt(index));
  return VOID;
}

function fill(value: Value, char: Value, start?: Value, end?: Value): Value {
  const string = expectMutable('string-fill!', value);
  const { code } = expectChar(char);
  const [from, to] = expectRange('string-fill!', string.length, start, end);
  for (let at = from; at < to; at++) string.setCodeAt(at, code);
  return VOID;
}

const foldedTextOf = (string: Value) => foldText(textOf(string));

export const stringPrimitives: Primitive[] = [
  predicate('string?', (value) => value instanceof Str, IS_STRING),
  variadic('string', 0, stringOfChars),
  primitive(
    'make-string',
    [1, 2],
    (size, char = Char.of(32)) =>
      new Str(expectChar(char).text.repeat(expectSize('make-string', size, LIMITS.sequenceLength))),
  ),
  primitive('string-length', 1, (string) => expectString(string).length, {
    inline: [inlined(1, '$0.length', IS_STRING)],
  }),
  primitive('string-ref', 2, stringRef, { inline: [inlined(2, 'Char.of($0.codeAt($1))', IS_ELEMENT)] }),
  primitive(
    'string-set!',
    3,
    (value, index, char) => {
      const string = expectMutable('string-set!', value);
      string.setCodeAt(expectIndex('string-set!', index, string.length), expectChar(char).code);
      return VOID;
    },
    {
      inline: [inlined(3, '($0.setCodeAt($1, $2.code), VOID)', `${IS_ELEMENT} && !$0.immutable && $2 instanceof Char`)],
    },
  ),
  chained('string=?', textOf, (a, b) => a === b, [inlined(2, '$0.equals($1)', `${IS_STRING} && $1 instanceof Str`)]),
  ...ORDERINGS.slice(1).map(([ending, , holds]) =>
    chained(`string${ending}`, textOf, (a, b) => holds(compareText(a, b))),
  ),
  ...ORDERINGS.map(([ending, , holds]) =>
    chained(`string-ci${ending}`, foldedTextOf, (a, b) => holds(compareText(a, b))),
  ),
  primitive('string-upcase', 1, (string) => new Str(upcaseText(textOf(string)))),
  primitive('string-downcase', 1, (string) => new Str(downcaseText(textOf(string)))),
  primitive('string-foldcase', 1, (string) => new Str(foldedTextOf(string))),
  primitive('substring', [2, 3], (string, start, end) => new Str(stringPart('substring', string, start, end))),
  primitive('string-copy', [1, 3], (string, start, end) => new Str(stringPart('string-copy', string, start, end))),
  variadic('string-append', 0, (strings) => new Str(strings.reduce(appendText, '')), {
    binary: (a, b) => new Str(appendText(textOf(a), b)),
  }),
  primitive('string->list', [1, 3], (string, start, end) => listOf(charsOf('string->list', string, start, end))),
  primitive('list->string', 1, (list) => stringOfChars(expectList(list))),
  primitive('string->vector', [1, 3], (string, start, end) => charsOf('string->vector', string, start, end)),
  primitive('vector->string', [1, 3], (vector, start, end) =>
    stringOfChars(vectorPart('vector->string', vector, start, end)),
  ),
  primitive('string-copy!', [3, 5], copyInto),
  primitive('string-fill!', [2, 4], fill),
];
