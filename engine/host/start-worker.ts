import { fileURLToPath } from 'node:url';
import type { MessagePort, Worker } from 'node:worker_threads';
import { LIMITS } from '../source/limits.ts';
import { nodeModule } from './node-modules.ts';
import { heapFor, memoryLimit, semiSpace } from './room/memory-limit.ts';
import { untune } from './room/tuning.ts';

/** A process may have many workers. */
const MOST_SEMI_SPACE = 64;

/** `entry` is a module below `engine/`, without its extension. The build puts it beside this one, under its last name. */
export function startWorker(
  entry: string,
  workerData: unknown,
  extraMegabytes = 0,
  transferList: MessagePort[] = [],
): Worker {
  untune();
  const { Worker } = nodeModule('worker_threads');
  const resourceLimits = {
    maxOldGenerationSizeMb: heapFor(memoryLimit()) + extraMegabytes,
    maxYoungGenerationSizeMb: 3 * Math.min(semiSpace(), MOST_SEMI_SPACE),
    stackSizeMb: LIMITS.runningStackMegabytes,
  };
  if (!import.meta.url.endsWith('.ts')) {
    return new Worker(new URL(`${entry.split('/').at(-1)}.js`, import.meta.url), {
      workerData,
      transferList,
      resourceLimits,
    });
  }
  const argv = [new URL(`../${entry}.ts`, import.meta.url).href];
  return new Worker(new URL('worker-loader.mjs', import.meta.url), { workerData, transferList, resourceLimits, argv });
}

/** Node's arguments for running such an entry as a process. */
export function commandFor(entry: string): string[] {
  const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  if (!import.meta.url.endsWith('.ts')) return [pathOf(`${entry.split('/').at(-1)}.js`)];
  return [pathOf('worker-loader.mjs'), new URL(`../${entry}.ts`, import.meta.url).href];
}
