// V8 cannot be caught running out of memory, so programs are stopped short of it.

import type { HeapInfo } from 'node:v8';
import { nodeModule } from './node-modules.ts';
import { memoryLimit, nodesMemory, semiSpace } from './room/memory-limit.ts';
import { isTunedFor } from './room/tuning.ts';

export const MEGABYTE = 2 ** 20;
/** No heap is full in a process this small, and asking V8 costs a short program more than asking the system. */
const SMALL_PROCESS = 128 * MEGABYTE;
/** A program that is this near its budget after a collection would spend its time in more of them. */
const NEARLY_FULL = 0.9;
/** Of that budget. */
const GETTING_FULL = { withGarbage: 0.85, without: 0.7 };
/** Of V8's own limit. */
const SAFE_SHARE = 0.75;
/** V8's limit counts the young generation, which holds nothing for long. */
const youngBytes = (): number => (3 * semiSpace() + 8) * MEGABYTE;

/** Collecting a heap of this size takes seconds. */
const SLOW_TO_COLLECT = 2048 * MEGABYTE;
/** A heap that falls below this share of its last size has had garbage. */
const SHRUNK = 0.98;

/** Memory that the debugger holds. It is not the program's, and gives way to the program's. */
export interface Ballast {
  readonly bytes: number;
  shed(): void;
}

type Collector = (options?: { type: 'minor' }) => void;

let hasBeenLarge = false;
/** The settled heap when it was last looked at, and when it had last shrunk. */
const growth = { size: 0, from: 0 };
let collector: Collector | undefined;

function isLarge(wanted: number): boolean {
  hasBeenLarge ||= process.memoryUsage.rss() + wanted >= SMALL_PROCESS;
  return hasBeenLarge;
}

/** What to tell the user if a program's share of the heap has no room for so many more bytes. */
export function heapShortage(wanted: number = 0, ballast?: Ballast): string | undefined {
  if (!isLarge(wanted)) return undefined;
  const limit = (): number => budgetOf(measure()) * NEARLY_FULL;
  if (runawayBytes() - (ballast?.bytes ?? 0) > limit()) {
    // Whatever runs next may find it all garbage.
    growth.from = growth.size;
    return `the program has grown past ${inMegabytes(limit())} MB`;
  }
  if (fullness(wanted - (ballast?.bytes ?? 0)) < 1 && heapRoom() > wanted) return undefined;
  ballast?.shed();
  collectGarbage();
  if (fullness(wanted - (ballast?.bytes ?? 0)) < NEARLY_FULL) return undefined;
  return `the program needs more than ${inMegabytes(limit())} MB`;
}

/** Whether the program will soon be refused here, though a process with a larger heap could give it more. */
export function outgrowsHeap(): boolean {
  if (!isLarge(0) || fullness(0) < GETTING_FULL.withGarbage) return false;
  if (nodesMemory() !== undefined || budgetOf(measure()) >= memoryLimit() * MEGABYTE) return false;
  collectGarbage();
  return fullness(0) >= GETTING_FULL.without;
}

const inMegabytes = (bytes: number): number => Math.round(bytes / MEGABYTE);

/**
 * The size of a heap that is not worth another collection, or else 0. Once it is tuned for much data, V8 collects at
 * least twice while a heap doubles, and in this one it has found nothing to free.
 */
function runawayBytes(): number {
  if (!isTunedFor('much data')) return 0;
  const size = settledBytes();
  if (size < growth.size * SHRUNK) growth.from = size;
  growth.size = size;
  return size > Math.max(SLOW_TO_COLLECT, 2 * growth.from) ? size : 0;
}

/** The same for V8's own limit, which is all that binds a replay. */
export function heapOverflow(wanted: number, ballast?: Ballast): string | undefined {
  if (!isLarge(wanted) || heapRoom() > wanted) return undefined;
  ballast?.shed();
  collectGarbage();
  if (heapRoom() > wanted) return undefined;
  return `it needs more than the ${inMegabytes(measure().heap_size_limit)} MB that Node's heap may take here`;
}

/** How many more bytes V8 can safely take. */
export function heapRoom(): number {
  if (!isLarge(0)) return Infinity;
  const { heap_size_limit: limit, used_heap_size: used } = measure();
  return Math.max(limit * SAFE_SHARE, Math.min(limit * NEARLY_FULL, limit - youngBytes())) - used;
}

/** What has outlived the young generation, garbage included; 0 in a process too small to care. */
export const settledBytes = (): number => (isLarge(0) ? generations().settled : 0);

/** In bytes: what is settled, the small objects among it, what is young, and the room for that. */
export function generations(): { settled: number; old: number; young: number; room: number } {
  const sizes = { settled: 0, old: 0, young: 0, room: Infinity };
  for (const space of nodeModule('v8').getHeapSpaceStatistics()) {
    const { space_name: name, space_used_size: used, space_available_size: free } = space;
    if (name === 'new_space') Object.assign(sizes, { young: used, room: used + free });
    else sizes.settled += used;
    if (name === 'old_space') sizes.old = used;
  }
  return sizes;
}

/** Collects the young generation if it is half full, and gives the share of it that has survived. */
export function youngSurvival(): number | undefined {
  const before = generations();
  if (before.young < before.room / 2) return undefined;
  collectGarbage('minor');
  const after = generations();
  return (after.young + after.old - before.old) / before.young;
}

const measure = (): HeapInfo => nodeModule('v8').getHeapStatistics();

/** The stated limit, or less where V8's own is near it. A limit that the user has given V8 stands in for ours. */
function budgetOf({ heap_size_limit: limit }: HeapInfo): number {
  const given = nodesMemory();
  return Math.min(
    limit * SAFE_SHARE,
    (given === undefined ? memoryLimit() / NEARLY_FULL : given * SAFE_SHARE) * MEGABYTE,
  );
}

function fullness(wanted: number): number {
  const heap = measure();
  return (heap.used_heap_size + heap.external_memory + wanted) / budgetOf(heap);
}

export function collectGarbage(kind: 'full' | 'minor' = 'full'): void {
  if (collector === undefined) nodeModule('v8').setFlagsFromString('--expose-gc');
  collector ??= nodeModule('vm').runInNewContext('gc') as Collector;
  if (kind === 'full') collector();
  else collector({ type: kind });
}
