// The parts of containers that Eval's primitives read and write.

import { type AccessTable, firstArgument } from '../machine/probes/access.ts';
import { Closure } from '../machine/procedures.ts';
import { pairAt } from '../scheme/accesses.ts';
import { LIMITS } from '../source/limits.ts';
import { HashTable } from '../values/hash-table.ts';
import { Str } from '../values/str.ts';
import { Pair, type Value } from '../values/value.ts';
import { parentsOf } from './object-view.ts';
import { ClassData, RecordData } from './objects.ts';
import { dictKey } from './primitives/sequences.ts';
import { Run } from './reactive/context.ts';

/** A negative index counts from the end. */
function position(sequence: Value, index: Value): Value {
  if (typeof index !== 'number' || index >= 0) return index;
  if (Array.isArray(sequence) || sequence instanceof Str) return index + sequence.length;
  let length = 0;
  for (let rest = sequence; rest instanceof Pair && length <= LIMITS.sequenceLength; rest = rest.cdr) length++;
  return index + length;
}

function fieldIndex(data: Value, name: Value): number {
  let index = 0;
  for (let rest = data instanceof RecordData && data.fieldNames; rest instanceof Pair; rest = rest.cdr, index++) {
    if (rest.car === name) return index;
  }
  return -1;
}

export function holdersOf(object: object): object[] {
  if (object instanceof RecordData) return [object.fields];
  if (object instanceof ClassData) return [object.statics];
  return object instanceof Closure ? parentsOf(object).filter((parent) => parent instanceof Closure) : [];
}

export const evalAccesses: AccessTable = {
  ref: {
    kind: 'read',
    holder: (target, index) =>
      target instanceof Pair ? pairAt(target, position(target, index)) : firstArgument(target),
    key: (target, index) =>
      target instanceof HashTable ? dictKey(index) : target instanceof Pair ? 'car' : position(target, index),
  },
  '%field': { kind: 'read', holder: firstArgument, key: (_, name) => name },
  '%record-field': {
    kind: 'read',
    holder: (data, name) => (fieldIndex(data, name) < 0 ? undefined : (data as RecordData).fields),
    key: fieldIndex,
  },
  '%dict-clear!': { kind: 'write', holder: firstArgument },
  '%read': { kind: 'read', holder: firstArgument, key: () => 'value', announces: true },
  '%store!': { kind: 'write', holder: firstArgument, key: () => 'value', value: 1, announces: true },
  '%finish-computed': {
    kind: 'write',
    holder: (run, _, isChanged) => (run instanceof Run && isChanged === true ? run.node : undefined),
    key: () => 'value',
    value: 1,
    announces: true,
  },
};
