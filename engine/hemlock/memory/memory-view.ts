// The simulated heap as the debugger and the leak report see it. Blocks are tracked only while memory is checked.

import type { MemoryBlock } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Span } from '../../source/source.ts';
import { type Block, formatAddress } from '../values/pointers.ts';
import { bytesOf, heapOf, PREVIEW_BYTES } from './heap.ts';

/** The live blocks and those freed most recently, by address. */
export function memoryBlocks(machine: Machine): MemoryBlock[] {
  const heap = heapOf.existing(machine);
  if (heap === undefined) return [];
  return [...heap.live, ...heap.freed]
    .sort((a, b) => Number(a.address - b.address))
    .map(({ address, size, kind, allocatedAt, freedAt, bytes }) => ({
      address: formatAddress(address),
      size,
      kind,
      allocatedAt,
      freedAt,
      bytes: bytes.slice(0, PREVIEW_BYTES),
    }));
}

/** Lists, once, each place whose blocks were never freed. A program that an error cut short had no chance to free them. */
export function reportLeaks(machine: Machine): void {
  const heap = heapOf.existing(machine);
  if (!machine.options.listLeaks || (machine.state.outcome?.reason ?? 'error') === 'error') return;
  if (heap === undefined || heap.live.size === 0 || heap.leaksListed) return;
  heap.leaksListed = true;
  const byPlace = new Map<Span | undefined, Block[]>();
  for (const block of heap.live) {
    if (!byPlace.get(block.allocatedAt)?.push(block)) byPlace.set(block.allocatedAt, [block]);
  }
  const lines = Array.from(byPlace, ([place, blocks]) => `${place ?? '?'}: leak: ${amountIn(blocks)} allocated here\n`);
  machine.host.write('stderr', `${lines.join('')}leaked ${amountIn([...heap.live])}\n`);
}

function amountIn(blocks: readonly Block[]): string {
  const size = blocks.reduce((sum, block) => sum + block.size, 0);
  return `${bytesOf(size)} in ${blocks.length} ${blocks.length === 1 ? 'block' : 'blocks'}`;
}
