// A thread's stack as its user knows it: without library frames, with blocks merged into their function, and with
// deep recursion folded.

import type { Span } from '../source/source.ts';
import { framesOf, type Registers } from './dynamic.ts';
import type { Frame } from './procedures.ts';

/** One call of a function: its own frame, if still there, and those of the blocks running in it, newest first. */
export type Activation = readonly Frame[];

export function spanOf(frame: Frame): Span {
  return frame.closure.code.instructions[frame.pc].span;
}

export function* activationsOf(
  registers: Pick<Registers, 'frame' | 'generator'>,
  withLibrary: boolean = false,
): Iterable<Activation> {
  let blocks: Frame[] = [];
  for (const frame of framesOf(registers)) {
    const { code } = frame.closure;
    if (code.isLibrary && !withLibrary) continue;
    if (blocks.length > 0 && blocks[0].closure.code.home !== code.home) {
      yield blocks;
      blocks = [];
    }
    blocks.push(frame);
    if (code.kind !== 'block') {
      yield blocks;
      blocks = [];
    }
  }
  if (blocks.length > 0) yield blocks;
}

export function nameOf([{ closure }]: Activation): string {
  return closure.code.name ?? 'anonymous function';
}

export type StackEntry = { readonly index: number } & (
  | { readonly activation: Activation }
  | { readonly folded: number }
);

const LONGEST_CYCLE = 8;
/** Activations of a repeating run that stay in view. */
const KEPT = 6;

/** At most about `most` entries: the newest and the oldest frames, with repeating runs left out. */
export function foldStack(activations: Iterable<Activation>, most: number): StackEntry[] {
  const entries: StackEntry[] = [];
  const recent: Span[] = [];
  let oldest: Activation[] = [];
  let repeats = 0;
  let index = 0;
  let hiddenFrom = 0;
  const flush = (): void => {
    const folded = index - hiddenFrom - oldest.length;
    if (folded > 0) entries.push({ index: hiddenFrom, folded });
    for (const [offset, activation] of oldest.entries())
      entries.push({ index: hiddenFrom + folded + offset, activation });
    oldest = [];
  };
  for (const activation of activations) {
    const place = spanOf(activation[0]);
    repeats = recent.includes(place) ? repeats + 1 : 0;
    if (repeats === 0 && recent.push(place) > LONGEST_CYCLE) recent.shift();
    if (repeats > KEPT || entries.length >= most) {
      if (oldest.push(activation) > (entries.length >= most ? KEPT : 2)) oldest.shift();
    } else {
      flush();
      entries.push({ index, activation });
      hiddenFrom = index + 1;
    }
    index++;
  }
  flush();
  return entries;
}
