// The simulated heap. With memory checks on it remembers where each block was allocated and freed, and misuse ends
// the program. Without them misuse is harmless: bytes outside a live block read as zero and ignore what is written.

import { HostError } from '../../host/host.ts';
import { C_CRASHED } from '../../host/services/foreign.ts';
import type { Machine } from '../../machine/machine.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Span } from '../../source/source.ts';
import { ErrorObject, fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Value } from '../../values/value.ts';
import { Fatal } from '../runtime/errors.ts';
import { continueWith, stateSlot } from '../runtime/support.ts';
import { Block, HemlockBuffer } from '../values/pointers.ts';

const FIRST_ADDRESS = 0x10000n;
const ALIGNMENT = 16n;
/** How many freed blocks stay listed, and how much of each is kept. */
const FREED_BLOCKS = 256;
export const PREVIEW_BYTES = 64;

class Heap {
  nextAddress = FIRST_ADDRESS;
  leaksListed = false;
  /** These two are filled only while memory is checked. */
  readonly live = new Set<Block>();
  readonly freed: Block[] = [];
  /** The live blocks that C has seen, by their address. */
  readonly shared = new Map<bigint, Block>();
}

registerShape('hemlock-heap', Heap, { local: true });

export const heapOf = stateSlot('heap', () => new Heap());

export const bytesOf = (size: number): string => (size === 1 ? '1 byte' : `${size} bytes`);

/** Runs `action` with the place of the call, which only memory checks need and which costs a suspension to find. */
export function atCallSite(machine: Machine, action: (site: Span | undefined) => Value): Value | undefined {
  if (!machine.options.checkMemory) return action(undefined);
  return machine.suspend(() => machine.deliver(action(machine.callSite())));
}

export function checkSize(size: number): number {
  if (size > LIMITS.sequenceLength)
    fail('limit', `Cannot allocate ${size} bytes (the limit is ${LIMITS.sequenceLength})`);
  return size;
}

export function allocate(machine: Machine, kind: Block['kind'], bytes: Uint8Array, site: Span | undefined): Block {
  const heap = heapOf(machine);
  const block = new Block(heap.nextAddress, kind, bytes.length, bytes);
  // The gap keeps one block's end from being the next one's start.
  heap.nextAddress += (BigInt(bytes.length) / ALIGNMENT + 2n) * ALIGNMENT;
  block.allocatedAt = site;
  if (machine.options.checkMemory) heap.live.add(block);
  return block;
}

/** The result of a primitive that gives a new buffer. The buffer takes over `bytes`. */
export function giveBuffer(machine: Machine, bytes: Uint8Array, length: number = bytes.length): Value | undefined {
  return atCallSite(machine, (site) => new HemlockBuffer(allocate(machine, 'buffer', bytes, site), length));
}

export function release(machine: Machine, block: Block, site: Span | undefined): void {
  const heap = heapOf(machine);
  block.isFreed = true;
  block.freedAt = site;
  block.bytes = block.bytes.slice(0, PREVIEW_BYTES);
  if (heap.shared.delete(block.address)) machine.ask('foreign.release', block.address);
  if (heap.live.delete(block) && heap.freed.push(block) > FREED_BLOCKS) heap.freed.shift();
}

export function historyOf({ size, kind, allocatedAt, freedAt }: Block): string {
  const origin = `${kind === 'buffer' ? 'buffer' : 'block'} of ${bytesOf(size)} allocated at ${allocatedAt ?? 'an unknown place'}`;
  return freedAt === undefined ? origin : `${origin} and freed at ${freedAt}`;
}

/** With memory checks on, what is wrong with touching `count` bytes at an offset in a block. */
export function accessFault(
  machine: Machine,
  block: Block,
  offset: number,
  count: number,
  verb: string,
): string | undefined {
  if (!machine.options.checkMemory) return undefined;
  const isInside = offset >= 0 && offset + count <= block.size;
  if (!block.isFreed && isInside) return undefined;
  const amount = count === 0 ? 'a pointer' : bytesOf(count);
  const problem = block.isFreed ? 'use after free' : 'out-of-bounds access';
  return `${problem}: ${verb} ${amount} at offset ${offset} of the ${historyOf(block)}`;
}

/** Ends the program with an error that it cannot catch. A primitive returns what this returns. */
export function stopAt(machine: Machine, fault: string): Value | undefined {
  return continueWith(machine, '%uncaught', new ErrorObject(new Fatal(fault), []));
}

/** Makes a crash of C's process during `work` the end of the program. */
export function touchingC(machine: Machine, what: string, work: () => Value | undefined): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof HostError && error.code === C_CRASHED) return stopAt(machine, crashOf(what, error.message));
    throw error;
  }
}

export const crashOf = (what: string, signal: string): string => `${what} crashed in C (${signal})`;

export function readBytes(block: Block, offset: number, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  if (offset + count > 0) bytes.set(block.bytes.subarray(Math.max(offset, 0), offset + count), Math.max(-offset, 0));
  return bytes;
}

export function writeBytes(block: Block, offset: number, bytes: Uint8Array): void {
  const start = Math.max(offset, 0);
  const end = Math.min(offset + bytes.length, block.bytes.length);
  if (start < end) block.bytes.set(bytes.subarray(start - offset, end - offset), start);
}

/** Calls `use` with a copy of a buffer's contents, unless memory checks object. */
export function withContents(
  machine: Machine,
  { block, length }: HemlockBuffer,
  use: (bytes: Uint8Array) => Value | undefined,
) {
  const fault = accessFault(machine, block, 0, length, 'reading');
  return fault === undefined ? use(readBytes(block, 0, length)) : stopAt(machine, fault);
}
