// Settings of V8 that suit some runs and not others. They hold for the whole process, so only the command allows them.

import { nodeModule } from '../node-modules.ts';
import { memoryLimit } from './memory-limit.ts';

/**
 * Before V8 11 optimises a function, it must run so many bytes, so many times; or just once, if it has fewer bytes than
 * `small`. Later ones do not know these flags.
 */
const warmUp = (bytes: number, times: number, small: number): string =>
  process.versions.v8.startsWith('11.')
    ? `--interrupt-budget=${bytes} --ticks-before-optimization=${times} --max-bytecode-size-for-early-opt=${small}`
    : '';

/** How much a heap grows between two full collections; 0 leaves that to V8. */
const growing = (percent: number): string => `--heap-growing-percent=${percent}`;

const FLAGS = {
  /** Translated code is long-winded, and the constructor of a closure is not quite small. */
  'translated code': `--max-inlined-bytecode-size=800 --max-inlined-bytecode-size-small=40 ${warmUp(140_000, 4, 0)}`,
  /** With few procedures, compiling costs little, and a recursion gains from being unrolled. The next is V8's default. */
  'little code': '--max-inlined-bytecode-size-cumulative=1500',
  'some code': '--max-inlined-bytecode-size-cumulative=920',
  /** With hundreds of warm procedures, only the inlining of constructors and the like saves more than it costs. */
  'much code': `--max-inlined-bytecode-size-cumulative=0 --no-turbo-loop-peeling ${warmUp(40_000, 3, 0)}`,
  /** V8 would let the heap grow to four times its live data. */
  'much data': growing(30),
  /** V8 counts on four more cores, and its threads then mostly wait for one another. */
  'few cores': '--no-parallel-scavenge',
  /** V8 would post a task before each small collection, and so ring the alarm. */
  'quiet event loop': '--no-minor-gc-task',
};

/** What undoes each of the settings that most runs get. */
const DEFAULTS = {
  'translated code': `--max-inlined-bytecode-size=460 --max-inlined-bytecode-size-small=27 ${warmUp(67_584, 3, 81)}`,
  'little code': FLAGS['some code'],
  'few cores': '--parallel-scavenge',
  'quiet event loop': '--minor-gc-task',
};

const FEW_CORES = 2;
const SMALL_PROCESS = 90 * 2 ** 20;
const MUCH_DATA = 300 * 2 ** 20;

const made = new Set<string>();
let isAllowed = false;
let hasWorkers = false;
let holdsBack = false;
let lastSize = 0;

export function allowTuning(): void {
  isAllowed = true;
}

/** Whether this is the command's own thread, with no client waiting on its event loop. */
export const ownsProcess = (): boolean => isAllowed;

/** Whether the process has grown by so many bytes since this last said yes. */
export function hasGrownBy(bytes: number): boolean {
  const size = process.memoryUsage.rss();
  if (size > MUCH_DATA) tuneFor('much data');
  const hasGrown = size > Math.max(lastSize, SMALL_PROCESS) + bytes;
  if (hasGrown || size < lastSize) lastSize = size;
  return hasGrown;
}

/** Whether the process, when last seen to grow, was large and had half the memory that a program may have. */
export const isHalfFull = (): boolean => lastSize > MUCH_DATA && lastSize > memoryLimit() * 2 ** 19;

export const isTunedFor = (need: keyof typeof FLAGS): boolean => made.has(need);

export function tuneFor(need: keyof typeof FLAGS): void {
  if (!isAllowed || made.has(need)) return;
  if (need === 'few cores' && nodeModule('os').availableParallelism() > FEW_CORES) return;
  made.add(need);
  if (need !== 'much data' || !holdsBack) nodeModule('v8').setFlagsFromString(FLAGS[need]);
}

/** Workers would be held back too. */
export const mayHoldBackCollector = (): boolean => isAllowed && !hasWorkers;

/** Leaves full collections to the caller, until the heap is half way to its limit; or hands them back. */
export function holdBackCollector(holds: boolean): void {
  holdsBack = holds;
  const usual = made.has('much data') ? FLAGS['much data'] : growing(0);
  nodeModule('v8').setFlagsFromString(holds ? growing(3000) : usual);
}

/** For good. Under any but the default flags V8 refuses saved bytecode, and a worker takes twice as long to start. */
export function untune(): void {
  if (holdsBack) holdBackCollector(false);
  const isLate = hasWorkers || made.has('much code') || made.has('much data');
  hasWorkers = true;
  if (isLate) return;
  for (const [need, flags] of Object.entries(DEFAULTS)) {
    if (made.has(need)) nodeModule('v8').setFlagsFromString(flags);
    made.add(need);
  }
}
