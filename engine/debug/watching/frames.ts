// One frame of the program, known in every replay by its stack, its depth and its code.

import type { Code } from '../../compiler/code.ts';
import { isInside } from '../../machine/control/control.ts';
import type { Generator, Registers } from '../../machine/control/dynamic.ts';
import type { Continuation, Frame } from '../../machine/procedures.ts';
import type { Execution } from '../motion/execution.ts';
import type { Subject } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { Followed } from './followed.ts';
import { type Anchor, anchorAtMoment, isSameCode } from './sightings.ts';

/** A thread's own stack, or a generator's, which any thread may resume. */
export class StackMark {
  readonly subjects: Subject[];

  constructor(
    private readonly execution: Execution,
    readonly threadId: number,
    private readonly generator: Followed | undefined,
  ) {
    this.subjects = generator === undefined ? [] : [generator];
  }

  /** The stack that is running where the machine is now, which the anchor leads back to. */
  static running(execution: Execution, anchor: Anchor<unknown>): StackMark {
    const { thread } = execution.machine;
    const find = (): Generator | undefined => execution.machine.thread.generator ?? undefined;
    const again: Anchor<Generator | undefined> = {
      tick: anchor.tick,
      reach: (goals, from, use) => anchor.reach(goals, from, () => use(find())),
    };
    return new StackMark(
      execution,
      thread.id,
      thread.generator ? new Followed(execution, thread.generator, again, 'a generator') : undefined,
    );
  }

  get isRunning(): boolean {
    const { id, generator } = this.execution.machine.thread;
    return this.generator === undefined
      ? generator === null && id === this.threadId
      : generator === this.generator.current;
  }

  /** Its newest frame, while the machine is stopped. */
  get newest(): Frame | null {
    const { threads, running } = this.execution.machine.state;
    const generator = (this.generator?.current as Generator | undefined) ?? null;
    if (generator === null && this.generator !== undefined) return null;
    if (generator?.status === 'suspended') return generator.own.frame;
    const owner = [running, ...threads].find((each) =>
      generator === null ? each.id === this.threadId : isInside(each, generator),
    );
    let part: Registers | undefined = owner;
    while (part !== undefined && part.generator !== generator) part = part.generator?.caller;
    return part?.frame ?? null;
  }
}

export class FrameMark {
  constructor(
    readonly stack: StackMark,
    readonly depth: number,
    readonly code: Code,
  ) {}

  /** For a tap in its code. */
  isAt(depth: number): boolean {
    return depth === this.depth && this.stack.isRunning;
  }

  /** Whether the jump that has just been made has brought back a frame as deep as this one. */
  isRestoredBy(continuation: Continuation | undefined): continuation is Continuation {
    return (continuation?.frame?.depth ?? 0) >= this.depth && this.stack.isRunning;
  }

  /** While the machine is stopped. Before the call began, it may be that of an earlier one. */
  find(): Frame | undefined {
    let frame = this.stack.newest;
    while (frame !== null && frame.depth > this.depth) frame = frame.parent;
    return frame?.depth === this.depth && isSameCode(frame.closure.code, this.code) ? frame : undefined;
  }
}

/** The present moment, for any replay. */
export const anchorAtPresent = ({ execution }: Run): Anchor<undefined> =>
  anchorAtMoment(execution, execution.moment, () => undefined);

/** A frame of the selected call: its own, by default, or that of one of its blocks. */
export function markSelected(run: Run, frame: Frame | undefined = run.activation?.at(-1)): FrameMark {
  const { execution, selection } = run;
  if (selection.kind !== 'thread') throw new Error('a continuation is selected; select a frame of a thread');
  if (frame === undefined) throw new Error('there is no frame here');
  const generatorOf = (wanted: Frame | undefined): Generator | undefined => {
    for (let part = run.registersOf(selection); part?.generator; part = part.generator.caller) {
      for (let link = part.frame; link !== null; link = link.parent) if (link === wanted) return part.generator;
    }
    return undefined;
  };
  const generator = generatorOf(frame);
  const again = anchorAtMoment(execution, execution.moment, () => generatorOf(run.activationAt(selection)?.at(-1)));
  const stack = new StackMark(
    execution,
    selection.id,
    generator && new Followed(execution, generator, again, 'a generator'),
  );
  return new FrameMark(stack, frame.depth, frame.closure.code);
}
