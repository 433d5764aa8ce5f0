import { nodeModule } from './node-modules.ts';

const MAIN_THREAD_STACK = 984 * 1024;

let isSurelyMain = false;

/** Spares start-up the loading of `worker_threads`, which costs as much as a small program. */
export function noteMainThread(): void {
  isSurelyMain = true;
}

/** How much stack JavaScript has on this thread. */
export function stackBytes(): number {
  const megabytes = isSurelyMain ? undefined : nodeModule('worker_threads').resourceLimits.stackSizeMb;
  return megabytes === undefined ? MAIN_THREAD_STACK : megabytes * 2 ** 20;
}
