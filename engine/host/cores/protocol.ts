// What passes between the program's thread and a thread that runs tasks for it on another core.

import type { Plain } from '../host.ts';

/** A graph of objects, flattened: each item has a mark that tells what it stands for. `size` is in items' worth of work. */
export type Parcel = { items: Plain[]; marks: Uint8Array; size: number };

/** After `isFirst`, nothing from earlier parcels is referred to. */
export type Departure = { parcel: Parcel; isFirst: boolean };

/** The task's state and how long it ran, or why the trip does not count: null if it never began. */
export type Return = { parcel: Parcel; ticks: number } | { failure: string | null };

/** Places in the memory that the two threads share, which a busy thread reads without a turn of its event loop. */
export enum Flag {
  /** Until the thread has started, departures can be withdrawn. This counts those, and is then `STARTED`. */
  Withdrawn = 0,
  Recalled = 1,
  /** Set until the answer has been received. */
  Answering = 2,
}

export const STARTED = -1;

export interface CoreSetup {
  readonly flags: Int32Array;
  readonly options: { checkMemory: boolean; order: 'left-to-right' | 'right-to-left' };
}
