// Hash tables and sets: what SRFI 69 (lib/hash-tables.scm) is built on, its hash functions, and Scheme's `set` and
// `hash` types.

import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import { expectList, fail, wrongType } from '../../values/errors.ts';
import { HashSet, HashTable, tableOf } from '../../values/hash-table.ts';
import { equalHash, eqvHash, textHash } from '../../values/hashing.ts';
import { foldText } from '../../values/unicode/index.ts';
import { listOf, Pair, type Value, VOID } from '../../values/value.ts';
import { expectPair, predicate } from './arguments.ts';
import { textOf } from './text/strings.ts';

function expectTable(value: Value): HashTable {
  return value instanceof HashTable ? value : wrongType('Hash-Table', value);
}

function expectSet(value: Value): HashSet {
  return value instanceof HashSet ? value : wrongType('Set', value);
}

/** The optional second argument is an upper bound. */
function hashFunction(name: string, hash: (value: Value) => number): Primitive {
  return primitive(name, [1, 2], (value, bound) => {
    if (bound === undefined || (typeof bound === 'bigint' && bound > 0n)) return hash(value);
    return typeof bound === 'number' && bound > 0 ? hash(value) % bound : wrongType('Positive-Integer', bound);
  });
}

function makeTable(byContent: Value, procedures: Value): HashTable {
  const table = new HashTable(byContent === false ? 'eqv' : 'equal');
  table.procedures = procedures;
  return table;
}

function lookUp(table: Value, key: Value, fallback?: Value): Value {
  const value = expectTable(table).get(key);
  if (value !== undefined) return value;
  return fallback === undefined ? fail('range', 'hash-get: key not found', key) : fallback;
}

function hashOfItems(items: Value[]): HashTable {
  return items.length % 2 === 0 ? tableOf(items) : fail('arity', 'hash: a key has no value', items[items.length - 1]);
}

function hashOfEntries(entries: Value): HashTable {
  const pairs = expectList(entries).map((entry) => expectPair('alist->hash', entry));
  return tableOf(pairs.flatMap(({ car, cdr }) => [car, cdr]));
}

const isTable = (value: Value) => value instanceof HashTable;
const keysOf = (table: Value) => listOf([...expectTable(table).keys()]);
const valuesOf = (table: Value) => listOf([...expectTable(table).values()]);
const entriesOf = (table: Value) => listOf(Array.from(expectTable(table).entries(), (entry) => new Pair(...entry)));

const srfi69: Primitive[] = [
  predicate('hash-table?', isTable),
  primitive('%make-table', 2, makeTable),
  primitive('%table-procedures', 1, (table) => expectTable(table).procedures),
  primitive('%table-copy', 2, (table, procedures) => Object.assign(expectTable(table).copy(), { procedures })),
  primitive('%table-clear!', 1, (table) => {
    expectTable(table).clear();
    return VOID;
  }),
  primitive('hash-table-size', 1, (table) => expectTable(table).size),
  primitive('hash-table-keys', 1, keysOf),
  primitive('hash-table-values', 1, valuesOf),
  primitive('hash-table->alist', 1, entriesOf),
  predicate('%needs-bound?', (hash) => hash instanceof Closure && hash.code.required > 1),
  hashFunction('%equal-hash', equalHash),
  hashFunction('hash-by-identity', eqvHash),
  hashFunction('string-hash', (string) => textHash(textOf(string))),
  hashFunction('string-ci-hash', (string) => textHash(foldText(textOf(string)))),
];

const hashes: Primitive[] = [
  variadic('hash', 0, hashOfItems),
  predicate('hash?', isTable),
  primitive('hash-get', [2, 3], lookUp),
  primitive('hash-add!', 3, (table, key, value) => {
    expectTable(table).set(key, value);
    return table;
  }),
  primitive('hash-remove!', 2, (table, key) => {
    expectTable(table).delete(key);
    return table;
  }),
  primitive('hash-keys', 1, keysOf),
  primitive('hash-values', 1, valuesOf),
  primitive('hash->alist', 1, entriesOf),
  primitive('alist->hash', 1, hashOfEntries),
];

const sets: Primitive[] = [
  variadic('set', 0, (members) => new HashSet(members)),
  predicate('set?', (value) => value instanceof HashSet),
  primitive('set-add!', 2, (set, member) => {
    expectSet(set).add(member);
    return set;
  }),
  primitive('set-remove!', 2, (set, member) =>
    expectSet(set).delete(member) ? set : fail('range', 'set-remove!: not a member', member),
  ),
  primitive('set-member?', 2, (set, member) => expectSet(set).has(member)),
  primitive('set->list', 1, (set) => listOf([...expectSet(set).keys()])),
  primitive('list->set', 1, (list) => new HashSet(expectList(list))),
];

export const tablePrimitives: Primitive[] = [...srfi69, ...hashes, ...sets];
