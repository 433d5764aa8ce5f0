// The parts of containers that Scheme's primitives read and write.

import { type Access, type AccessTable, firstArgument, secondArgument } from '../machine/probes/access.ts';
import { LIMITS } from '../source/limits.ts';
import { Pair, type Value } from '../values/value.ts';

const holder = firstArgument;
const readsItem: Access = { kind: 'read', holder, key: secondArgument };
const writesItem: Access = { kind: 'write', holder, key: secondArgument, value: 2 };
const readsAll: Access = { kind: 'read', holder };
const fills: Access = { kind: 'write', holder, value: 1 };
const moves: Access = { kind: 'move', holder };
const fieldIndex = (_: Value, __: Value, index: Value): Value => index;

/** The pair whose car is the list's item at that index. */
export function pairAt(list: Value, index: Value): Pair | undefined {
  if (typeof index !== 'number' || index < 0 || index > LIMITS.sequenceLength) return undefined;
  let rest = list;
  for (let left = index; left > 0 && rest instanceof Pair; left--) rest = rest.cdr;
  return rest instanceof Pair ? rest : undefined;
}

/** `car`, `cdr` and their compositions, each of which reads the last pair that it comes to. */
function pairReaders(letters: string): [string, Access][] {
  const [last, ...earlier] = [...letters].map((letter) => (letter === 'a' ? 'car' : 'cdr'));
  const lastPair = (start: Value): Pair | undefined => {
    const reached = earlier.reduceRight<Value>((pair, field) => pair instanceof Pair && pair[field], start);
    return reached instanceof Pair ? reached : undefined;
  };
  const longer = letters.length < 4 ? [...pairReaders(`${letters}a`), ...pairReaders(`${letters}d`)] : [];
  return [
    [`c${letters}r`, { kind: 'read', holder: earlier.length > 0 ? lastPair : holder, key: () => last }],
    ...longer,
  ];
}

export const schemeAccesses: AccessTable = {
  ...Object.fromEntries([...pairReaders('a'), ...pairReaders('d')]),
  'set-car!': { kind: 'write', holder, key: () => 'car', value: 1 },
  'set-cdr!': { kind: 'write', holder, key: () => 'cdr', value: 1 },
  'list-ref': { kind: 'read', holder: pairAt, key: () => 'car' },
  'list-set!': { kind: 'write', holder: pairAt, key: () => 'car', value: 2 },
  'vector-ref': readsItem,
  'vector-set!': writesItem,
  'vector-fill!': fills,
  'vector-copy!': moves,
  'bytevector-u8-ref': readsItem,
  'bytevector-u8-set!': writesItem,
  'bytevector-copy!': moves,
  'string-ref': readsItem,
  'string-set!': writesItem,
  'string-fill!': fills,
  'string-copy!': moves,
  'hash-get': readsItem,
  'hash-add!': writesItem,
  'hash-remove!': { kind: 'write', holder, key: secondArgument },
  'hash-table-size': readsAll,
  '%table-clear!': { kind: 'write', holder },
  'set-member?': readsAll,
  'set-add!': { kind: 'write', holder },
  'set-remove!': { kind: 'write', holder },
  '%record-ref': { kind: 'read', holder, key: fieldIndex },
  '%record-set!': { kind: 'write', holder, key: fieldIndex, value: 4 },
};
