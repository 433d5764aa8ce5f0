// Settings of V8 that suit some runs and not others. They hold for the whole process, so only the command allows them.

import { nodeModule } from '../node-modules.ts';

const FLAGS = {
  /** With hundreds of warm procedures, inlining them into one another costs more than it saves. */
  'much code': '--max-inlined-bytecode-size=100',
  /** V8 would let the heap grow to four times its live data. */
  'much data': '--heap-growing-percent=50',
};

const made = new Set<string>();
let isAllowed = false;

export function allowTuning(): void {
  isAllowed = true;
}

export function tuneFor(need: keyof typeof FLAGS): void {
  if (!isAllowed || made.has(need)) return;
  made.add(need);
  nodeModule('v8').setFlagsFromString(FLAGS[need]);
}
