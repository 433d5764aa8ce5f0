// A thread's stack as its user knows it: without library frames, with blocks merged into their function, and with
// deep recursion folded.

import type { Span } from '../../source/source.ts';
import type { Frame } from '../procedures.ts';
import { framesOf, type Registers } from './dynamic.ts';

/** One call of a function: its own frame, if still there, and those of the blocks running in it, newest first. */
export type Activation = readonly Frame[];

type Stack = Pick<Registers, 'frame' | 'generator'>;

export function spanOf(frame: Frame): Span {
  return frame.closure.code.instructions[frame.pc].span;
}

/** A file with clean-ups runs its statements inside a form of the compiler's, which is no call of its own. */
function onlyEncloses(frame: Frame, newer: Frame | undefined): boolean {
  const { kind, instructions } = frame.closure.code;
  if (kind !== 'top' || newer?.closure.code.kind !== 'top') return false;
  const { span, visible } = instructions[frame.pc];
  return !visible && span.contains(spanOf(newer));
}

export function* activationsOf(registers: Stack, withLibrary: boolean = false): Iterable<Activation> {
  let blocks: Frame[] = [];
  let newer: Frame | undefined;
  for (const frame of framesOf(registers)) {
    const { code } = frame.closure;
    if (!withLibrary && (code.isLibrary || onlyEncloses(frame, newer))) continue;
    newer = frame;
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
const OLDEST_KEPT = 3;

/** At most about `most` entries: the newest and the oldest calls, with repeating runs left out. It stops at `end`. */
export function foldStack(
  registers: Stack,
  most: number,
  withLibrary: boolean = false,
  end: Frame | null = null,
): StackEntry[] {
  // Only the newest frame of each call is noted, so that a very deep stack costs little more than a walk along it.
  const firsts: Frame[] = [];
  const generators: { readonly from: number; readonly generator: Stack['generator'] }[] = [];
  let openHome: Span | undefined;
  let newer: Frame | undefined;
  for (let part: Stack | undefined = registers; part !== undefined; part = part.generator?.caller) {
    generators.push({ from: firsts.length, generator: part.generator });
    for (let { frame } = part; frame !== null && frame !== end; frame = frame.parent) {
      const { code } = frame.closure;
      if (!withLibrary && (code.isLibrary || onlyEncloses(frame, newer))) continue;
      newer = frame;
      if (openHome !== code.home) firsts.push(frame);
      openHome = code.kind === 'block' ? code.home : undefined;
    }
  }
  const entries: StackEntry[] = [];
  let shownUpTo = 0;
  const show = (index: number): void => {
    if (index < shownUpTo) return;
    if (index > shownUpTo) entries.push({ index: shownUpTo, folded: index - shownUpTo });
    const generator = generators.findLast(({ from }) => from <= index)?.generator ?? null;
    const [activation] = activationsOf({ frame: firsts[index], generator }, withLibrary);
    entries.push({ index, activation });
    shownUpTo = index + 1;
  };
  const recent: Span[] = [];
  let repeats = 0;
  for (let index = 0; index < firsts.length && entries.length < most; index++) {
    const place = spanOf(firsts[index]);
    repeats = recent.includes(place) ? repeats + 1 : 0;
    if (repeats === 0 && recent.push(place) > LONGEST_CYCLE) recent.shift();
    if (repeats > KEPT && firsts.length > most / 4) continue;
    if (index > 0) show(index - 1);
    show(index);
  }
  for (let index = Math.max(0, firsts.length - OLDEST_KEPT); index < firsts.length; index++) show(index);
  return entries;
}
