// `@stdlib/strings`.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { trim } from '../runtime/string-methods.ts';
import { refuse } from '../runtime/support.ts';
import { HemlockArray } from '../values/containers.ts';
import { checkLength } from '../values/text.ts';
import { exportsOf } from './exports.ts';

const stringFor = (name: string, value: Value): Str =>
  value instanceof Str ? value : refuse(`${name}() requires string argument`);
const stringsOf = (texts: string[]): Value => new HemlockArray(texts.map((text) => new Str(text)));

/** `share` is the part of the padding that goes on the left. */
function padder(name: string, share: number): Primitive {
  return primitive(name, [2, 3], (value, width, fill = new Str(' ')) => {
    const string = stringFor(name, value);
    if (typeof width !== 'number') refuse(`${name}() width must be i32`);
    if (!(fill instanceof Str)) refuse(`${name}() fill must be string`);
    if (fill.length !== 1) refuse(`${name}() fill must be single character`);
    checkLength(width);
    const missing = Math.max(width - string.length, 0);
    const left = Math.floor(missing * share);
    return new Str(fill.text.repeat(left) + string.text + fill.text.repeat(missing - left));
  });
}

function ofText(name: string, compute: (text: string) => Value): Primitive {
  return primitive(name, 1, (value) => compute(stringFor(name, value).text));
}

export const stringsModule = exportsOf(
  padder('pad_left', 1),
  padder('pad_right', 0),
  padder('center', 0.5),
  ofText('is_alpha', (text) => /^[A-Za-z]+$/.test(text)),
  ofText('is_digit', (text) => /^[0-9]+$/.test(text)),
  ofText('is_alnum', (text) => /^[A-Za-z0-9]+$/.test(text)),
  ofText('is_whitespace', (text) => /^[ \t\r\n]+$/.test(text)),
  ofText('reverse', (text) => new Str([...text].reverse().join(''))),
  ofText('lines', (text) => stringsOf(text.split('\n'))),
  ofText('words', (text) =>
    stringsOf(
      text
        .split(' ')
        .map(trim)
        .filter((word) => word !== ''),
    ),
  ),
);
