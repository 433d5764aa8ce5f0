// Indexing and slicing, dict literals, and the parts of list and string methods that take no callback.

import { type Inline, type Primitive, primitive } from '../../machine/primitive.ts';
import { expectPair, expectSize } from '../../scheme/primitives/arguments.ts';
import { copyOnto, listTail } from '../../scheme/primitives/lists.ts';
import { joinTexts, textOf } from '../../scheme/primitives/text/strings.ts';
import { LIMITS } from '../../source/limits.ts';
import { expectList, expectSmallInteger, fail, lengthOf, wrongType } from '../../values/errors.ts';
import { HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { Char, listOf, Pair, Sym, type Value, VOID } from '../../values/value.ts';

export const dictKey = (key: Value): Value => (key instanceof Str ? Sym.of(key.text) : key);

/** False for a missing key. */
export function dictValue(table: HashTable, key: Value): Value {
  const value = table.get(dictKey(key));
  return value === undefined ? false : value;
}

function expectSequence(who: string, value: Value): Pair | null | Value[] | Str {
  if (value === null || value instanceof Pair || Array.isArray(value) || value instanceof Str) return value;
  return fail('type', `${who}: expected list, vector, or string`, value);
}

function integerOf(who: string, index: Value): number {
  const isInteger = typeof index === 'number' || typeof index === 'bigint';
  return isInteger ? Number(index) : fail('type', `${who}: expected integer index`, index);
}

function listItem(list: Value, position: number): Value | undefined {
  let left = position < 0 ? position + lengthOf(list) : position;
  if (left < 0 || left > LIMITS.sequenceLength) return undefined;
  let rest = list;
  for (; left > 0 && rest instanceof Pair; left--) rest = rest.cdr;
  return rest instanceof Pair ? rest.car : undefined;
}

function ref(target: Value, index: Value): Value {
  if (target instanceof HashTable) return dictValue(target, index);
  const sequence = expectSequence('ref', target);
  const position = integerOf('ref', index);
  let item: Value | undefined;
  if (Array.isArray(sequence)) item = sequence.at(position);
  else if (!(sequence instanceof Str)) item = listItem(sequence, position);
  else if (position >= -sequence.length && position < sequence.length) {
    item = Char.of(sequence.codeAt(position < 0 ? position + sequence.length : position));
  }
  return item === undefined ? fail('range', 'ref: index out of range', index) : item;
}

function slice(target: Value, from: Value, to: Value = false): Value {
  const sequence = expectSequence('slice', target);
  const length = sequence === null || sequence instanceof Pair ? lengthOf(sequence) : sequence.length;
  const clamp = (bound: Value, omitted: number): number => {
    const position = bound === false ? omitted : integerOf('slice', bound);
    return position < 0 ? Math.max(0, position + length) : Math.min(position, length);
  };
  const start = clamp(from, 0);
  const end = Math.max(start, clamp(to, length));
  if (Array.isArray(sequence)) return sequence.slice(start, end);
  if (sequence instanceof Str) return new Str(sequence.slice(start, end));
  return copyOnto(listTail('slice', sequence, start), end - start, null);
}

function makeDict(entries: Value): HashTable {
  const table = new HashTable();
  for (const entry of expectList(entries)) {
    const { car, cdr } = expectPair('dict', entry);
    table.set(dictKey(car), cdr);
  }
  return table;
}

function unique(list: Value): Value {
  const seen = new HashTable();
  for (const item of expectList(list)) seen.set(item, true);
  return listOf([...seen.keys()]);
}

function split(string: Value, separator: Value): Value {
  const text = textOf(string);
  const pieces = textOf(separator) === '' ? [...text] : text.split(textOf(separator));
  expectSize('split', pieces.length, LIMITS.listLength);
  return listOf(pieces.map((piece) => new Str(piece)));
}

function indexOf(string: Value, part: Value): Value {
  const text = textOf(string);
  const units = text.indexOf(textOf(part));
  if (units < 0) return false;
  return (string as Str).length === text.length ? units : new Str(text.slice(0, units)).length;
}

function repeat(string: Value, times: Value): Str {
  const text = textOf(string);
  const count = Math.max(0, typeof times === 'bigint' ? Number(times) : expectSmallInteger(times));
  if (text === '') return new Str('');
  if (text.length * count > LIMITS.sequenceLength) fail('limit', 'repeat: the string would be too long', times);
  return new Str(text.repeat(count));
}

const VECTOR_ITEM: Inline = {
  argumentCount: 2,
  cases: [{ test: "Array.isArray($0) && typeof $1 === 'number' && $1 >= 0 && $1 < $0.length", value: '$0[$1]' }],
};

export const sequencePrimitives: Primitive[] = [
  primitive('ref', 2, ref, { inline: [VECTOR_ITEM] }),
  primitive('slice', [2, 3], slice),
  primitive('__make_eval_dict__', 1, makeDict),
  primitive('%dict-key', 1, dictKey),
  primitive('%dict-clear!', 1, (table) => {
    (table instanceof HashTable ? table : wrongType('Dict', table)).clear();
    return VOID;
  }),
  primitive('%unique', 1, unique),
  primitive('%join', 2, (separator, parts) => joinTexts('join', expectList(parts).map(textOf), textOf(separator))),
  primitive('%split', 2, split),
  primitive('%index-of', 2, indexOf),
  primitive('%repeat', 2, repeat),
  primitive('%trim-start', 1, (string) => new Str(textOf(string).trimStart())),
  primitive('%trim-end', 1, (string) => new Str(textOf(string).trimEnd())),
];
