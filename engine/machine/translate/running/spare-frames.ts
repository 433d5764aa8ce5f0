// Frames deep in a recursion outlive the young generation, and collecting them costs more than running them.

import type { Value } from '../../../values/value.ts';
import { type Closure, Frame } from '../../procedures.ts';

const LEAST_DEPTH = 2000;
const MOST_SPARE = 2_000_000;
/** Turns for which they are kept unused. */
const MOST_IDLE_TURNS = 10;

export class SpareFrames {
  /** Chained by `parent`; each one's `depth` counts the chain. */
  private first: Frame | null = null;
  private idleTurns = 0;

  make(closure: Closure, pc: number, slots: (Value | undefined)[]): Frame {
    const frame = this.first;
    if (frame === null) return new Frame(closure, pc, slots, null, 0);
    this.first = frame.parent;
    frame.closure = closure;
    frame.pc = pc;
    frame.parent = null;
    for (let slot = 0; slot < slots.length; slot++) frame.slots[slot] = slots[slot];
    return frame;
  }

  /** The frame has been left for good. */
  offer(frame: Frame): void {
    if (frame.depth <= LEAST_DEPTH || frame.shared) return;
    const count = this.first === null ? 0 : this.first.depth;
    if (count >= MOST_SPARE) return;
    for (let slot = 0; slot < frame.slots.length; slot++) frame.slots[slot] = undefined;
    frame.parent = this.first;
    frame.depth = count + 1;
    this.first = frame;
    this.idleTurns = 0;
  }

  turnEnded(): void {
    if (++this.idleTurns > MOST_IDLE_TURNS) this.clear();
  }

  clear(): void {
    this.first = null;
  }
}
