// Gives JavaScript a deeper stack on the command's own thread, while it runs. Linux grows that stack on demand, but Node
// has no way to tell V8 so, and the function of V8's API that does is called through koffi.

import { LIMITS } from '../../source/limits.ts';
import { ownFunctions } from '../foreign/koffi.ts';
import { MEGABYTE } from '../heap.ts';
import { PLATFORM } from '../platform.ts';
import { noteDeeperStack, stackBytes } from './stack-size.ts';
import { ownsProcess } from './tuning.ts';

const RLIMIT_STACK = 3;
/** For what shares the real stack: running past its end is a crash. */
const MARGIN = MEGABYTE;
const CURRENT_ISOLATE = '_ZN2v87Isolate10GetCurrentEv';
const SET_STACK_LIMIT = '_ZN2v87Isolate13SetStackLimitEm';

let hasTried = false;

/** False if the stack stays as it is. */
export function deepenStack(): boolean {
  const wanted = LIMITS.runningStackMegabytes * MEGABYTE;
  const { mappedStack } = PLATFORM;
  if (hasTried || !ownsProcess() || mappedStack === undefined || !process.arch.endsWith('64')) return false;
  hasTried = true;
  if (stackBytes() >= wanted) return false;
  try {
    const own = ownFunctions();
    const isolate = own.func(CURRENT_ISOLATE, 'void *', [])();
    const setLimit = own.func(SET_STACK_LIMIT, 'void', ['void *', 'uintptr_t']);
    const getBounds = own.func('int getrlimit(int, void *)');
    const setBounds = own.func('int setrlimit(int, void *)');
    const bounds = new BigUint64Array(2);
    if (getBounds(RLIMIT_STACK, bounds) !== 0) return false;
    const [soft, hard] = bounds;
    const size = Math.min(wanted + 2 * MARGIN, Number(hard));
    const lowest = mappedStack().high - size + MARGIN;
    setBounds(RLIMIT_STACK, BigUint64Array.of(BigInt(size), hard));
    // A system call that reads an address makes the stack reach it, or fails without harm.
    own.func('int access(uintptr_t, int)')(lowest, 0);
    setBounds(RLIMIT_STACK, BigUint64Array.of(soft, hard));
    const { low, high } = mappedStack();
    const usable = high - low - MARGIN;
    if (!(usable > stackBytes() + 2 * MARGIN)) return false;
    setLimit(isolate, low + MARGIN);
    // The arguments and the environment lie at the top.
    noteDeeperStack(usable - 2 * MARGIN);
    return true;
  } catch {
    return false;
  }
}
