// Where the time of a run went. Times are sampled, in milliseconds; calls and ticks are exact.

import type { Place } from './place.ts';

/** A function of the program's, or a file's top level. The time of the built-ins that it calls is its own. */
export interface ProfiledFunction {
  readonly name: string;
  readonly place: Place;
  readonly calls: number;
  /** Its calls, and the rounds of its loops. */
  readonly ticks: number;
  readonly self: number;
  /** With all that it calls. */
  readonly total: number;
}

/** One box of a flame graph: a function under one chain of callers. A function that calls itself has one box. */
export interface FlameNode {
  /** An earlier node's index, or -1. */
  readonly parent: number;
  /** An index into `functions`. */
  readonly function: number;
  readonly self: number;
  readonly total: number;
}

export interface Profile {
  readonly milliseconds: number;
  readonly samples: number;
  /** The most time in itself first. */
  readonly functions: readonly ProfiledFunction[];
  readonly flame: readonly FlameNode[];
}
