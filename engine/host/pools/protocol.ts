// What programs say to the hub that runs all pools, and what they hear back. The main program and the workers are
// its clients; a worker's words travel as messages. Clients make up ids themselves, so most words need no answer.

import type { Answer, Plain, Stream } from '../host.ts';

/** Eval text, or a serialized procedure with its arguments. */
export type Task = string | Uint8Array;

export const MAIN_CLIENT = 'main';

/** A job for a worker. `channels` are the names in its pool, and `isDealt` tells that others may run beside it. */
export type Assignment = [pool: string, task: Task, channels: string[], job: string, isDealt: boolean];

/** A serialized value, or an error's message; `detail` has its irritants and its place in the worker. */
export type JobOutcome = { result: Uint8Array } | { message: string; detail: string | null };

export type PoolEvent =
  | { kind: 'started'; job: string }
  | { kind: 'output'; job: string; stream: Stream; text: string }
  | { kind: 'ended'; job: string; outcome: JobOutcome };

/** What `pool.takeEvents` gives. While `busy`, more will follow. */
export type News = { events: PoolEvent[]; busy: boolean };

/**
 * What taking from a channel gives: a serialized value, or why there is none. `idle` tells the main program that no
 * job can go on without its help, so that it can wait in a way that deadlock detection sees.
 */
export type Delivery = Uint8Array | 'closed' | 'empty' | 'idle';

export type WorkerMessage =
  | { kind: 'tell'; operation: string; args: Plain[] }
  | { kind: 'request'; id: number; operation: string; args: Plain[] }
  | { kind: 'cancel'; id: number }
  /** A job has run out of memory, and the worker's globals may still hold it all. */
  | { kind: 'spent'; cause: string }
  /** Having heard so many of the hub's messages, it can do nothing until a channel or a job gives it something. */
  | { kind: 'stalled'; heard: number };

export type HubMessage =
  | { kind: 'answer'; id: number; answer: Answer }
  | { kind: 'event'; event: PoolEvent }
  | { kind: 'job'; assignment: Assignment };

/** The options of the program that made a pool, which its workers run with. */
export type WorkerSettings = {
  args: string[];
  includePaths: string[];
  seed: number | null;
  order: 'left-to-right' | 'right-to-left';
};

export interface WorkerSetup {
  /** Unique among clients; it starts every id that the worker makes up. */
  readonly client: string;
  readonly directory: string;
  readonly environment: Record<string, string | undefined>;
  readonly settings: WorkerSettings;
}

export function channelId(pool: string, name: string): string {
  return `${pool}/${name}`;
}
