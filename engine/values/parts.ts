// One part of an object, named by its holder and a key: an index, a table's key, or the name of a field.

import { isEqual } from './equality.ts';
import { HashTable } from './hash-table.ts';
import { RecordValue } from './records.ts';
import { Str } from './str.ts';
import { Char, type Value } from './value.ts';
import { type Fields, fieldsOf } from './walker.ts';

export type Key = Value | string;

export interface Part {
  readonly holder: object;
  readonly key: Key;
}

/** Undefined if there is no such part. */
export function partOf(holder: object, key: Key): Value | undefined {
  if (holder instanceof HashTable || holder instanceof Map) return holder.get(key as Value);
  if (holder instanceof RecordValue) return holder.field(key as number);
  if (!(holder instanceof Str)) return (holder as Fields)[key as string] as Value | undefined;
  return typeof key === 'number' && key >= 0 && key < holder.length ? Char.of(holder.codeAt(key)) : undefined;
}

/** Only for a part that is there. */
export function setPart(holder: object, key: Key, value: Value): void {
  if (holder instanceof HashTable || holder instanceof Map) holder.set(key as Value, value);
  else if (holder instanceof RecordValue) holder.setField(key as number, value);
  else (holder as Fields)[key as string] = value;
}

/** The keys of the parts that can hold any value. */
export function keysOf(holder: object): Iterable<Key> {
  if (holder instanceof HashTable || holder instanceof Map || Array.isArray(holder)) return holder.keys();
  if (holder instanceof RecordValue) return holder.type.fieldNames.keys();
  return holder instanceof Str || holder instanceof Set || ArrayBuffer.isView(holder) ? [] : fieldsOf(holder);
}

export function isSameKey(holder: object, a: Key, b: Key): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || !(holder instanceof HashTable)) return false;
  return holder.equivalence === 'equal' && isEqual(a, b as Value);
}
