import { nodeModule } from './node-modules.ts';

const MAIN_THREAD_STACK = 984 * 1024;

/** How much stack JavaScript has on this thread. */
export function stackBytes(): number {
  const megabytes = nodeModule('worker_threads').resourceLimits.stackSizeMb;
  return megabytes === undefined ? MAIN_THREAD_STACK : megabytes * 2 ** 20;
}
