// Where each kind of step stops. A step belongs to one thread and to the selected frame. Frames and threads are made
// anew by each replay, so a step knows them by id, depth and source.

import { type Code, type Instruction, isInScope, ONE_STEP, Op } from '../../compiler/code.ts';
import type { Generator, Registers } from '../../machine/control/dynamic.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Closure, Frame } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Span } from '../../source/source.ts';
import type { Motion } from '../protocol/index.ts';
import type { Goal, Halt } from './goal.ts';

const STEPPED: Halt = { reason: 'step', message: 'step' };

export type Step = Exclude<Motion, 'continue'>;

/** The call that a step starts from. */
interface Base {
  readonly home: Span;
  readonly isTopLevel: boolean;
  /** Of its oldest frame, within its own stack. */
  readonly depth: number;
  /** How many running generators that stack is inside. */
  readonly level: number;
  readonly startsInDetail: boolean;
}

export function stepGoal(
  machine: Machine,
  step: Step,
  thread: Thread,
  activation: Activation | undefined,
  backward: boolean,
): Goal {
  if (step === 'step' || step === 'stepi' || activation === undefined) {
    return new AnyStop(machine, thread, step === 'stepi', backward);
  }
  const oldest = activation[activation.length - 1];
  const { home, kind } = oldest.closure.code;
  const [{ closure, pc }] = activation;
  const base = {
    home,
    isTopLevel: kind === 'top',
    depth: oldest.depth,
    level: levelOf(stackWith(thread, oldest)),
    startsInDetail: isDetail(closure.code.instructions[pc], home),
  };
  return backward ? new StepBack(machine, thread.id, base, step) : new StepOn(machine, thread, base, step, oldest);
}

/** The next statement of any thread. */
export function firstStatement(halt: Halt): Goal {
  return { watchDepth: Infinity, atInstruction: (_, { op }) => (op === Op.Statement ? halt : undefined) };
}

class AnyStop implements Goal {
  constructor(
    private readonly machine: Machine,
    private readonly thread: Thread,
    private readonly byExpression: boolean,
    private readonly backward: boolean,
  ) {}

  get watchDepth(): number {
    return this.applies ? Infinity : 0;
  }

  atInstruction(_: Frame, { op }: Instruction): Halt | undefined {
    return this.applies && (op === Op.Statement || (this.byExpression && op === Op.Result)) ? STEPPED : undefined;
  }

  /** Beyond either end of its thread's life, a step goes on in whichever thread runs. */
  private get applies(): boolean {
    const { machine, thread } = this;
    if (machine.thread.id === thread.id) return true;
    return this.backward ? machine.state.threadCount < thread.id || this.hasYetToRun : thread.hasEnded;
  }

  private get hasYetToRun(): boolean {
    for (const { id, frame } of this.machine.state.threads) if (id === this.thread.id) return frame === null;
    return this.thread.id > 1;
  }
}

/** `next` and `finish`. */
class StepOn implements Goal {
  /** The frame is gone in a way that leaves no caller to return to, so the step ends wherever the thread goes on. */
  private isLost = false;
  private hasTailCalled = false;
  private readonly generator: Generator | null;
  private readonly closure: Closure;

  constructor(
    private readonly machine: Machine,
    private readonly thread: Thread,
    private readonly base: Base,
    private readonly step: Step,
    frame: Frame,
  ) {
    this.closure = frame.closure;
    this.generator = stackWith(thread, frame).generator;
  }

  get watchDepth(): number {
    if (this.thread.hasEnded) return Infinity;
    if (this.machine.thread !== this.thread) return 0;
    return this.isLost || this.hasYielded ? Infinity : this.base.depth;
  }

  watches(code: Code): boolean {
    return (
      code.kind === 'top' || (this.step === 'next' && code.kind === 'block' && sameSpan(code.home, this.base.home))
    );
  }

  startsAt(frame: Frame, instruction: Instruction): void {
    this.atInstruction(frame, instruction);
  }

  atInstruction(frame: Frame, instruction: Instruction): Halt | undefined {
    const { op, tail } = instruction;
    const { base, thread } = this;
    if (thread.hasEnded) return op === Op.Statement ? STEPPED : undefined;
    if (this.machine.thread !== thread) return undefined;
    const isStop = op === Op.Statement || op === Op.Result;
    if (this.isLost || this.hasYielded) return isStop ? STEPPED : undefined;
    if (thread.generator !== this.generator) return undefined;
    if (tail && op === Op.Call && frame.depth === base.depth) this.hasTailCalled = true;
    if (isStop && frame.depth < base.depth) return STEPPED;
    if (op !== Op.Statement) return undefined;
    const { home, kind } = frame.closure.code;
    const isOwn = sameSpan(home, base.home);
    if (kind === 'top' && !isOwn) return hasCallerFrom(frame, base.depth) ? undefined : STEPPED;
    if (this.step === 'finish' || (isOwn && passesOver(instruction, base))) return undefined;
    if (frame.depth === base.depth) return isOwn || !this.hasTailCalled ? STEPPED : undefined;
    return isOwn && isBlockOf(frame, base) ? STEPPED : undefined;
  }

