// The list procedures of R7RS that take no procedure. None of them loops for ever on a circular list.

import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { isEqual, isEqv } from '../../values/equality.ts';
import { fail, lengthOf, wrongType } from '../../values/errors.ts';
import { listOf, Pair, type Value, VOID } from '../../values/value.ts';
import { expectBetween, expectMemory, expectPair, expectSize, inlined, PAIR_BYTES, predicate } from './arguments.ts';

/** Where a chain of pairs ends: at null if it is a proper list, and at a pair if it is circular. */
export function endOf(list: Value): Value {
  let rest = list;
  let checkpoint: Value = null;
  for (let count = 0; rest instanceof Pair && rest !== checkpoint; count++) {
    if ((count & (count - 1)) === 0) checkpoint = rest;
    rest = rest.cdr;
  }
  return rest;
}

/** Beyond this a list may be circular, so a quick walk gives way to a careful one. */
const SHORT_LIST = 100_000;
/** So many pairs are too few for `expectMemory` to look at. */
const FEW_PAIRS = 1000;

/** The number of pairs in a proper or dotted list. */
export function pairCount(list: Value): number {
  if (endOf(list) instanceof Pair) wrongType('List', list);
  let count = 0;
  for (let rest = list; rest instanceof Pair; rest = rest.cdr) count++;
  return count;
}

/** Copies `count` pairs, which the caller knows to be there, in front of `tail`. */
export function copyOnto(list: Value, count: number, tail: Value): Value {
  if (expectMemory(count, PAIR_BYTES) === 0) return tail;
  let source = list as Pair;
  const head = Pair.make(source.car, tail);
  let last = head;
  for (let copied = 1; copied < count; copied++) {
    source = source.cdr as Pair;
    const pair = Pair.make(source.car, tail);
    last.cdr = pair;
    last = pair;
  }
  return head;
}

export function reverseOnto(list: Value, tail: Value): Value {
  let reversed = tail;
  let rest = list;
  for (let count = 0; rest !== null; count++) {
    if (rest.constructor !== Pair) wrongType('List', list);
    if (count === FEW_PAIRS) expectMemory(lengthOf(list), PAIR_BYTES);
    reversed = Pair.make((rest as Pair).car, reversed);
    rest = (rest as Pair).cdr;
  }
  return reversed;
}

function appendTwo(list: Value, tail: Value): Value {
  return list === null ? tail : copyOnto(list, lengthOf(list), tail);
}

export function appendAll(lists: Value[]): Value {
  let joined = lists.length === 0 ? null : lists[lists.length - 1];
  for (let index = lists.length - 2; index >= 0; index--) joined = appendTwo(lists[index], joined);
  return joined;
}

export function listTail(who: string, list: Value, index: Value): Value {
  let rest = list;
  for (let count = expectBetween(who, index, 0, 2 ** 31); count > 0; count--) {
    rest = rest instanceof Pair ? rest.cdr : fail('range', `${who}: index out of range`, index);
  }
  return rest;
}

export function pairAt(who: string, list: Value, index: Value): Pair {
  const rest = listTail(who, list, index);
  return rest instanceof Pair ? rest : fail('range', `${who}: index out of range`, index);
}

type Test = (a: Value, b: Value) => boolean;

/** Finds the tail that starts with a key, or with `inEntries` the entry that has it. */
function search(name: string, same: Test, inEntries: boolean): Primitive {
  const run = (key: Value, list: Value): Value => {
    const byIdentity = typeof key !== 'object' || same === Object.is;
    let rest = list;
    let checkpoint: Value = null;
    for (let count = 0; rest instanceof Pair && rest !== checkpoint; count++) {
      const holder = inEntries ? expectPair(name, rest.car) : rest;
      if (holder.car === key || (!byIdentity && same(key, holder.car))) return holder;
      if ((count & (count - 1)) === 0) checkpoint = rest;
      rest = rest.cdr;
    }
    return rest === null ? false : wrongType('List', list);
  };
  const test = '(r = quick($0, $1)) !== undefined';
  const guard = same === Object.is ? '' : "(typeof $0 !== 'object' || $0 instanceof Sym || $0 instanceof Char) && ";
  const uses = { quick: inEntries ? quickEntry : quickMember };
  return primitive(name, 2, run, { inline: [{ argumentCount: 2, cases: [{ test: guard + test, value: 'r' }], uses }] });
}

/** The same for a key that is compared by identity. These two are apart so that V8 compiles each for its own job. */
function quickMember(key: Value, list: Value): Value | undefined {
  let rest = list;
  for (let count = 0; rest !== null; count++) {
    if (count === SHORT_LIST || rest.constructor !== Pair) return undefined;
    if ((rest as Pair).car === key) return rest;
    rest = (rest as Pair).cdr;
  }
  return false;
}

function quickEntry(key: Value, list: Value): Value | undefined {
  let rest = list;
  for (let count = 0; rest !== null; count++) {
    if (count === SHORT_LIST || rest.constructor !== Pair) return undefined;
    const entry = (rest as Pair).car;
    if (entry === null || entry.constructor !== Pair) return undefined;
    if ((entry as Pair).car === key) return entry;
    rest = (rest as Pair).cdr;
  }
  return false;
}

function listCode(count: number, from = 0): string {
  return from === count ? 'null' : `new Pair($${from}, ${listCode(count, from + 1)})`;
}

export const listPrimitives: Primitive[] = [
  variadic('list', 0, (items) => listOf(items), {
    inline: [0, 1, 2, 3, 4, 5, 6, 7, 8].map((count) => inlined(count, listCode(count))),
  }),
  predicate('list?', (value) => endOf(value) === null),
  primitive('%check-list', 1, (value) => {
    lengthOf(value);
    return value;
  }),
  primitive('make-list', [1, 2], (size, fill = VOID) => {
    let list: Value = null;
    for (let count = expectMemory(expectSize('make-list', size, LIMITS.listLength), PAIR_BYTES); count > 0; count--)
      list = Pair.make(fill, list);
    return list;
  }),
  primitive('length', 1, lengthOf),
  primitive('list-length', 1, lengthOf),
  variadic('append', 0, appendAll, { binary: appendTwo }),
  primitive('reverse', 1, (list) => reverseOnto(list, null)),
  primitive('list-tail', 2, (list, index) => listTail('list-tail', list, index)),
  primitive('list-ref', 2, (list, index) => pairAt('list-ref', list, index).car),
  primitive('list-set!', 3, (list, index, value) => {
    pairAt('list-set!', list, index).car = value;
    return VOID;
  }),
  primitive('list-copy', 1, (list) => copyOnto(list, pairCount(list), endOf(list))),
  search('memq', Object.is, false),
  search('memv', isEqv, false),
  search('%member', isEqual, false),
  search('assq', Object.is, true),
  search('assv', isEqv, true),
  search('%assoc', isEqual, true),
];
