// What a value's type is called, for an editor to show beside it.

import { Continuation, isProcedure } from '../machine/procedures.ts';
import { RecordValue } from '../values/records.ts';
import { shapeOf } from '../values/shapes.ts';
import { Constant, EOF, Pair, type Value } from '../values/value.ts';

/** A list that is longer is taken for a proper one. */
const PAIRS_WALKED = 1000;
const NAMES: Readonly<Record<string, string>> = { flonum: 'real', ratio: 'rational', error: 'error-object' };

export function typeName(value: Value): string {
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value !== 'object') return 'integer';
  if (value === null || value instanceof Pair) return isList(value) ? 'list' : 'pair';
  if (value instanceof Constant) return value === EOF ? 'eof-object' : 'unspecified';
  if (Array.isArray(value)) return 'vector';
  if (value instanceof Uint8Array) return 'bytevector';
  if (value instanceof RecordValue) return value.type.name.replace(/^<(.+)>$/, '$1');
  if (isProcedure(value) && !(value instanceof Continuation)) return 'procedure';
  const shape = shapeOf(value)?.name ?? 'object';
  return NAMES[shape] ?? shape;
}

function isList(value: Pair | null): boolean {
  let rest: Value = value;
  for (let count = 0; rest instanceof Pair && count < PAIRS_WALKED; count++) rest = rest.cdr;
  return rest === null || rest instanceof Pair;
}
