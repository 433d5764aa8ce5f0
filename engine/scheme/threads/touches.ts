// What Scheme's primitives do to shared state, beyond the single parts in accesses.ts.

import { type Touch, type TouchTable, touchesNothing, touching } from '../../machine/probes/touches.ts';
import { HashSet, HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { Pair, type Value } from '../../values/value.ts';

/** How far along a list a primitive is followed. */
const MOST_PAIRS = 64;

const isContainer = (value: Value): value is Value & object =>
  Array.isArray(value) ||
  value instanceof HashTable ||
  value instanceof HashSet ||
  value instanceof Uint8Array ||
  (value instanceof Str && !value.immutable);

function pairsOf(list: Value): Pair[] {
  const pairs: Pair[] = [];
  for (let rest = list; rest instanceof Pair && pairs.length < MOST_PAIRS; rest = rest.cdr) pairs.push(rest);
  return pairs;
}

export const readsContents: Touch = (toucher, ...args) => {
  for (const value of args) {
    if (isContainer(value)) toucher.part(value, undefined, false);
    else for (const pair of pairsOf(value)) toucher.part(pair, undefined, false);
  }
};

const readsSpine: Touch = (toucher, list) => {
  for (const pair of pairsOf(list)) toucher.part(pair, 'cdr', false);
};

/** A copy of a range may be of a part that no other thread touches. */
const readsUnlessRange: Touch = (toucher, sequence, start) => {
  if (start === undefined) readsContents(toucher, sequence);
  else if (isContainer(sequence)) toucher.inner(sequence, undefined, false);
};

/** The arguments from `at` on are a start and an end. */
const fillsRange =
  (at: number): Touch =>
  (toucher, sequence, ...rest) => {
    if (!isContainer(sequence)) return;
    if (rest[at] === undefined) toucher.part(sequence, undefined, true);
    else toucher.inner(sequence, undefined, true);
  };

const copiesInto: Touch = (toucher, target, _, source) => {
  if (isContainer(source)) toucher.inner(source, undefined, false);
  if (isContainer(target)) toucher.inner(target, undefined, true);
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
    `equal? list-copy reverse list->vector list->string memq memv %member assq assv %assoc vector-append string-append
    string=? hash-table-keys hash-table-values hash-table->alist %table-copy hash-keys hash-values hash->alist set->list`,
  ),
  ...touching(readsSpine, 'length list-length last-pair last'),
  ...touching(readsUnlessRange, 'vector->list vector-copy bytevector-copy string-copy string->list utf8->string'),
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
