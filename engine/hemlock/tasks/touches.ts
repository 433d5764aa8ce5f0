// What Hemlock's primitives do to shared state, beyond the single parts in runtime/accesses.ts.

import { type Touch, type Toucher, type TouchTable, touchesNothing, touching } from '../../machine/probes/touches.ts';
import type { Value } from '../../values/value.ts';
import { offsetIn, pointerOf } from '../memory/memory.ts';
import { HemlockArray, HemlockObject } from '../values/containers.ts';
import { integerOf } from '../values/numbers.ts';
import { HemlockBuffer } from '../values/pointers.ts';

/** A longer stretch of memory, unless it is a whole block, is not followed byte by byte. */
const MOST_BYTES = 256;

function contentsOf(value: Value): object | undefined {
  if (value instanceof HemlockArray) return value.items;
  if (value instanceof HemlockObject) return value.fields;
  return value instanceof HemlockBuffer ? value.block.bytes : undefined;
}

function touchAll(toucher: Toucher, value: Value, isWrite: boolean): void {
  const contents = contentsOf(value);
  if (contents !== undefined) toucher.part(contents, undefined, isWrite);
}

const readsContents: Touch = (toucher, ...args) => {
  for (const value of args) touchAll(toucher, value, false);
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
    'Array.find Array.contains Array.concat Array.join Array.map Array.filter Array.reduce Object.keys Object.serialize',
  ),
  ...touching((toucher, array) => touchAll(toucher, array, true), 'Array.push Array.pop'),
  ...touching((toucher, target) => {
    const block = pointerOf(target)?.block;
    if (block !== undefined) toucher.part(block.bytes, undefined, true);
  }, 'free realloc'),
  'Array.slice'(toucher, array) {
    if (array instanceof HemlockArray) toucher.inner(array.items, undefined, false);
  },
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
