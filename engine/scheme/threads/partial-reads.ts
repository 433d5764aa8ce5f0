// The very parts that a primitive touches of a list or a sequence, so that a write to another part is no race with it.

import type { Touch, Toucher } from '../../machine/probes/touches.ts';
import { Str } from '../../values/str.ts';
import { Pair, type Value } from '../../values/value.ts';

/** How far a list or a range is followed. */
const MOST_ITEMS = 256;

/** The first so many pairs: the way along them, and with `readsItems` what they hold. */
export function readPairs(toucher: Toucher, list: Value, count: Value, readsItems: boolean): Value {
  let rest = list;
  const most = typeof count === 'number' && toucher.followsPairs ? Math.min(count, MOST_ITEMS) : 0;
  for (let index = 0; index < most && rest instanceof Pair; index++, rest = rest.cdr) {
    if (readsItems) toucher.part(rest, 'car', false);
    toucher.part(rest, 'cdr', false);
  }
  return rest;
}

export function readItem(toucher: Toucher, list: Value, index: number): void {
  const pair = readPairs(toucher, list, index, false);
  if (toucher.followsPairs && index <= MOST_ITEMS && pair instanceof Pair) toucher.part(pair, 'car', false);
}

/** A search reads as far as its first match, and of an association list's entries only the keys. */
export const searches =
  (isSame: (a: Value, b: Value) => boolean, hasEntries: boolean): Touch =>
  (toucher, wanted, list) => {
    let rest = toucher.followsPairs ? list : null;
    for (let index = 0; index < MOST_ITEMS && rest instanceof Pair; index++, rest = rest.cdr) {
      const holder = hasEntries ? rest.car : rest;
      if (hasEntries) toucher.part(rest, 'car', false);
      if (!(holder instanceof Pair)) return;
      toucher.part(holder, 'car', false);
      if (isSame(wanted, holder.car)) return;
      toucher.part(rest, 'cdr', false);
    }
  };

export function isSequence(value: Value): value is Value[] | Uint8Array | Str {
  return Array.isArray(value) || value instanceof Uint8Array || (value instanceof Str && !value.immutable);
}

/** A bound that is no number has been left out. */
export function touchRange(toucher: Toucher, sequence: Value, start: unknown, end: unknown, isWrite: boolean): void {
  if (!isSequence(sequence)) return;
  const from = typeof start === 'number' ? Math.max(start, 0) : 0;
  const to = Math.min(typeof end === 'number' ? end : Infinity, sequence.length, from + MOST_ITEMS);
  for (let index = from; index < to; index++) toucher.part(sequence, index, isWrite);
}

/** Two strings are compared up to their first difference. */
export const comparesStrings: Touch = (toucher, first, second) => {
  if (!(first instanceof Str && second instanceof Str)) return;
  const most = Math.min(first.length, second.length, MOST_ITEMS);
  let same = 0;
  while (same < most && first.codeAt(same) === second.codeAt(same)) same++;
  for (const string of [first, second]) touchRange(toucher, string, 0, Math.min(same + 1, most), false);
};

/** A search of a string reads up to the end of its first match. */
export const searchesString: Touch = (toucher, string, wanted) => {
  if (!(string instanceof Str && wanted instanceof Str) || string.immutable) return;
  const at = string.text.indexOf(wanted.text);
  const end = at < 0 ? undefined : new Str(string.text.slice(0, at)).length + wanted.length;
  touchRange(toucher, string, 0, end, false);
};
