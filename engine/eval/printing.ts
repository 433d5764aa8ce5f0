// What `print` and `display` write: Scheme's notation, with Eval's own for errors and dicts.

import { ErrorObject } from '../values/errors.ts';
import { HashSet, HashTable } from '../values/hash-table.ts';
import { spellCharacter } from '../values/lexemes.ts';
import { formatGeneral } from '../values/numbers/format.ts';
import { Str } from '../values/str.ts';
import { Char, Flonum, Sym, type Value } from '../values/value.ts';
import { bracketed, type Layout, write } from '../values/write.ts';
import { presentationOf } from './topics/presentation.ts';

export function isDict(value: Value): value is HashTable {
  return value instanceof HashTable && !(value instanceof HashSet);
}

export function* dictLayout(table: HashTable, lookOf: (key: Value) => string | Value = (key) => key): Layout {
  yield 'dict(';
  let separator = '';
  for (const [key, value] of table.entries()) {
    yield* [separator, lookOf(key), ': ', value];
    separator = ', ';
  }
  yield ')';
}

const bare = (value: Value): string | Value => (value instanceof Str ? value.text : value);

export function* errorLayout({ message, irritants }: ErrorObject): Layout {
  yield bare(message);
  if (irritants.length > 0) yield* bracketed(': ', irritants.map(bare), ' ', '');
}

function* hexadecimal(bytes: Uint8Array): Iterable<string> {
  for (const byte of bytes) yield `#x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

function notation(value: Value): string | Layout | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof Char) return spellCharacter(value.code, true);
  if (value instanceof Uint8Array) return bracketed('#u8(', hexadecimal(value), ' ', ')');
  if (value instanceof ErrorObject) return errorLayout(value);
  return isDict(value) ? dictLayout(value) : presentationOf(value)?.text;
}

export function written(value: Value, width?: number): string {
  return write(value, { mode: 'write', width, custom: notation });
}

/** Only a string that is the whole value goes without quotes. */
export function printed(value: Value, width?: number): string {
  return value instanceof Str ? write(value, { mode: 'display', width }) : written(value, width);
}

/** What a hole of an f-string shows. */
export function holeText(value: Value): string {
  if (typeof value === 'boolean') return String(value);
  if (value === null) return 'nil';
  if (value instanceof Str || value instanceof Char) return value.text;
  if (value instanceof Sym) return value.name;
  return value instanceof Flonum ? formatGeneral(value.value) : printed(value);
}
