// Between values and the plain data that passes through the host.

import type { Answer, Plain } from '../../host/host.ts';
import { ErrorObject, expectList, wrongType } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Flonum, listOf, Pair, Sym, type Value, VOID } from '../../values/value.ts';

export function toPlain(value: Value): Plain {
  if (value instanceof Str) return value.text;
  if (value instanceof Sym) return value.name;
  if (value instanceof Flonum) return value.value;
  if (value instanceof Uint8Array) return value.slice();
  if (Array.isArray(value)) return value.map(toPlain);
  if (value === null || value instanceof Pair) return expectList(value).map(toPlain);
  if (value === VOID) return null;
  return typeof value === 'object' ? wrongType('String', value) : value;
}

/** Null becomes false, an array a vector, and an object an association list with symbol keys. */
export function fromPlain(plain: Plain): Value {
  if (plain === null) return false;
  if (typeof plain === 'string') return new Str(plain);
  if (typeof plain === 'number') return Number.isSafeInteger(plain) ? plain + 0 : new Flonum(plain);
  if (typeof plain !== 'object') return plain;
  // A copy, because a log may keep the original.
  if (plain instanceof Uint8Array) return new Uint8Array(plain);
  if (Array.isArray(plain)) return plain.map(fromPlain);
  return listOf(Object.entries(plain).map(([key, item]) => new Pair(Sym.of(key), fromPlain(item))));
}

export function errorFrom(answer: Extract<Answer, { error: string }>): ErrorObject {
  return new ErrorObject(new Str(answer.error), [], 'file');
}