  jumped(): void {
    const { thread, base } = this;
    if (this.machine.thread !== thread || thread.generator !== this.generator) return;
    let { frame } = thread;
    if (frame === null || frame.depth < base.depth) return;
    while (frame.depth > base.depth && frame.parent !== null) frame = frame.parent;
    const isSameCall = frame.closure === this.closure || this.hasTailCalled;
    if (!isSameCall) this.isLost = true;
  }

  private get hasYielded(): boolean {
    return levelOf(this.thread) < this.base.level;
  }
}

/** `reverse-next` and `reverse-finish`. */
class StepBack implements Goal {
  constructor(
    private readonly machine: Machine,
    private readonly threadId: number,
    private readonly base: Base,
    private readonly step: Step,
  ) {}

  get watchDepth(): number {
    if (this.machine.thread.id !== this.threadId) return 0;
    return levelOf(this.machine.thread) < this.base.level ? Infinity : this.base.depth;
  }

  watches(code: Code): boolean {
    return (
      code.kind === 'top' || (this.step === 'next' && code.kind === 'block' && sameSpan(code.home, this.base.home))
    );
  }

  atInstruction(frame: Frame, instruction: Instruction): Halt | undefined {
    const { op, visible, tail } = instruction;
    const { base } = this;
    const { thread } = this.machine;
    const isStop = op === Op.Statement || (this.step === 'finish' && visible);
    const level = levelOf(thread);
    if (!isStop || thread.id !== this.threadId || level > base.level) return undefined;
    const { home, kind } = frame.closure.code;
    const isOwn = sameSpan(home, base.home);
    if (level < base.level) return STEPPED;
    if (kind === 'top' && !isOwn) return hasCallerFrom(frame, base.depth) ? undefined : STEPPED;
    if (frame.depth < base.depth) return STEPPED;
    if (this.step === 'finish')
      return frame.depth === base.depth && tail && !isOwn && !base.isTopLevel ? STEPPED : undefined;
    if (isOwn && passesOver(instruction, base)) return undefined;
    if (frame.depth === base.depth) return isOwn || !base.isTopLevel ? STEPPED : undefined;
    return isOwn && isBlockOf(frame, base) ? STEPPED : undefined;
  }
}

/** An item of a comprehension, or a statement in the template of a macro that is defined elsewhere. */
function isDetail(instruction: Instruction, home: Span): boolean {
  const { source, start } = instruction.span;
  return source.name !== home.source.name || start < home.start || isInScope(ONE_STEP, instruction);
}

/** `next` takes a comprehension or a macro's use as one step, unless it starts inside. */
function passesOver(instruction: Instruction, base: Base): boolean {
  return !base.startsInDetail && isDetail(instruction, base.home);
}

/** A file that is included is read again by each replay, so its spans are compared by value. */
export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end && a.source.name === b.source.name;
}

/** Whether a frame of the user's, at least that deep, waits for this one. */
function hasCallerFrom(frame: Frame, depth: number): boolean {
  for (let caller = frame.parent; caller !== null && caller.depth >= depth; caller = caller.parent) {
    if (!caller.closure.code.isLibrary) return true;
  }
  return false;
}

/** Whether nothing but blocks and library frames lie between the base and this frame. */
function isBlockOf(frame: Frame, base: Base): boolean {
  for (let link: Frame | null = frame; link !== null && link.depth > base.depth; link = link.parent) {
    const { kind, isLibrary } = link.closure.code;
    if (!isLibrary && kind !== 'block') return false;
  }
  return true;
}

function levelOf({ generator }: Registers): number {
  let level = 0;
  for (let running = generator; running !== null; running = running.caller.generator) level++;
  return level;
}

/** The part of a thread's stack, its own or a generator's caller's, that holds the frame. */
function stackWith(thread: Thread, wanted: Frame): Registers {
  for (let part: Registers | undefined = thread; part !== undefined; part = part.generator?.caller) {
    let { frame } = part;
    while (frame !== null && frame.depth > wanted.depth) frame = frame.parent;
    if (frame === wanted) return part;
  }
  return thread;
}
