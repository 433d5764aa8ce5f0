// How much live data a program may have, and the heap that V8 needs for that. All sizes are in megabytes.

import { LIMITS } from '../../source/limits.ts';
import { nodeModule } from '../node-modules.ts';

/** `--memory-mb` sets it, so that workers and the processes of tests inherit the choice. */
export const MEMORY_VARIABLE = 'EVALTUI_MEMORY_MB';
/** Garbage needs room too. */
const HEAP_PER_LIVE = 1.5;
const HEAP_MARGIN = 256;
/** With a smaller young generation, data that lives for a while is copied twice and then collected at great cost. */
const SEMI_SPACE = 128;
export const NODE_SEMI_SPACE = 16;

export function chosenMemory(): number | undefined {
  const chosen = Number(process.env[MEMORY_VARIABLE]);
  return chosen >= LIMITS.leastMemoryMegabytes ? Math.min(Math.floor(chosen), LIMITS.mostMemoryMegabytes) : undefined;
}

/** What the user has told Node that its heap may take, unless they have told us. */
export function nodesMemory(): number | undefined {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ');
  const sizes = [...flags.matchAll(/--max.old.space.size=(\d+)/g)].map(([, size]) => Number(size));
  return chosenMemory() === undefined
    ? sizes.findLast((size) => size > 0 && size !== heapFor(memoryLimit()))
    : undefined;
}

export const followsNode = (): boolean => nodesMemory() !== undefined;

/** A quarter of the machine's memory, or of its container's; on a small one, up to half. */
export function memoryFor(machineMegabytes: number): number {
  return Math.floor(Math.max(machineMegabytes / 4, Math.min(machineMegabytes / 2, LIMITS.heapMegabytes)));
}

let machineBytes: number | undefined;

export function memoryLimit(): number {
  machineBytes ??= Math.min(nodeModule('os').totalmem(), process.constrainedMemory() || Infinity);
  return chosenMemory() ?? memoryFor(machineBytes / 2 ** 20);
}

export const heapFor = (live: number): number => Math.ceil(live * HEAP_PER_LIVE) + HEAP_MARGIN;

/** One of the young generation's two halves. */
export function semiSpace(): number {
  return followsNode()
    ? NODE_SEMI_SPACE
    : Math.max(1, Math.min(SEMI_SPACE, 2 ** Math.floor(Math.log2(memoryLimit() / 16))));
}
