// The builtins of manual memory. A pointer without a block is C's, and the host works on it.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Value } from '../../values/value.ts';
import { ask, integerArgument, refuse } from '../runtime/support.ts';
import { HemlockArray, HemlockObject, TypeValue } from '../values/containers.ts';
import { numericTypeNamed } from '../values/numbers.ts';
import { type Block, HemlockBuffer, isNullPointer, Pointer } from '../values/pointers.ts';
import {
  accessFault,
  allocate,
  atCallSite,
  checkSize,
  giveBuffer,
  historyOf,
  readBytes,
  release,
  stopAt,
  touchingC,
  writeBytes,
} from './heap.ts';

const OTHER_SIZES: Record<string, number> = { bool: 4, rune: 4, ptr: 8, buffer: 8, string: 8, array: 8 };

export function pointerOf(value: Value): Pointer | undefined {
  if (value instanceof HemlockBuffer) return new Pointer(value.block.address, value.block);
  return value instanceof Pointer ? value : undefined;
}

export const offsetIn = (block: Block, pointer: Pointer): number => Number(pointer.address - block.address);

function positive(what: string, value: Value): number {
  const size = integerArgument(what, value);
  return size > 0 ? checkSize(size) : refuse(`${what} must be positive`);
}

function byteCount(what: string, value: Value): number {
  const count = integerArgument(what, value);
  return count >= 0 ? checkSize(count) : refuse(`${what} cannot be negative`);
}

function sizeOf(builtin: string, type: Value): number {
  const name = type === newBuffer ? 'buffer' : type instanceof TypeValue ? type.name : '';
  const bits = numericTypeNamed(name)?.bits;
  return bits === undefined ? (OTHER_SIZES[name] ?? refuse(`${builtin}() requires a type argument`)) : bits / 8;
}

function giveBlock(machine: Machine, bytes: Uint8Array, replaces?: Block): Value | undefined {
  return atCallSite(machine, (site) => {
    if (replaces !== undefined && !replaces.isFreed) release(machine, replaces, site);
    const block = allocate(machine, 'ptr', bytes, site);
    return new Pointer(block.address, block);
  });
}

function freeFault(machine: Machine, block: Block, pointer: Pointer): string | undefined {
  if (!machine.options.checkMemory) return undefined;
  if (block.isFreed) return `double free of the ${historyOf(block)}`;
  const offset = offsetIn(block, pointer);
  return offset === 0 ? undefined : `invalid free: the pointer is at offset ${offset} of the ${historyOf(block)}`;
}

function free(machine: Machine, value: Value): Value | undefined {
  if (value === null || value instanceof HemlockArray || value instanceof HemlockObject || isNullPointer(value))
    return null;
  const pointer = pointerOf(value) ?? refuse('free() requires a pointer, buffer, object, or array');
  const { block } = pointer;
  if (block === undefined) {
    return touchingC(machine, 'free()', () => ask(machine, 'free() failed', 'foreign.free', pointer.address) as null);
  }
  const fault = freeFault(machine, block, pointer);
  if (fault !== undefined) return stopAt(machine, fault);
  return atCallSite(machine, (site) => {
    if (!block.isFreed) release(machine, block, site);
    return null;
  });
}

function reallocate(machine: Machine, pointer: Value, newSize: Value): Value | undefined {
  if (pointer !== null && !(pointer instanceof Pointer)) refuse('realloc() first argument must be a pointer');
  const size = positive('realloc() new size', newSize);
  if (pointer === null || pointer.address === 0n) return giveBlock(machine, new Uint8Array(size));
  const { block, address } = pointer;
  if (block === undefined) {
    const moved = () => ask(machine, 'realloc() failed', 'foreign.reallocate', address, size) as bigint;
    return touchingC(machine, 'realloc()', () => new Pointer(moved(), undefined));
  }
  const fault = freeFault(machine, block, pointer);
  return fault === undefined ? giveBlock(machine, readBytes(block, 0, size), block) : stopAt(machine, fault);
}

function faultAt(machine: Machine, pointer: Pointer, count: number, verb: string): string | undefined {
  const { block, address } = pointer;
  if (count === 0) return undefined;
  if (block !== undefined) return accessFault(machine, block, offsetIn(block, pointer), count, verb);
  return address === 0n ? `null pointer: ${verb} through it` : undefined;
}

function store(machine: Machine, pointer: Pointer, bytes: Uint8Array): Value | undefined {
  const fault = faultAt(machine, pointer, bytes.length, 'writing');
  if (fault !== undefined) return stopAt(machine, fault);
  if (pointer.block !== undefined) writeBytes(pointer.block, offsetIn(pointer.block, pointer), bytes);
  else if (bytes.length > 0) {
    return touchingC(
      machine,
      'writing through a pointer',
      () => machine.ask('foreign.write', pointer.address, bytes) as null,
    );
  }
  return null;
}

function copy(machine: Machine, to: Value, from: Value, size: Value): Value | undefined {
  const refusal = 'memcpy() requires pointers for dest and src';
  const target = pointerOf(to) ?? refuse(refusal);
  const source = pointerOf(from) ?? refuse(refusal);
  const count = byteCount('memcpy() size', size);
  const fault = faultAt(machine, source, count, 'reading');
  if (fault !== undefined) return stopAt(machine, fault);
  if (count === 0) return null;
  const { block, address } = source;
  if (block !== undefined) return store(machine, target, readBytes(block, offsetIn(block, source), count));
  return touchingC(machine, 'reading through a pointer', () =>
    store(machine, target, machine.ask('foreign.read', address, count) as Uint8Array),
  );
}

const newBuffer = machinePrimitive('buffer', 1, (machine, size) =>
  giveBuffer(machine, new Uint8Array(positive('buffer() size', size))),
);

export const memoryBuiltins: Primitive[] = [
  newBuffer,
  machinePrimitive('alloc', 1, (machine, size) => giveBlock(machine, new Uint8Array(positive('alloc() size', size)))),
  machinePrimitive('talloc', 2, (machine, type, count) =>
    giveBlock(machine, new Uint8Array(checkSize(sizeOf('talloc', type) * positive('talloc() count', count)))),
  ),
  machinePrimitive('realloc', 2, reallocate),
  machinePrimitive('free', 1, free),
  machinePrimitive('memset', 3, (machine, target, byte, size) => {
    const pointer = pointerOf(target) ?? refuse('memset() requires pointer as first argument');
    const value = integerArgument('memset() byte', byte);
    return store(machine, pointer, new Uint8Array(byteCount('memset() size', size)).fill(value));
  }),
  machinePrimitive('memcpy', 3, copy),
  primitive('sizeof', 1, (type) => sizeOf('sizeof', type)),
];
