// Folds a very deep stack without walking all of it at every step. The callers of a live frame cannot have run since
// it was made, so the part of the stack under a chosen frame is folded once and kept with that frame.

import type { Registers } from '../../machine/control/dynamic.ts';
import { foldStack, type StackEntry } from '../../machine/control/stack.ts';
import type { Frame } from '../../machine/procedures.ts';

/** The part under a depth that is a multiple of this is kept. */
const STRIDE = 512;
/** On each side of the seam, this many entries next to a fold are taken to be more of the same. */
const SEAM = 16;

const folds = new WeakMap<Frame, { readonly key: string; readonly entries: StackEntry[] }>();

/** The frame that ends a call of the user's, some way down the stack. */
function anchorOf(top: Frame): Frame | null {
  const depth = (Math.floor(top.depth / STRIDE) - 1) * STRIDE;
  if (depth <= 0) return null;
  const endsCall = ({ closure: { code } }: Frame): boolean => code.kind !== 'block' && !code.isLibrary;
  let frame: Frame | null = top;
  while (frame !== null && (frame.depth > depth || !endsCall(frame))) frame = frame.parent;
  return frame;
}

export function foldDeepStack(registers: Registers, most: number, withLibrary: boolean): StackEntry[] {
  const anchor = registers.frame && !registers.generator ? anchorOf(registers.frame) : null;
  if (anchor === null) return foldStack(registers, most, withLibrary);
  const key = `${most} ${withLibrary}`;
  let kept = folds.get(anchor);
  if (kept?.key !== key) {
    kept = { key, entries: foldStack({ frame: anchor.parent, generator: null }, most, withLibrary) };
    folds.set(anchor, kept);
  }
  const head = foldStack(registers, most, withLibrary, anchor.parent);
  const count = head[head.length - 1].index + 1;
  const tail = kept.entries.map((entry) => ({ ...entry, index: entry.index + count }));
  const last = head.findLastIndex((entry) => 'folded' in entry);
  const first = tail.findIndex((entry) => 'folded' in entry);
  if (last < 0 || first < 0 || head.length - last > SEAM || first > SEAM) return [...head, ...tail];
  const { index } = head[last];
  return [...head.slice(0, last), { index, folded: tail[first + 1].index - index }, ...tail.slice(first + 1)];
}
