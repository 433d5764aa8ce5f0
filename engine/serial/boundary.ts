// A continuation captured inside `eval_scheme` travels only as far as the end of that expression. When the copy is
// called, it returns to the `eval_scheme` that the caller is inside, or else ends the calling thread.

import { continueWith } from '../machine/control/control.ts';
import type { Machine } from '../machine/machine.ts';
import { machineVariadic, type Primitive } from '../machine/primitive.ts';
import { Continuation, Entity, Frame } from '../machine/procedures.ts';
import { type Value, valuesOf } from '../values/value.ts';

interface Split {
  /** The frames above the boundary, newest first. */
  readonly inside: Frame[];
  /** The frame of the nearest `%within-boundary` (boundary.scm), if any. */
  readonly boundary: Frame | null;
  /** The dynamic environment there, which that frame keeps as a continuation. */
  readonly outside: Continuation | undefined;
}

function splitAtBoundary(machine: Machine, newest: Frame | null): Split {
  const marker = machine.builtin('scheme', '%within-boundary');
  const inside: Frame[] = [];
  let frame = newest;
  for (; frame !== null && frame.closure !== marker; frame = frame.parent) inside.push(frame);
  return { inside, boundary: frame, outside: frame?.slots.find((slot) => slot instanceof Continuation) };
}

/** Copies of the frames, newest first, on top of another stack. */
function restack(frames: readonly Frame[], base: Frame | null): Frame | null {
  return frames.reduceRight<Frame | null>((parent, { closure, pc, slots }) => {
    const copy = new Frame(closure, pc, slots.slice(), parent, (parent?.depth ?? 0) + 1);
    copy.shared = true;
    return copy;
  }, base);
}

/** What is serialized in a continuation's place. */
export function portableContinuation(machine: Machine, whole: Continuation): object {
  const { inside, outside } = splitAtBoundary(machine, whole.frame);
  if (outside === undefined || whole.generator !== null) return whole;
  const own = <Chain>(chain: Chain, outer: Chain) => (chain === outer ? null : chain);
  const part = new Continuation(
    restack(inside, null),
    own(whole.winds, outside.winds),
    own(whole.handlers, outside.handlers),
    own(whole.parameters, outside.parameters),
    null,
    whole.tick,
  );
  return new Entity(machine.builtin('scheme', '%resume-within-boundary'), part);
}

function resume(machine: Machine, part: Continuation, value: Value): void {
  const { boundary, outside } = splitAtBoundary(machine, machine.thread.frame);
  if (outside === undefined) {
    continueWith(machine, part, value);
    return;
  }
  const joined = new Continuation(
    restack(splitAtBoundary(machine, part.frame).inside, boundary),
    part.winds ?? outside.winds,
    part.handlers ?? outside.handlers,
    part.parameters ?? outside.parameters,
    outside.generator,
    machine.tick,
  );
  continueWith(machine, joined, value);
}

export const resumeWithinBoundary: Primitive = machineVariadic(
  '%resume-within-boundary',
  1,
  (machine, [part, ...values]) => machine.suspend(() => resume(machine, part as Continuation, valuesOf(values))),
);
