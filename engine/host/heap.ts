// V8 cannot be caught running out of memory, so programs are stopped short of it.

import type { HeapInfo } from 'node:v8';
import { LIMITS } from '../source/limits.ts';
import { nodeModule } from './node-modules.ts';

const MEGABYTE = 2 ** 20;
/** No heap is full in a process this small, and asking V8 costs a short program more than asking the system. */
const SMALL_PROCESS = 128 * MEGABYTE;
/** A program that is this near its budget after a collection would spend its time in more of them. */
const NEARLY_FULL = 0.9;
/** V8's limit counts the young generation, which holds nothing for long. */
const YOUNG_BYTES = 56 * MEGABYTE;

/** Memory that the debugger holds. It is not the program's, and gives way to the program's. */
export interface Ballast {
  readonly bytes: number;
  shed(): void;
}

let hasBeenLarge = false;
let collector: (() => void) | undefined;

function isLarge(wanted: number): boolean {
  hasBeenLarge ||= process.memoryUsage.rss() + wanted >= SMALL_PROCESS;
  return hasBeenLarge;
}

/** What to tell the user if a program's share of the heap has no room for so many more bytes. */
export function heapShortage(wanted: number = 0, ballast?: Ballast): string | undefined {
  if (!isLarge(wanted) || (fullness(wanted - (ballast?.bytes ?? 0)) < 1 && heapRoom() > wanted)) return undefined;
  ballast?.shed();
  collectGarbage();
  if (fullness(wanted - (ballast?.bytes ?? 0)) < NEARLY_FULL) return undefined;
  return `the program needs more than ${Math.round((budgetOf(measure()) * NEARLY_FULL) / MEGABYTE)} MB`;
}

/** The same for V8's own limit, which is all that binds a replay. */
export function heapOverflow(wanted: number, ballast?: Ballast): string | undefined {
  if (!isLarge(wanted) || heapRoom() > wanted) return undefined;
  ballast?.shed();
  collectGarbage();
  if (heapRoom() > wanted) return undefined;
  return `it needs more than the ${Math.round(measure().heap_size_limit / MEGABYTE)} MB that Node's heap may take here`;
}

/** How many more bytes V8 can safely take. */
export function heapRoom(): number {
  if (!isLarge(0)) return Infinity;
  const { heap_size_limit: limit, used_heap_size: used } = measure();
  return Math.max(limit * 0.75, Math.min(limit * NEARLY_FULL, limit - YOUNG_BYTES)) - used;
}

/** What has outlived the young generation, garbage included; 0 in a process too small to care. */
export function settledBytes(): number {
  if (!isLarge(0)) return 0;
  const spaces = nodeModule('v8').getHeapSpaceStatistics();
  return spaces.reduce((sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size), 0);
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

export function collectGarbage(): void {
  if (collector === undefined) nodeModule('v8').setFlagsFromString('--expose-gc');
  collector ??= nodeModule('vm').runInNewContext('gc') as () => void;
  collector();
}
