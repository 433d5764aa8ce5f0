// V8 cannot be caught running out of memory, so programs are stopped short of it.

import type { HeapInfo } from 'node:v8';
import { LIMITS } from '../source/limits.ts';
import { nodeModule } from './node-modules.ts';

const MEGABYTE = 2 ** 20;
/** No heap is full in a process this small, and asking V8 costs a short program more than asking the system. */
const SMALL_PROCESS = 128 * MEGABYTE;
/** A program that is this near its budget after a collection would spend its time in more of them. */
const NEARLY_FULL = 0.9;

let hasBeenLarge = false;

/** What to tell the user if a program's share of the heap has no room for so many more bytes. */
export function heapShortage(wanted: number = 0): string | undefined {
  hasBeenLarge ||= process.memoryUsage.rss() + wanted >= SMALL_PROCESS;
  if (!hasBeenLarge || fullness(wanted) < 1) return undefined;
  collectGarbage();
  if (fullness(wanted) < NEARLY_FULL) return undefined;
  return `the program needs more than ${Math.round((budgetOf(measure()) * NEARLY_FULL) / MEGABYTE)} MB`;
}

const measure = (): HeapInfo => nodeModule('v8').getHeapStatistics();

/** The stated limit; less where V8's own is near it, and more where the user has raised V8's. */
function budgetOf({ heap_size_limit: limit }: HeapInfo): number {
  return Math.min(limit * 0.75, Math.max(limit / 2, (LIMITS.heapMegabytes * MEGABYTE) / NEARLY_FULL));
}

function fullness(wanted: number): number {
  const heap = measure();
  return (heap.used_heap_size + heap.external_memory + wanted) / budgetOf(heap);
}

function collectGarbage(): void {
  nodeModule('v8').setFlagsFromString('--expose-gc');
  nodeModule('vm').runInNewContext('gc')();
}
