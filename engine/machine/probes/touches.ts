// What primitives do to state that threads may share, where `Access` does not say it or says too little. The race
// detector and the search of schedules go by it. A mutating primitive in neither table writes the library's state.

import type { Key } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Thread } from '../threads/thread.ts';

/** Stands for the ports, the random numbers and whatever else the library keeps. */
export const LIBRARY_STATE = {};

export interface Toucher {
  readonly thread: Thread;
  /** False if no pair ever changes, so that lists need not be followed. */
  readonly followsPairs: boolean;
  /** A place of the program's. Without a key, all of the holder's parts. */
  part(holder: object, key: Key | undefined, isWrite: boolean): void;
  /** The library's own state. Library code is never interrupted, so the order matters but there is no race. */
  inner(holder: object, key: Key | undefined, isWrite: boolean): void;
  /** The thread comes after every other that has passed this object, as if it took and released a lock. */
  pass(gate: object): void;
}

/** It gets the primitive's arguments before those are checked, and must not throw. */
export type Touch = (toucher: Toucher, ...args: Value[]) => void;

export type TouchTable = Readonly<Record<string, Touch>>;

/** For what works on its own thread or on new objects, or tells the probes itself through `sync`. */
export const touchesNothing: Touch = () => undefined;

/** For what does this and writes to a port. */
export const andPrints =
  (touch: Touch): Touch =>
  (toucher, ...args) => {
    touch(toucher, ...args);
    toucher.inner(LIBRARY_STATE, 'library', true);
  };

/** A table in which each of these names, separated by white space, has that touch. */
export function touching(touch: Touch, names: string): TouchTable {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, touch]));
}
