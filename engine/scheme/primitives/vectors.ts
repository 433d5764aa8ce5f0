// Vectors, which are JavaScript arrays.

import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { expectList, expectVector } from '../../values/errors.ts';
import { listOf, type Value, VOID } from '../../values/value.ts';
import {
  expectIndex,
  expectMemory,
  expectRange,
  expectRoom,
  expectSize,
  ITEM_BYTES,
  inlined,
  predicate,
} from './arguments.ts';

const IS_VECTOR = 'Array.isArray($0)';
const IS_ELEMENT = `${IS_VECTOR} && typeof $1 === 'number' && $1 >= 0 && $1 < $0.length`;

export function vectorPart(who: string, vector: Value, start?: Value, end?: Value): Value[] {
  const items = expectVector(vector);
  return items.slice(...expectRange(who, items.length, start, end));
}

export function vectorRef(vector: Value, index: Value): Value {
  const items = expectVector(vector);
  return items[expectIndex('vector-ref', index, items.length)];
}

function vectorSet(vector: Value, index: Value, value: Value): Value {
  const items = expectVector(vector);
  items[expectIndex('vector-set!', index, items.length)] = value;
  return VOID;
}

function append(args: Value[]): Value[] {
  const size = args.reduce((sum: number, vector) => sum + expectVector(vector).length, 0);
  const joined: Value[] = new Array(expectMemory(expectSize('vector-append', size, LIMITS.vectorLength), ITEM_BYTES));
  let at = 0;
  for (const vector of args as Value[][])
    for (let index = 0; index < vector.length; index++) joined[at++] = vector[index];
  return joined;
}

export const vectorPrimitives: Primitive[] = [
  predicate('vector?', Array.isArray, IS_VECTOR),
  variadic('vector', 0, (items) => items, {
    tailor: ({ length }) => ({ cases: [{ value: `[${Array.from({ length }, (_, index) => `$${index}`)}]` }] }),
  }),
  primitive('make-vector', [1, 2], (size, fill = VOID) =>
    new Array(expectMemory(expectSize('make-vector', size, LIMITS.vectorLength), ITEM_BYTES)).fill(fill),
  ),
  primitive('vector-length', 1, (vector) => expectVector(vector).length, {
    inline: [inlined(1, '$0.length', IS_VECTOR)],
  }),
  primitive('vector-ref', 2, vectorRef, { inline: [inlined(2, '$0[$1]', IS_ELEMENT)] }),
  primitive('vector-set!', 3, vectorSet, { inline: [inlined(3, '($0[$1] = $2, VOID)', IS_ELEMENT)] }),
  primitive('vector->list', [1, 3], (vector, start, end) => listOf(vectorPart('vector->list', vector, start, end))),
  primitive('list->vector', 1, expectList),
  primitive('vector-copy', [1, 3], (vector, start, end) => vectorPart('vector-copy', vector, start, end)),
  primitive('vector-copy!', [3, 5], (target, at, source, start, end) => {
    const destination = expectVector(target);
    const items = vectorPart('vector-copy!', source, start, end);
    const offset = expectRoom('vector-copy!', at, items.length, destination.length);
    for (let index = 0; index < items.length; index++) destination[offset + index] = items[index];
    return VOID;
  }),
  variadic('vector-append', 0, append),
  primitive('vector-fill!', [2, 4], (vector, fill, start, end) => {
    const items = expectVector(vector);
    items.fill(fill, ...expectRange('vector-fill!', items.length, start, end));
    return VOID;
  }),
];
