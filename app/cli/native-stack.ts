// Gives the main thread the stack that the limits on nesting are reckoned for.

import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { LIMITS } from '../../engine/source/limits.ts';

/** In kilobytes: left for what lies above and below JavaScript on the real stack. Running past that is a crash. */
const MARGIN = 1000;
const MAC_STACK = 8176;
const NODE_DEFAULT = 984;

export function deepenStack(): void {
  const kilobytes = Math.min(LIMITS.nativeStackMegabytes * 1024, realStackKilobytes() - MARGIN);
  if (kilobytes > NODE_DEFAULT) setFlagsFromString(`--stack-size=${kilobytes}`);
}

/** 0 if it is not known. */
function realStackKilobytes(): number {
  if (process.platform === 'darwin') return MAC_STACK;
  try {
    const limit = /^Max stack size +(\w+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return limit === 'unlimited' ? Infinity : Math.floor(Number(limit ?? 0) / 1024);
  } catch {
    return 0;
  }
}
