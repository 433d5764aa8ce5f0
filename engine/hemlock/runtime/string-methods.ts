// The methods of strings. Positions count code points, except in the methods named for bytes.

import { encodeText } from '../../scheme/ports/utf8.ts';
import { Str } from '../../values/str.ts';
import { Char, type Value } from '../../values/value.ts';
import { giveBuffer } from '../memory/heap.ts';
import { HemlockArray } from '../values/containers.ts';
import { deserialize } from '../values/json.ts';
import { BYTES } from '../values/numbers.ts';
import { checkLength, newString } from '../values/text.ts';
import { checkArrayLength } from './access.ts';
import { joinTexts } from './array-methods.ts';
import { MethodTable } from './method-table.ts';
import { clamp, integerArgument, refuse, textArgument } from './support.ts';

const BLANKS = ' \t\r\n';

function slice(string: Str, start: number, end: number): Str {
  const from = clamp(start, 0, string.length);
  return new Str(string.slice(from, clamp(end, from, string.length)));
}

export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && BLANKS.includes(text[start])) start++;
  while (start < end && BLANKS.includes(text[end - 1])) end--;
  return text.slice(start, end);
}

function arrayFrom<T>(parts: ArrayLike<T>, convert: (part: T) => Value): HemlockArray {
  checkArrayLength(parts.length);
  return new HemlockArray(Array.from(parts, convert));
}

/** The encoding of the string that `byte_at` saw last, since it is mostly called in a loop. */
let lastEncoded = { text: '', bytes: new Uint8Array(0) as Uint8Array };

function byteAt({ text }: Str, index: Value): Value {
  if (lastEncoded.text !== text) lastEncoded = { text, bytes: encodeText(text) };
  const { bytes } = lastEncoded;
  const at = integerArgument('byte_at() index', index);
  return BYTES[bytes[at]] ?? refuse(`byte_at() index ${at} out of bounds (byte_length=${bytes.length})`);
}

export const stringMethods = new MethodTable<Str>('String')
  .reading('substr', 2, 'start, length', (string, start, length) => {
    const from = Math.max(integerArgument('substr() start', start), 0);
    return slice(string, from, from + integerArgument('substr() length', length));
  })
  .reading('slice', 2, 'start, end', (string, start, end) =>
    slice(string, integerArgument('slice() start', start), integerArgument('slice() end', end)),
  )
  .reading('find', 1, 'substring', (string, needle) => {
    const at = string.text.indexOf(textArgument('find() argument', needle));
    return at <= 0 || string.length === string.text.length ? at : new Str(string.text.slice(0, at)).length;
  })
  .reading('contains', 1, 'substring', ({ text }, needle) => text.includes(textArgument('contains() argument', needle)))
  .reading('starts_with', 1, 'prefix', ({ text }, prefix) =>
    text.startsWith(textArgument('starts_with() argument', prefix)),
  )
  .reading('ends_with', 1, 'suffix', ({ text }, suffix) => text.endsWith(textArgument('ends_with() argument', suffix)))
  .reading('split', 1, 'delimiter', ({ text }, delimiter) => {
    const separator = textArgument('split() delimiter', delimiter);
    return arrayFrom(separator === '' ? text : text.split(separator), (piece) => new Str(piece));
  })
  .reading('trim', 0, '', ({ text }) => new Str(trim(text)))
  .reading('to_upper', 0, '', ({ text }) => new Str(text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())))
  .reading('to_lower', 0, '', ({ text }) => new Str(text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())))
  .reading('replace', 2, 'old, new', ({ text }, old, fresh) => {
    const replacement = textArgument('replace() replacement', fresh);
    return newString(text.replace(textArgument('replace() pattern', old), () => replacement));
  })
  .reading('replace_all', 2, 'old, new', ({ text }, old, fresh) => {
    const pattern = textArgument('replace_all() pattern', old);
    return joinTexts(pattern === '' ? [text] : text.split(pattern), textArgument('replace_all() replacement', fresh));
  })
  .reading('repeat', 1, 'count', ({ text }, count) => {
    const times = integerArgument('repeat() count', count);
    if (times < 0) refuse('repeat() count cannot be negative');
    checkLength(text.length * times);
    return new Str(text.repeat(times));
  })
  .reading('char_at', 1, 'index', (string, index) => {
    const at = integerArgument('char_at() index', index);
    if (at < 0 || at >= string.length) refuse(`char_at() index ${at} out of bounds (length=${string.length})`);
    return Char.of(string.codeAt(at));
  })
  .reading('byte_at', 1, 'index', byteAt)
  .reading('chars', 0, '', ({ text }) => arrayFrom(text, (character) => Char.of(character.codePointAt(0) as number)))
  .reading('bytes', 0, '', ({ text }) => arrayFrom(encodeText(text), (byte) => BYTES[byte]))
  .usingMachine('to_bytes', 0, '', (machine, { text }) => giveBuffer(machine, encodeText(text)))
  .reading('deserialize', 0, '', ({ text }) => deserialize(text));
