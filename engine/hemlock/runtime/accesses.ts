// The parts of containers that Hemlock's primitives read and write.

import { type Access, type AccessTable, firstArgument } from '../../machine/probes/access.ts';
import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';
import type { Channel } from '../tasks/channels.ts';
import { HemlockArray, HemlockObject } from '../values/containers.ts';
import { integerOf } from '../values/numbers.ts';
import { HemlockBuffer } from '../values/pointers.ts';

function holder(subject: Value): object | undefined {
  if (subject instanceof HemlockArray) return subject.items;
  if (subject instanceof HemlockObject) return subject.fields;
  if (subject instanceof HemlockBuffer) return subject.block.bytes;
  return subject instanceof Str ? subject : undefined;
}

function key(_: Value, name: Value): Value | string {
  if (typeof name === 'number') return name;
  return name instanceof Sym ? name.name : name instanceof Str ? name.text : (integerOf(name) ?? -1);
}

const reads: Access = { kind: 'read', holder, key };
const writes: Access = { kind: 'write', holder, key, value: 2 };
const moves: Access = { kind: 'move', holder };
const length = (array: Value): number => (array instanceof HemlockArray ? array.items.length : 0);

export const holdersOf = (object: object): object[] => [holder(object as Value) ?? object];

export const hemlockAccesses: AccessTable = {
  field: reads,
  'field?': reads,
  index: reads,
  'set-field!': writes,
  'set-index!': writes,
  'Array.first': { kind: 'read', holder, key: () => 0 },
  'Array.last': { kind: 'read', holder, key: (array) => length(array) - 1 },
  'Array.push': { kind: 'write', holder, key: length, value: 1 },
  'Array.pop': { kind: 'write', holder, key: (array) => length(array) - 1 },
  'Array.clear': { kind: 'write', holder },
  'Array.shift': moves,
  'Array.unshift': moves,
  'Array.insert': moves,
  'Array.remove': moves,
  'Array.reverse': moves,
  'Channel.send': { kind: 'send', holder: firstArgument, value: 1 },
  'Channel.recv': {
    kind: 'receive',
    holder: firstArgument,
    backlog(channel) {
      const { queued, senders, receivers } = channel as Channel;
      return queued.length + senders.length - receivers.length;
    },
  },
};
