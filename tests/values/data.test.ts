// Laws of equality, hash tables and the printer, over random data with sharing and cycles.

import test from 'ava';
import fc from 'fast-check';
import { ValueParser } from '../../engine/scheme/reader/value-parser.ts';
import { isEqual } from '../../engine/values/equality.ts';
import { HashSet, HashTable, tableOf } from '../../engine/values/hash-table.ts';
import { equalHash } from '../../engine/values/hashing.ts';
import { normalize } from '../../engine/values/numbers/index.ts';
import { Str } from '../../engine/values/str.ts';
import { Char, Flonum, listOf, Pair, Sym, type Value } from '../../engine/values/value.ts';
import { bracketed, write } from '../../engine/values/write.ts';

const SETTINGS = { seed: 69, numRuns: 400 };

const anyCharacter = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });
const awkwardCharacter = fc.constantFrom(...'+-.#|\\"\';@,`()[]{} \n\t\0\x7f\xa0\ufeff“01eina/');
const character = fc.oneof(anyCharacter, awkwardCharacter, awkwardCharacter);
const text = fc.string({ unit: character, maxLength: 5 });

const atom: fc.Arbitrary<Value> = fc.oneof(
  fc.constantFrom(null, true, false),
  fc.bigInt().map(normalize),
  fc.double().map((float) => new Flonum(float)),
  character.map((char) => Char.of(char.codePointAt(0) as number)),
  text.map((name) => Sym.of(name)),
  text.map((content) => new Str(content)),
  fc.uint8Array({ maxLength: 3 }),
);

const { tree } = fc.letrec<{ tree: Value }>((tie) => {
  const items = fc.array(tie('tree'), { maxLength: 4 });
  return {
    tree: fc.oneof(
      { maxDepth: 3 },
      atom,
      items,
      fc.tuple(items, tie('tree')).map(([heads, tail]) => listOf(heads, tail)),
      items.map((members) => new HashSet(members)),
      items.map((keys) => tableOf(keys.flatMap((key) => [key, key]))),
    ),
  };
});

/** Pairs and vectors that point at each other; a link past the last node is a number. */
const graph = fc.array(fc.tuple(fc.boolean(), fc.nat(9), fc.nat(9)), { minLength: 1, maxLength: 7 }).map((plans) => {
  const nodes = plans.map(([isPair]): Pair | Value[] => (isPair ? new Pair(null, null) : []));
  for (const [at, [, ...links]] of plans.entries()) {
    const [car, cdr] = links.map((link) => nodes[link] ?? link);
    Object.assign(nodes[at], nodes[at] instanceof Pair ? { car, cdr } : [car, cdr]);
  }
  return nodes[0];
});

function read(written: string): Value {
  return new ValueParser({ text: written, at: 0, end: written.length, foldCase: false }, false).next() as Value;
}

const copyOf = (value: Value) => read(write(value, { mode: 'write' }));

function nested(depth: number, wrap: (inner: Value) => Value): Value {
  let value: Value = null;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

test('what is written reads back equal, with the same hash', (t) => {
  const law = fc.property(fc.oneof(tree, graph), (value) => {
    const copy = copyOf(value);
    return isEqual(value, copy) && equalHash(value) === equalHash(copy);
  });
  t.notThrows(() => fc.assert(law, { ...SETTINGS, numRuns: 2000 }));
});

test('write-shared keeps sharing', (t) => {
  const law = fc.property(graph, (value) => {
    const written = write(value, { mode: 'shared' });
    return isEqual(value, read(written)) && write(read(written), { mode: 'shared' }) === written;
  });
  t.notThrows(() => fc.assert(law, SETTINGS));
});

test('a width gives the start of the whole text', (t) => {
  const law = fc.property(tree, fc.integer({ min: 1, max: 40 }), (value, width) => {
    const whole = write(value, { mode: 'write' });
    const cut = write(value, { mode: 'write', width });
    if (whole.length <= width) return cut === whole;
    return cut.length <= width && cut.endsWith('…') && whole.startsWith(cut.slice(0, -1));
  });
  t.notThrows(() => fc.assert(law, SETTINGS));
});

test('a width bounds how much of a value is looked at', (t) => {
  let looks = 0;
  const custom = () => void looks++;
  const long = nested(100_000, (rest) => new Pair(7, rest));
  t.is(write(long, { mode: 'write', width: 8, custom }), '(7 7 7 …');
  t.true(looks < 10);
  t.regex(write(1n << 1_000_000n, { mode: 'write', width: 80 }), /^#<integer of about 3010\d\d digits>$/);
});

test('another notation gets labels for its cycles', (t) => {
  const knot: Value[] = [1];
  knot.push(knot);
  const custom = (value: Value) => (Array.isArray(value) ? bracketed('[', value, ', ', ']') : undefined);
  t.is(write(knot, { mode: 'write', custom }), '#0=[1, #0#]');
});

test('depth is no obstacle to comparing or printing', (t) => {
  for (const wrap of [(x: Value) => new Pair(x, null), (x: Value) => [x], (x: Value) => new HashSet([x])]) {
    const deep = nested(50_000, wrap);
    t.true(isEqual(deep, nested(50_000, wrap)));
    t.false(isEqual(deep, nested(50_001, wrap)));
    t.true(write(deep, { mode: 'write' }).length > 100_000);
  }
});

test('a hash table behaves as an association list', (t) => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(5)), { maxLength: 30 });
  const law = fc.property(fc.array(tree, { minLength: 6, maxLength: 6 }), steps, (keys, actions) => {
    const table = new HashTable();
    let model: [Value, Value][] = [];
    for (const [time, [isSet, which]] of actions.entries()) {
      const key = copyOf(keys[which]);
      const entry = model.find(([other]) => isEqual(other, key));
      if (table.get(key) !== entry?.[1]) return false;
      if (isSet) table.set(key, time);
      else table.delete(key);
      if (!isSet) model = model.filter((other) => other !== entry);
      else if (entry === undefined) model.push([key, time]);
      else entry[1] = time;
    }
    return isEqual([...table.entries()], model) && isEqual(table, table.copy());
  });
  t.notThrows(() => fc.assert(law, SETTINGS));
});
