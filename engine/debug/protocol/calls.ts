// The run as a tree of calls, the way that one call took, and where the time went.

import type { Status } from './lifetime.ts';
import type { Place } from './place.ts';
import type { Profile } from './profile.ts';
import type { AnswerRow } from './questions.ts';

/** A call is known by the `tick` of its row. A thread has the calls that no function made, and its generators' bodies. */
export type CallParent = { readonly call: number } | { readonly thread: number };

export interface CallRow extends AnswerRow {
  /** It took the place of the row before it. A tail call is no child, so that a loop does not nest. */
  readonly isTail: boolean;
  readonly hasCallees: boolean;
  /** The last tick that is part of it; undefined while it runs. */
  readonly endTick: number | undefined;
}

/** Up to a hundred of one parent's calls. */
export interface CallLevel {
  readonly total: number;
  readonly rows: readonly CallRow[];
}

export interface CallPath {
  /** The function, or the statement at top level. */
  readonly place: Place;
  /** For each line with code: how often this call has come to it up to the present, and as far as was looked. */
  readonly lines: Readonly<Record<number, { readonly sofar: number; readonly total: number }>>;
  /** Whether the totals are final. */
  readonly hasEnded: boolean;
}

/** Each of these replays the run, as a question does, and `pause` cancels it. */
export interface CallRequests {
  /** From a row's number, by default 1, or around the last call that began by a tick. */
  callsUnder(parent: CallParent, from?: { readonly row: number } | { readonly tick: number }): Promise<CallLevel>;
  /** The tick at which the selected call began. Undefined at top level, and before the start of history. */
  selectedCall(): Promise<number | undefined>;
  goToCall(tick: number): Promise<Status>;
  /** Of the selected call. Undefined if there is none, or if it began more than `reach` ticks ago, by default a million. */
  callPath(reach?: number): Promise<CallPath | undefined>;
  profile(): Promise<Profile>;
}
