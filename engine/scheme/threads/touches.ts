// What Scheme's primitives do to shared state, beyond the single parts in accesses.ts.

import {
  andPrints,
  LIBRARY_STATE,
  type Touch,
  type TouchTable,
  touchesNothing,
  touching,
} from '../../machine/probes/touches.ts';
import { isEqual, isEqv } from '../../values/equality.ts';
import { HashSet, HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { Pair, type Value } from '../../values/value.ts';
import {
  comparesStrings,
  isSequence,
  readItem,
  readPairs,
  searches,
  searchesString,
  touchRange,
} from './partial-reads.ts';

/** How far along a list a primitive is followed. */
export const MOST_PAIRS = 64;
const MOST_PARTS = 2 * MOST_PAIRS;

const isContainer = (value: Value): value is Value & object =>
  Array.isArray(value) ||
  value instanceof HashTable ||
  value instanceof HashSet ||
  value instanceof Uint8Array ||
  (value instanceof Str && !value.immutable);

export function pairsOf(list: Value): Pair[] {
  const pairs: Pair[] = [];
  for (let rest = list; rest instanceof Pair && pairs.length < MOST_PAIRS; rest = rest.cdr) pairs.push(rest);
  return pairs;
}

export const readsContents: Touch = (toucher, ...args) => {
  for (const value of args) {
    if (isContainer(value)) toucher.part(value, undefined, false);
    else if (toucher.followsPairs) for (const pair of pairsOf(value)) toucher.part(pair, undefined, false);
  }
};

/** `told` gives the parts that it is sure to read. For the order of threads, it may read any. */
export const readsSome =
  (told: Touch): Touch =>
  (toucher, ...args) => {
    for (const value of args) {
      if (isContainer(value)) toucher.inner(value, undefined, false);
      else if (toucher.followsPairs) for (const pair of pairsOf(value)) toucher.inner(pair, undefined, false);
    }
    told(toucher, ...args);
  };

/** Of a list or a sequence, from a start to an end. */
export const readsSlice: Touch = (toucher, whole, start, end) => {
  if (!(whole instanceof Pair)) touchRange(toucher, whole, start, end, false);
  else if (typeof start === 'number' && typeof end === 'number')
    readPairs(toucher, readPairs(toucher, whole, start, false), end - start, true);
};

const readsIndex: Touch = (toucher, whole, start, end, step) => {
  if (typeof start !== 'number' || step !== undefined) return;
  if (end === undefined && whole instanceof Pair) readItem(toucher, whole, start);
  else readsSlice(toucher, whole, start, end ?? start + 1);
};

const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth tenth'.split(' ');

/** As printing does. */
export const readsDeeply: Touch = (toucher, ...args) => {
  // The list grows as it is read.
  for (const value of args) {
    if (value instanceof Pair) {
      if (toucher.followsPairs) toucher.part(value, undefined, false);
      if (args.length < MOST_PARTS) args.push(value.car, value.cdr);
    } else if (isContainer(value)) {
      toucher.part(value, undefined, false);
      if (Array.isArray(value)) args.push(...value.slice(0, Math.max(0, MOST_PARTS - args.length)));
    }
  }
};

const readsSpine: Touch = (toucher, list) => {
  if (toucher.followsPairs) for (const pair of pairsOf(list)) toucher.part(pair, 'cdr', false);
};

const readsRange = readsSome(readsSlice);

/** A copy of a range may be of a part that no other thread touches. */
const readsUnlessRange: Touch = (toucher, sequence, start, end) => {
  if (start === undefined) readsContents(toucher, sequence);
  else readsRange(toucher, sequence, start, end);
};

/** The arguments from `at` on are a start and an end. */
const fillsRange =
  (at: number): Touch =>
  (toucher, sequence, ...rest) => {
    if (!isContainer(sequence)) return;
    if (rest[at] === undefined) toucher.part(sequence, undefined, true);
    else {
      toucher.inner(sequence, undefined, true);
      touchRange(toucher, sequence, rest[at], rest[at + 1], true);
    }
  };

const copiesInto: Touch = (toucher, target, at, source, start = 0, end) => {
  if (isContainer(source)) toucher.inner(source, undefined, false);
  if (isContainer(target)) toucher.inner(target, undefined, true);
  touchRange(toucher, source, start, end, false);
  const last = end ?? (isSequence(source) || source instanceof Str ? source.length : undefined);
  if (typeof at === 'number' && typeof start === 'number' && typeof last === 'number')
    touchRange(toucher, target, at, at + last - start, true);
};

const field =
  (key: string, isWrite: boolean): Touch =>
  (toucher, holder) => {
    if (typeof holder === 'object' && holder !== null) toucher.inner(holder, key, isWrite);
  };

export const schemeTouches: TouchTable = {
  ...touching(
    touchesNothing,
    `make-thread thread-start! thread-yield! thread-sleep! thread-terminate! %wait-for-end mutex-lock! mutex-unlock!
    condition-variable-signal! condition-variable-broadcast! current-time current-second current-jiffy`,
  ),
  ...touching(
    readsContents,
    `equal? string=? list-copy reverse list->vector list->string vector-append string-append bytevector-append string-join list->set rev
    string-concatenate string-upcase string-downcase string->symbol string->number %sort-naturally hash-table-keys hash-table-values hash-table->alist %table-copy hash-keys hash-values hash->alist set->list`,
  ),
  memq: readsSome(searches(Object.is, false)),
  memv: readsSome(searches(isEqv, false)),
  '%member': readsSome(searches(isEqual, false)),
  assq: readsSome(searches(Object.is, true)),
  assv: readsSome(searches(isEqv, true)),
  '%assoc': readsSome(searches(isEqual, true)),
  // The last list is shared, not read.
  append: readsSome((toucher, ...lists) => readsContents(toucher, ...lists.slice(0, -1))),
  ...touching(
    readsSome((toucher, first) => readsContents(toucher, first)),
    'append-reverse concatenate %string-split',
  ),
  ...touching(
    readsSome((toucher, list, count) => void readPairs(toucher, list, count, false)),
    'list-tail drop',
  ),
  ...touching(
    readsSome((toucher, list, count) => void readPairs(toucher, list, count, true)),
    'take split-at',
  ),
  ...touching(readsSome(readsSpine), 'take-right drop-right'),
  ...Object.fromEntries(ORDINALS.map((name, at) => [name, readsSome((toucher, list) => readItem(toucher, list, at))])),
  idx: readsSome(readsIndex),
  substring: readsRange,
  ...touching(readsSome(comparesStrings), 'string<? string>? string<=? string>=? string-prefix?'),
  'string-contains': readsSome((toucher, string, wanted, start) => {
    if (start === undefined) searchesString(toucher, string, wanted);
  }),
  'string-suffix?': readsSome((toucher, suffix, string) => {
    if (suffix instanceof Str && string instanceof Str)
      touchRange(toucher, string, string.length - suffix.length, undefined, false);
  }),
  ...touching(andPrints(readsDeeply), 'display write write-shared write-simple write-string'),
  ...touching(
    (toucher) => toucher.inner(LIBRARY_STATE, 'library', false),
    'get-output-string get-output-bytevector input-port-open? output-port-open?',
  ),
  ...touching((toucher, list) => {
    for (const pair of pairsOf(list)) toucher.inner(pair, 'cdr', true);
  }, 'take! drop-right!'),
  apply: (toucher, ...args) => {
    const list = args[args.length - 1];
    if (list instanceof Pair) readsContents(toucher, list);
  },
  '%shared-safely': (toucher, state) => toucher.pass(state as Pair),
  ...touching(readsSpine, 'length list-length last-pair last'),
  ...touching(
    readsUnlessRange,
    'vector->list vector-copy bytevector-copy string-copy string->list utf8->string string->utf8 string->vector vector->string',
  ),
  ...touching(fillsRange(1), 'vector-fill! string-fill!'),
  ...touching(copiesInto, 'vector-copy! bytevector-copy! string-copy!'),
  ...touching(field('specific', false), 'thread-specific mutex-specific condition-variable-specific'),
  ...touching(field('specific', true), 'thread-specific-set! mutex-specific-set! condition-variable-specific-set!'),
  // A generator's variables go from one thread that resumes it to the next.
  ...touching((toucher, generator) => {
    toucher.inner(generator as object, undefined, true);
    toucher.pass(generator as object);
  }, '%resume %yield'),
  'append!'(toucher, list) {
    readsSpine(toucher, list);
    const last = pairsOf(list).at(-1);
    if (last?.cdr === null) toucher.part(last, 'cdr', true);
  },
};
