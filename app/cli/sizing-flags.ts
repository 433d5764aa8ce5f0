// The flags of V8 with which a second process is started. They have done their work once it runs, and until they are
// set back V8 refuses the saved bytecode and gives every worker the same sizes.

import { nodeModule } from '../../engine/host/node-modules.ts';
import { NODE_STACK_KILOBYTES, STACK_FLAG } from '../../engine/host/room/stack-size.ts';

export const HANDOVER_VARIABLE = 'EVALTUI_HANDOVER';

/** In megabytes; 0 leaves the choice to V8. */
export function heapFlags(old: number, semiSpace: number): string[] {
  return [
    `--max-old-space-size=${old}`,
    `--min-semi-space-size=${Math.ceil(semiSpace / 2)}`,
    `--max-semi-space-size=${semiSpace}`,
  ];
}

export function resetSizingFlags(): void {
  if (process.env[HANDOVER_VARIABLE] === undefined) return;
  const hasOurHeap = process.execArgv.at(-1)?.startsWith('--max-semi-space-size=') === true;
  const defaults = [`${STACK_FLAG}=${NODE_STACK_KILOBYTES}`, ...(hasOurHeap ? heapFlags(0, 0) : [])];
  for (const flag of defaults) nodeModule('v8').setFlagsFromString(flag);
}
