// V8 cannot be caught running out of memory, so programs are stopped short of it.

import { nodeModule } from './node-modules.ts';

const HEAP_SHARE = 0.75;
/** No heap is full in a process this small, and asking V8 costs a short program more than asking the system. */
const SMALL_PROCESS = 128 * 2 ** 20;

let statistics: typeof import('node:v8').getHeapStatistics | undefined;

/** What to tell the user if a program's share of the heap has no room for so many more bytes. */
export function heapShortage(wanted: number = 0): string | undefined {
  if (statistics === undefined && process.memoryUsage.rss() + wanted < SMALL_PROCESS) return undefined;
  statistics ??= nodeModule('v8').getHeapStatistics;
  const { used_heap_size: inside, external_memory: outside, heap_size_limit: limit } = statistics();
  const share = limit * HEAP_SHARE;
  return inside + outside + wanted < share
    ? undefined
    : `the program needs more than ${Math.round(share / 2 ** 20)} MB`;
}
