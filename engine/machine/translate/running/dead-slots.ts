// Translated code keeps only the slots that a frame still needs, but the stepper leaves every temporary where it was.
// A frame that waits long would keep alive, say, the head of a stream that its callee is walking.

import { Op } from '../../../compiler/code.ts';
import type { Machine } from '../../machine.ts';
import { Liveness } from '../liveness.ts';

const MOST_FRAMES = 500;
const MOST_INSTRUCTIONS = 2000;

/** For the waiting frames of the running thread, between two turns. */
export function releaseDeadSlots({ thread, translations, probes }: Machine): void {
  let frame = thread.frame?.parent ?? null;
  for (let count = 0; frame !== null && count < MOST_FRAMES; count++, frame = frame.parent) {
    const { closure, pc, slots } = frame;
    const { instructions } = closure.code;
    const isInCall = instructions[pc].op === Op.Call || instructions[pc].op === Op.CallGlobal;
    if (!isInCall || instructions.length > MOST_INSTRUCTIONS) continue;
    if (translations.isWatched(frame) || probes.tapsIn(closure.code) !== undefined) continue;
    const live = Liveness.of(closure.code).whileWaiting(pc);
    for (let slot = 0; slot < slots.length; slot++) if (!live.includes(slot)) slots[slot] = undefined;
  }
}
