import type { Code } from '../compiler/code.ts';
import type { Source } from '../source/source.ts';
import type { Value } from '../values/value.ts';
import type { Continuation, Frame } from './procedures.ts';
import type { Thread } from './threads/thread.ts';

/** How a debugger follows a run. Nothing here may change program state. Library code is never shown to it. */
export interface Observer {
  /** Frames no deeper than this run in the stepper; Infinity for every frame. */
  readonly watchDepth: number;
  /** Whether this announced change must reach `beforeEvent`. */
  watchesChange(changed: object): boolean;
  /** Whether this code always runs in the stepper. The answer is kept until `Translations.rewatch`. */
  watches(code: Code): boolean;
  /** Before each instruction of a watched frame, and one that a probe has asked for; true stops the machine. */
  beforeInstruction(frame: Frame): boolean;
  /** Before the thread's `event` takes effect; true stops the machine. */
  beforeEvent(thread: Thread): boolean;
  /** A continuation or a generator switch has replaced the running thread's stack. */
  jumped(continuation: Continuation | undefined, value: Value | undefined): void;
  /** The oldest frame of a generator or a thread has returned this. */
  returned(value: Value): void;
  /** Another thread runs now; the turn of `from` began at `turnStart`. */
  switched(from: Thread, turnStart: number): void;
  loaded(source: Source): void;
}
