// Scheme values as the debugger shows them.

import { Closure } from '../machine/procedures.ts';
import { ErrorObject } from '../values/errors.ts';
import { HashTable } from '../values/hash-table.ts';
import { spellSymbol } from '../values/lexemes.ts';
import { fieldSetter, itemSetter, type Member } from '../values/member.ts';
import { RecordValue } from '../values/records.ts';
import { Str } from '../values/str.ts';
import { MultipleValues, Pair, type Value } from '../values/value.ts';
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
  for (const member of count > 0 ? partsOf(value, start) : []) if (page.push(member) === count) break;
  return page;
}

function* partsOf(value: Value, start: number): Iterable<Member> {
  const items = value instanceof MultipleValues ? value.values : value;
  if (Array.isArray(items) || items instanceof Uint8Array) {
    const reader = Array.isArray(items) ? 'vector-ref' : 'bytevector-u8-ref';
    for (let index = start; index < items.length; index++) {
      const spell = (whole: string): string => `(${reader} ${whole} ${index})`;
      yield { name: String(index), value: items[index], spell, set: itemSetter(items, index) };
    }
  } else if (value instanceof Pair) yield* itemsOf(value, start);
  else if (value instanceof HashTable) {
    let skipped = 0;
    for (const [key, item] of value.entries()) {
      if (skipped++ < start) continue;
      const spell = (whole: string): string => `(hash-table-ref ${whole} '${show(key, LONGEST_IRRITANT)})`;
      yield { name: show(key, LONGEST_KEY), value: item, spell, set: (other) => value.set(key, other) };
    }
  } else yield* namedParts(value).slice(start);
}

function* itemsOf(list: Pair, start: number): Iterable<Member> {
  for (let pair = list, index = 0; ; pair = pair.cdr as Pair, index++) {
    if (index >= start) {
      const spell = (whole: string): string => `(list-ref ${whole} ${index})`;
      yield { name: String(index), value: pair.car, spell, set: fieldSetter(pair, 'car') };
    }
    if (pair.cdr instanceof Pair) continue;
    const spell = (whole: string): string => `(list-tail ${whole} ${index + 1})`;
    if (pair.cdr !== null && index + 1 >= start)
      yield { name: '.', value: pair.cdr, spell, set: fieldSetter(pair, 'cdr') };
    return;
  }
}

function namedParts(value: Value): Member[] {
  if (value instanceof RecordValue) {
    // A field's accessor may have any name; this is the usual one.
    const prefix = value.type.name.replace(/^<(.+)>$/, '$1');
    return value.type.fieldNames.map((name, index) => ({
      name,
      value: value.field(index),
      spell: (whole) => `(${spellSymbol(`${prefix}-${name}`)} ${whole})`,
      set: (next) => value.setField(index, next),
    }));
  }
  if (value instanceof ErrorObject) {
    return [
      { name: 'message', value: value.message, spell: (whole) => `(error-object-message ${whole})` },
      { name: 'irritants', value: value.irritants },
    ];
  }
  if (!(value instanceof Closure) || value.code.isLibrary) return [];
  return value.code.captures.flatMap(({ name, hidden }) => {
    const held = hidden ? undefined : value.variable(name);
    return held === undefined ? [] : [{ name, value: held, captured: { closure: value, name } }];
  });
}
