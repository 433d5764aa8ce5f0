// A probe is what watches a run at full speed. It names the instructions that concern it, and the translator compiles a
// call of it into the code there; the stepper makes the same calls. It counts no ticks and changes no program state.

import type { Code } from '../../compiler/code.ts';
import type { Value } from '../../values/value.ts';
import type { Primitive } from '../primitive.ts';
import type { Continuation } from '../procedures.ts';
import type { Thread } from '../threads/thread.ts';
import type { Sieve } from './sieve.ts';

/** A probe's piece at one instruction, of the user's code or the library's. */
export interface Tap {
  readonly pc: number;
  /**
   * It runs once the instruction is done: when a call has its result, or a tick has been counted. A tail call that drops
   * its frame is never done, and neither is a jump or a return. By default it runs just before, which a tick cannot.
   */
  readonly after?: boolean;
  /** Those of the instruction, or variables in scope. After an instruction: its `to`, or variables in scope. */
  readonly operands: readonly number[];
  /**
   * With true, the stack unwinds and the observer is shown the next instruction of the user's code. A machine without an
   * observer stops at the very next instruction.
   */
  readonly see: (depth: number, ...operands: Value[]) => boolean | undefined;
  readonly sieve?: Sieve;
}

/** Runs just before a primitive, wherever it is called from, and before its arguments have been checked. */
export type PrimitiveTap = ((depth: number, ...args: Value[]) => void) & { readonly sieve?: Sieve };

/** What a thread does that bears on the order of threads. */
export type Sync =
  /** Of a lock or a permit; to `share` one is to hold it together with other readers. */
  | 'lock'
  | 'unlock'
  | 'share'
  | 'unshare'
  /** It finds out the state of a lock, a channel or a thread, as a try does. */
  | 'look'
  | 'signal'
  | 'send'
  | 'receive'
  | 'close'
  /** Of a thread. */
  | 'start'
  /** It comes to wait for one that has ended already. */
  | 'join'
  | 'wake'
  | 'end'
  | 'wait'
  | 'yield';

export interface Probe {
  /** Whether its taps use `depth`, that of the running frame. Translated code counts it only once a probe has asked. */
  readonly needsDepth?: boolean;
  /** Asked once for each code that runs. */
  tapsIn?(code: Code): readonly Tap[];
  /** Asked once for each primitive that is called. */
  tapOn?(primitive: Primitive): PrimitiveTap | undefined;
  /** `thread` is the running one, unless that acts for one that waits, as in handing it a lock. */
  synced?(what: Sync, subject: Value, thread: Thread): void;
  captured?(continuation: Continuation): void;
  /** The thread asks the host for an operation, or gets the answer that it waited for. */
  reached?(operation: string, thread: Thread): void;
}
