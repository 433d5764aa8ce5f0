// Blocks of the simulated heap, and the two kinds of value that refer to them.

import type { Span } from '../../source/source.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Value } from '../../values/value.ts';
import { Handle } from './containers.ts';

export class Block {
  allocatedAt: Span | undefined = undefined;
  freedAt: Span | undefined = undefined;
  isFreed = false;

  constructor(
    readonly address: bigint,
    readonly kind: 'ptr' | 'buffer',
    readonly size: number,
    /** Cut short once the block is freed. */
    public bytes: Uint8Array,
  ) {}
}

export const formatAddress = (address: bigint): string => `0x${address.toString(16)}`;

/** It remembers the block that it came from, however far it strays. Memory that C owns has no block. */
export class Pointer extends Handle {
  constructor(
    readonly address: bigint,
    readonly block: Block | undefined,
  ) {
    super();
  }

  get typeName(): string {
    return 'ptr';
  }

  plus(offset: bigint): Pointer {
    return new Pointer(BigInt.asUintN(64, this.address + offset), this.block);
  }

  toText(): string {
    return this.address === 0n ? '(nil)' : formatAddress(this.address);
  }
}

export class HemlockBuffer extends Handle {
  constructor(
    readonly block: Block,
    readonly length: number,
  ) {
    super();
  }

  get typeName(): string {
    return 'buffer';
  }

  override properties(): Record<string, Value> {
    return { length: this.length, capacity: this.block.size };
  }

  toText(): string {
    return `<buffer ${formatAddress(this.block.address)} length=${this.length} capacity=${this.block.size}>`;
  }
}

export const isNullPointer = (value: Value): boolean => value instanceof Pointer && value.address === 0n;

registerShape('hemlock-block', Block, { local: true });
registerShape('hemlock-pointer', Pointer, { local: true });
registerShape('hemlock-buffer', HemlockBuffer, { local: true });
