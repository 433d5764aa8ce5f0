// `len`, `idx` and `rev`, which work on every kind of sequence.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { expectList, expectSmallInteger, fail, lengthOf, wrongType } from '../../values/errors.ts';
import { HashSet, HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { listOf, Pair, type Value } from '../../values/value.ts';
import { expectBetween } from './arguments.ts';
import { bytevectorRef } from './bytevectors.ts';
import { pairAt, reverseOnto } from './lists.ts';
import { stringRef } from './text/strings.ts';
import { vectorRef } from './vectors.ts';

/** Node's segmenter copies its whole input for every segment, so it is given this much at a time. */
const SEGMENTER_WINDOW = 256;

const isList = (value: Value) => value === null || value instanceof Pair;

function length(value: Value): number {
  if (Array.isArray(value) || value instanceof Uint8Array || value instanceof Str) return value.length;
  if (value instanceof HashSet || value instanceof HashTable) return value.size;
  return isList(value) ? lengthOf(value) : wrongType('Collection', value);
}

function element(sequence: Value, index: Value): Value {
  if (Array.isArray(sequence)) return vectorRef(sequence, index);
  if (sequence instanceof Str) return stringRef(sequence, index);
  if (sequence instanceof Uint8Array) return bytevectorRef(sequence, index);
  return isList(sequence) ? pairAt('idx', sequence, index).car : wrongType('Sequence', sequence);
}

function slice(sequence: Value, start: Value, end: Value, step: Value = 1): Value {
  if (isList(sequence)) return listOf(slice(expectList(sequence), start, end, step) as Value[]);
  if (!Array.isArray(sequence)) return fail('type', 'idx: only lists and vectors can be sliced', sequence);
  const stride = expectSmallInteger(step);
  if (stride < 1) fail('range', 'idx: the step must be at least 1', step);
  const [from, to] = [start, end].map((bound) => expectBetween('idx', bound, 0, sequence.length));
  return sequence.slice(from, to).filter((_, at) => at % stride === 0);
}

function graphemesOf(text: string): string[] {
  if (!/[^ -~]/.test(text)) return [...text];
  const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });
  const graphemes: string[] = [];
  let window = SEGMENTER_WINDOW;
  for (let at = 0; at < text.length; ) {
    const found = Array.from(segmenter.segment(text.slice(at, at + window)), ({ segment }) => segment);
    // The window may end inside a surrogate pair, which leaves the last two segments in doubt.
    const certain = at + window >= text.length ? found : found.slice(0, -2);
    for (const grapheme of certain) {
      graphemes.push(grapheme);
      at += grapheme.length;
    }
    window = certain.length === 0 ? 2 * window : SEGMENTER_WINDOW;
  }
  return graphemes;
}

function reverse(sequence: Value): Value {
  if (Array.isArray(sequence) || sequence instanceof Uint8Array) return sequence.toReversed();
  if (sequence instanceof Str) return new Str(graphemesOf(sequence.text).reverse().join(''));
  return isList(sequence) ? reverseOnto(sequence, null) : wrongType('Sequence', sequence);
}

export const sequencePrimitives: Primitive[] = [
  primitive('len', 1, length),
  primitive('idx', [2, 4], (sequence, start, end, step) =>
    end === undefined ? element(sequence, start) : slice(sequence, start, end, step),
  ),
  primitive('rev', 1, reverse),
];
