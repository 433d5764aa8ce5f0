import { nodeModule } from '../node-modules.ts';

export const NODE_STACK_KILOBYTES = 984;
export const STACK_FLAG = '--stack-size';

let isSurelyMain = false;
let deepenedBytes: number | undefined;

/** Spares start-up the loading of `worker_threads`, which costs as much as a small program. */
export function noteMainThread(): void {
  isSurelyMain = true;
}

export function noteDeeperStack(bytes: number): void {
  deepenedBytes = bytes;
}

/** How much stack JavaScript has on this thread. */
export function stackBytes(): number {
  if (deepenedBytes !== undefined) return deepenedBytes;
  const megabytes = isSurelyMain ? undefined : nodeModule('worker_threads').resourceLimits.stackSizeMb;
  return megabytes === undefined ? (chosenStackKilobytes() ?? NODE_STACK_KILOBYTES) * 1024 : megabytes * 2 ** 20;
}

/** The main thread's stack, if Node was started with a size for it. */
export function chosenStackKilobytes(): number | undefined {
  const flag = process.execArgv.findLast((each) => each.replace('_', '-').startsWith(`${STACK_FLAG}=`));
  return Number(flag?.slice(STACK_FLAG.length + 1)) || undefined;
}
