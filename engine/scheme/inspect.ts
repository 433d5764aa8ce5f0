// Scheme values as the debugger shows them.

import type { Member } from '../machine/language.ts';
import { Closure } from '../machine/procedures.ts';
import { ErrorObject } from '../values/errors.ts';
import { HashTable } from '../values/hash-table.ts';
import { Str } from '../values/str.ts';
import { type Cell, MultipleValues, Pair, RecordValue, type Value } from '../values/value.ts';
import { write } from '../values/write.ts';

const LONGEST_IRRITANT = 200;
const LONGEST_KEY = 40;

export function show(value: Value, width: number): string {
  return write(value, { mode: 'write', width });
}

export function describeError(raised: Value): string {
  if (!(raised instanceof ErrorObject)) return `uncaught exception: ${show(raised, LONGEST_IRRITANT)}`;
  const message = raised.message instanceof Str ? raised.message.text : show(raised.message, LONGEST_IRRITANT);
  const irritants = raised.irritants.map((irritant) => show(irritant, LONGEST_IRRITANT));
  return irritants.length === 0 ? message : `${message.replace(/:\s*$/, '')}: ${irritants.join(' ')}`;
}

export function members(value: Value, start: number, count: number): Member[] {
  const page: Member[] = [];
  let index = 0;
  for (const member of partsOf(value)) {
    if (page.length === count) break;
    if (index++ >= start) page.push(member);
  }
  return page;
}

function* partsOf(value: Value): Iterable<Member> {
  const items = value instanceof MultipleValues ? value.values : value;
  if (Array.isArray(items) || items instanceof Uint8Array) {
    for (let index = 0; index < items.length; index++) yield { name: String(index), value: items[index] };
  } else if (value instanceof Pair) {
    let rest: Value = value;
    for (let index = 0; rest instanceof Pair; index++, rest = rest.cdr) yield { name: String(index), value: rest.car };
    if (rest !== null) yield { name: '.', value: rest };
  } else if (value instanceof RecordValue) {
    for (const [index, name] of value.type.fieldNames.entries()) yield { name, value: value.fields[index] };
  } else if (value instanceof HashTable) {
    for (const [key, item] of value.entries()) yield { name: show(key, LONGEST_KEY), value: item };
  } else if (value instanceof ErrorObject) {
    yield { name: 'message', value: value.message };
    yield { name: 'irritants', value: value.irritants };
  } else if (value instanceof Closure && !value.code.isLibrary) {
    for (const [index, { name, hidden, boxed }] of value.code.captures.entries()) {
      const held = boxed ? (value.captured(index) as Cell).value : value.captured(index);
      if (!hidden && held !== undefined) yield { name, value: held };
    }
  }
}
