// Places written as a way through the tree of variables: `cart ▸ items ▸ [0] ▸ qty`. It reaches what no expression
// can, such as a variable that an object keeps to itself.

import type { Language, Member } from '../../machine/language.ts';
import { Closure, Entity } from '../../machine/procedures.ts';
import { HashTable } from '../../values/hash-table.ts';
import { keysOf, type Part, partOf } from '../../values/parts.ts';
import { RecordValue } from '../../values/records.ts';
import { Cell, Pair, type Value } from '../../values/value.ts';

const FIRST_PAGE = 64;
const MOST_SEARCHED = 1_000_000;

export function heldAt({ holder, key }: Part): Value | undefined {
  return holder instanceof Closure ? holder.captured(key as number) : partOf(holder, key);
}

/** Where a function or an object keeps a variable that it closes over. */
export function capturedPart(value: Value, name: string): Part | undefined {
  const closure = value instanceof Entity ? value.procedure : value;
  if (!(closure instanceof Closure)) return undefined;
  const index = closure.code.captures.findIndex((named) => named.name === name);
  if (index < 0) return undefined;
  const held = closure.captured(index);
  return held instanceof Cell ? { holder: held, key: 'value' } : { holder: closure, key: index };
}

function partAt(holder: object, index: number): Part | undefined {
  if (Array.isArray(holder) || holder instanceof Uint8Array || holder instanceof RecordValue)
    return { holder, key: index };
  if (holder instanceof Pair) {
    let pair = holder;
    for (let left = index; left > 0; left--) {
      if (!(pair.cdr instanceof Pair)) return { holder: pair, key: 'cdr' };
      pair = pair.cdr;
    }
    return { holder: pair, key: 'car' };
  }
  let left = index;
  if (holder instanceof HashTable || holder instanceof Map)
    for (const key of keysOf(holder)) if (left-- === 0) return { holder, key };
  return undefined;
}

function find(language: Language, owner: Value, name: string): [Member, number] | undefined {
  for (let start = 0, count = FIRST_PAGE; start < MOST_SEARCHED; start += count, count *= 2) {
    const page = language.members(owner, start, count);
    const index = page.findIndex((member) => member.name === name);
    if (index >= 0) return [page[index], start + index];
    if (page.length < count) break;
  }
  return undefined;
}

/** The first member of that name. One that is not stored, such as a method, has no part. */
export function locateMember(
  language: Language,
  owner: Value,
  name: string,
): { value: Value; part?: Part } | undefined {
  const [member, index = 0] = find(language, owner, name) ?? [];
  if (member === undefined) return undefined;
  const object = owner instanceof Entity ? owner.data : owner;
  const holders = typeof object === 'object' && object ? [object, ...(language.holdersOf?.(object) ?? [])] : [];
  const parts = [capturedPart(owner, name), ...holders.map((holder) => partAt(holder, index))];
  return { value: member.value, part: parts.find((part) => part && heldAt(part) === member.value) };
}
