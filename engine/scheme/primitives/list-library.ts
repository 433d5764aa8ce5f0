// The procedures of SRFI 1 that take no procedure.

import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { expectList, lengthOf, wrongType } from '../../values/errors.ts';
import { HashSet } from '../../values/hash-table.ts';
import { add, multiply } from '../../values/numbers/index.ts';
import { listOf, MultipleValues, Pair, type Value } from '../../values/value.ts';
import { expectBetween, expectMemory, expectPair, expectSize, PAIR_BYTES, predicate } from './arguments.ts';
import { appendAll, copyOnto, endOf, listTail, pairAt, pairCount, reverseOnto } from './lists.ts';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];

function take(who: string, list: Value, count: Value): Value {
  const size = expectSize(who, count, LIMITS.listLength);
  listTail(who, list, size);
  return copyOnto(list, size, null);
}

/** How many pairs come before the last `count`. */
function countBefore(who: string, list: Value, count: Value): number {
  const pairs = pairCount(list);
  return pairs - expectBetween(who, count, 0, pairs);
}

function lastPair(who: string, list: Value): Pair {
  return pairAt(who, list, pairCount(expectPair(who, list)) - 1);
}

function cutAfter(who: string, list: Value, count: Value): Value {
  const size = expectSize(who, count, LIMITS.listLength);
  if (size === 0) return null;
  pairAt(who, list, size - 1).cdr = null;
  return list;
}

function appendInPlace(lists: Value[]): Value {
  if (lists.length === 0) return null;
  return lists.reduceRight((tail, list) => {
    if (list === null) return tail;
    lastPair('append!', list).cdr = tail;
    return list;
  });
}

function circularList(items: Value[]): Value {
  const list = listOf(items);
  if (list !== null) lastPair('circular-list', list).cdr = list;
  return list;
}

function iota(count: Value, start: Value = 0, step: Value = 1): Value {
  let list: Value = null;
  for (let index = expectMemory(expectSize('iota', count, LIMITS.listLength), PAIR_BYTES) - 1; index >= 0; index--) {
    list = Pair.make(add(start, index === 0 ? 0 : multiply(index, step)), list);
  }
  return list;
}

export const listLibraryPrimitives: Primitive[] = [
  variadic('cons*', 1, (items) => listOf(items.slice(0, -1), items[items.length - 1])),
  variadic('circular-list', 0, circularList),
  primitive('iota', [1, 3], iota),
  predicate('proper-list?', (value) => endOf(value) === null),
  predicate('circular-list?', (value) => endOf(value) instanceof Pair),
  predicate('dotted-list?', (value) => endOf(value) !== null && !(endOf(value) instanceof Pair)),
  predicate('not-pair?', (value) => !(value instanceof Pair)),
  predicate('null-list?', (value) => value === null || (value instanceof Pair ? false : wrongType('List', value))),
  ...ORDINALS.map((name, index) => primitive(name, 1, (list) => pairAt(name, list, index).car)),
  primitive('take', 2, (list, count) => take('take', list, count)),
  primitive('take!', 2, (list, count) => cutAfter('take!', list, count)),
  primitive('drop', 2, (list, count) => listTail('drop', list, count)),
  primitive('take-right', 2, (list, count) => listTail('take-right', list, countBefore('take-right', list, count))),
  primitive('drop-right', 2, (list, count) => copyOnto(list, countBefore('drop-right', list, count), null)),
  primitive('drop-right!', 2, (list, count) => cutAfter('drop-right!', list, countBefore('drop-right!', list, count))),
  primitive(
    'split-at',
    2,
    (list, count) => new MultipleValues([take('split-at', list, count), listTail('split-at', list, count)]),
  ),
  primitive('last', 1, (list) => lastPair('last', list).car),
  primitive('last-pair', 1, (list) => lastPair('last-pair', list)),
  primitive('length+', 1, (list) => (endOf(list) instanceof Pair ? false : lengthOf(list))),
  variadic('append!', 0, appendInPlace),
  primitive('concatenate', 1, (lists) => appendAll(expectList(lists))),
  primitive('concatenate!', 1, (lists) => appendInPlace(expectList(lists))),
  primitive('append-reverse', 2, reverseOnto),
  primitive('%distinct', 1, (list) => listOf([...new HashSet(expectList(list)).keys()])),
];
