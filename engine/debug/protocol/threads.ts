// Whatever has a stack of its own: threads, pool jobs, continuations and generators.

import type { Place } from './place.ts';

export interface ThreadView {
  /** Negative for a pool job that has no thread, and so cannot be selected. */
  readonly id: number;
  readonly name: string;
  readonly kind: 'thread' | 'promise' | 'job';
  /** `running`, `ready`, `blocked`, `sleeping`, `joining`, `done`, `failed`… */
  readonly state: string;
  readonly place: Place | undefined;
  /** `holds lock`, `waits for lock, held by teller`, or a job's output. */
  readonly detail: string;
}

/** `thread payer`, where `thread 3` and `pool job 1` say what they are already. */
export const threadPhrase = (name: string): string => (/^(?:thread|pool job) /.test(name) ? name : `thread ${name}`);

/** For a pool job that has no thread. */
export function whyNoStack({ state }: ThreadView): string {
  if (state === 'running') return 'this trace was recorded with the job on another core, so only its result is known';
  return `the job ${state === 'queued' ? 'has not started' : 'has ended'}, so it has no stack`;
}

export interface PendingFrame {
  readonly name: string;
  /** The statement with a hole where the value goes. A hole that is a whole statement has what comes next after it. */
  readonly text: string;
  readonly place: Place;
  /** The innermost few, as `digit = 1, most = 3`. */
  readonly variables: string;
}

export interface ContinuationView {
  /** 0 is the current continuation; the others count from 1 in the order of their capture. */
  readonly id: number;
  /** The name of a `choice`, an open choice point of `amb`, lists the alternatives that it has left. */
  readonly kind: 'current' | 'continuation' | 'generator' | 'choice';
  readonly name: string;
  readonly place: Place | undefined;
  /** Its newest frames. */
  readonly frames: readonly PendingFrame[];
  /** The `finally` and `with` clean-ups that leaving it would run. */
  readonly cleanUps: readonly Place[];
}

export interface ThreadRequests {
  threads(): Promise<ThreadView[]>;
  continuations(): Promise<ContinuationView[]>;
}
