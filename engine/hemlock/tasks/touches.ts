// What Hemlock's primitives do to shared state, beyond the single parts in runtime/accesses.ts.

import {
  andPrints,
  type Touch,
  type Toucher,
  type TouchTable,
  touchesNothing,
  touching,
} from '../../machine/probes/touches.ts';
import { searchesString, touchRange } from '../../scheme/threads/partial-reads.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { offsetIn, pointerOf } from '../memory/memory.ts';
import { isSame } from '../runtime/operators.ts';
import { HemlockArray, HemlockObject } from '../values/containers.ts';
import { integerOf } from '../values/numbers.ts';
import { HemlockBuffer } from '../values/pointers.ts';

/** A longer stretch of memory, unless it is a whole block, is not followed byte by byte. */
const MOST_BYTES = 256;

function contentsOf(value: Value): object | undefined {
  if (value instanceof HemlockArray) return value.items;
  if (value instanceof HemlockObject) return value.fields;
  if (value instanceof HemlockBuffer) return value.block.bytes;
  return value instanceof Str ? value : undefined;
}

function touchAll(toucher: Toucher, value: Value, isWrite: boolean): void {
  const contents = contentsOf(value);
  if (contents !== undefined) toucher.part(contents, undefined, isWrite);
}

const readsContents: Touch = (toucher, ...args) => {
  for (const value of args) touchAll(toucher, value, false);
};

type Range = readonly [start: number, end: number];

/** `rangeOf` gives the items that it is sure to read. For the order of threads, it may read any. */
const readsSome =
  (rangeOf?: (subject: Value, first: Value, second: Value) => Range | undefined): Touch =>
  (toucher, subject, first, second) => {
    const contents = contentsOf(subject);
    if (contents === undefined) return;
    toucher.part(contents, 'length', false);
    toucher.inner(contents, undefined, false);
    const range = rangeOf?.(subject, first, second);
    if (range !== undefined) touchRange(toucher, contents as Value, ...range, false);
  };

const readsLength = readsSome();
const indexOf = (value: Value | undefined): number => (value === undefined ? 0 : Number(integerOf(value) ?? 0));
const lengthOf = (value: Value): number => (value instanceof Str ? value.length : 0);

function upToMatch(array: Value, wanted: Value): Range | undefined {
  if (!(array instanceof HemlockArray) || wanted === undefined) return undefined;
  return [0, array.items.findIndex((item) => isSame(item, wanted)) + 1 || array.items.length];
}

/** An operator does not look inside anything else. */
const readsStrings: Touch = (toucher, left, right) => {
  if (left instanceof Str) toucher.part(left, undefined, false);
  if (right instanceof Str) toucher.part(right, undefined, false);
};

/** An object is shown without its fields. */
const readsShown: Touch = (toucher, ...args) => {
  for (const value of args)
    if (!(value instanceof HemlockObject || value instanceof HemlockBuffer)) touchAll(toucher, value, false);
};

function touchBytes(toucher: Toucher, target: Value, size: Value, isWrite: boolean): void {
  const pointer = pointerOf(target);
  if (pointer?.block === undefined) return;
  const { bytes } = pointer.block;
  const [start, count] = [offsetIn(pointer.block, pointer), Number(integerOf(size) ?? 0)];
  if (start === 0 && count >= bytes.length) toucher.part(bytes, undefined, isWrite);
  else if (count > MOST_BYTES) toucher.inner(bytes, undefined, isWrite);
  else for (let offset = start; offset < start + count; offset++) toucher.part(bytes, offset, isWrite);
}

const cursorOf = (cursor: Value) => cursor as unknown as { subject: Value; index: number };

export const hemlockTouches: TouchTable = {
  ...touching(
    touchesNothing,
    `spawn await %start-task! %await-end channel Channel.close buffer alloc talloc %conform! %mark-array! %replace-item!
    String.to_bytes`,
  ),
  // A task can be claimed only once.
  ...touching((toucher, task) => {
    if (typeof task === 'object' && task !== null) toucher.inner(task, 'claim', true);
  }, 'join detach'),
  ...touching(
    readsContents,
    `Array.concat Array.join Array.map Array.filter Array.reduce Object.serialize String.split String.trim
    String.to_upper String.to_lower String.replace String.replace_all String.repeat String.chars String.bytes`,
  ),
  ...touching(readsLength, 'Object.keys String.byte_at'),
  ...touching(readsSome(upToMatch), 'Array.find Array.contains'),
  ...touching(
    readsSome((_, start, end) => [indexOf(start), indexOf(end)]),
    'Array.slice String.slice',
  ),
  'String.substr': readsSome((_, start, length) => [indexOf(start), indexOf(start) + indexOf(length)]),
  'String.char_at': readsSome((_, at) => [indexOf(at), indexOf(at) + 1]),
  'String.starts_with': readsSome((_, prefix) => [0, lengthOf(prefix)]),
  'String.ends_with': readsSome((string, suffix) => [lengthOf(string) - lengthOf(suffix), lengthOf(string)]),
  ...touching((toucher, ...args) => {
    readsLength(toucher, ...args);
    searchesString(toucher, ...args);
  }, 'String.find String.contains'),
  ...touching(readsStrings, '+ == !='),
  ...touching(andPrints(readsShown), 'print eprint'),
  template: readsShown,
  ...touching((toucher, array) => touchAll(toucher, array, true), 'Array.push Array.pop'),
  ...touching((toucher, target) => {
    const block = pointerOf(target)?.block;
    if (block !== undefined) toucher.part(block.bytes, undefined, true);
  }, 'free realloc'),
  memset: (toucher, target, _, size) => touchBytes(toucher, target, size, true),
  memcpy(toucher, target, source, size) {
    touchBytes(toucher, source, size, false);
    touchBytes(toucher, target, size, true);
  },
  'advance!'(toucher, cursor) {
    const contents = contentsOf(cursorOf(cursor).subject);
    if (contents !== undefined) toucher.part(contents, 'length', false);
    toucher.inner(cursor as object, undefined, true);
  },
  'current-item'(toucher, cursor) {
    const { subject, index } = cursorOf(cursor);
    if (subject instanceof HemlockArray) toucher.part(subject.items, index, false);
  },
};
