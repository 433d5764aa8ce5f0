// A container as it was before one write. It is a copy, and the program's own stays as it is.

import { HashTable } from '../../values/hash-table.ts';
import { type Key, partOf, setPart } from '../../values/parts.ts';
import { RecordValue } from '../../values/records.ts';
import { Str } from '../../values/str.ts';
import type { Char, Value } from '../../values/value.ts';
import { Paths } from './paths.ts';

const MOST_SEARCHED = 100_000;

export function copyOf(holder: object): object {
  if (Array.isArray(holder) || holder instanceof Uint8Array) return holder.slice();
  if (holder instanceof Map) return new Map(holder);
  if (holder instanceof HashTable) return holder.copy();
  if (holder instanceof Str) return new Str(holder.text);
  if (holder instanceof RecordValue) return RecordValue.of(holder.type, holder.fields);
  return Object.assign(Object.create(Object.getPrototypeOf(holder)), holder);
}

/** A copy in which the part holds `old`, or is not there. */
export function withPart(holder: object, key: Key, old: Value | undefined): object {
  const copy = copyOf(holder);
  if (old !== undefined && copy instanceof Str) copy.setCodeAt(key as number, (old as Char).code);
  else if (old !== undefined) setPart(copy, key, old);
  else if (Array.isArray(copy)) copy.length = Math.min(copy.length, key as number);
  else if (copy instanceof Map || copy instanceof HashTable) copy.delete(key as Value);
  return copy;
}

/** The container with `earlier` in place of one of its holders; undefined if that lies too deep in it. */
export function withHolder(container: object, holder: object, earlier: object): Value | undefined {
  const way = new Paths<null>(MOST_SEARCHED).add([[null, container]], holder).to(holder);
  if (way === undefined) return undefined;
  const outer = [container];
  for (const key of way.path) outer.push(partOf(outer[outer.length - 1], key) as object);
  return way.path.reduceRight<object>((inner, key, step) => withPart(outer[step], key, inner), earlier);
}
