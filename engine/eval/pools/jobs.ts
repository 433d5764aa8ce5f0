// What a program knows of its pools and their jobs. The host's events keep it current, so a replay shows the same
// states and output with no worker running.

import type { JobOutcome, News, PoolEvent } from '../../host/pools/protocol.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Sym, type Value } from '../../values/value.ts';

export type JobState = 'queued' | 'running' | 'done' | 'failed';

/** How many ended jobs, and how many characters of each job's output, are kept to be shown. */
const KEPT_JOBS = 200;
const KEPT_OUTPUT = 10_000;
const STATE_KEY = Sym.of('%pools');

export class Pool implements Describable {
  isShutDown = false;

  constructor(
    readonly id: string,
    readonly size: number,
  ) {}

  describe(): string {
    return `pool of ${this.size}${this.isShutDown ? ' (shut down)' : ''}`;
  }
}

/** Only a name for a queue that the host holds, so it can travel to a worker. */
export class Channel implements Describable {
  constructor(
    readonly id: string,
    readonly name: string | undefined,
  ) {}

  describe(): string {
    return this.name === undefined ? 'channel' : `channel ${this.name}`;
  }
}

export class Job implements Describable {
  state: JobState = 'queued';
  output = '';
  outcome: JobOutcome | undefined = undefined;
  /** The result, once someone has asked for it. */
  value: Value | undefined = undefined;
  waiters: Thread[] = [];

  constructor(
    readonly number: number,
    readonly label: string,
  ) {}

  describe(): string {
    return `pool job ${this.number} (${this.state})`;
  }
}

class PoolState {
  /** Starts each id that this program makes up. */
  client = 'main';
  /** The pools that have not been shut down, oldest first. In a worker the first is the one it belongs to. */
  pools: Pool[] = [];
  readonly unfinished = new Map<string, Job>();
  readonly ended: Job[] = [];
  idCount = 0;
  jobCount = 0;
  /** A library thread is waiting for the host's events. */
  listening = false;
  /** Counts whatever could bring a channel a value: sending, closing and submitting. */
  activity = 0;
  /** The threads that wait for a channel or a shutdown while no job can go on. */
  parked: Thread[] = [];

  newId(kind: string): string {
    return `${this.client}.${kind}${++this.idCount}`;
  }
}

registerShape('pool', Pool, { local: true });
registerShape('channel', Channel, { frozen: true });
registerShape('future', Job, { local: true });
registerShape('pool-state', PoolState, { local: true });

export function poolState({ state: { store } }: Machine): PoolState {
  if (!store.has(STATE_KEY)) store.set(STATE_KEY, new PoolState());
  return store.get(STATE_KEY) as PoolState;
}

/** The unfinished jobs and the latest ended ones, in the order they were submitted. */
export function poolJobs(machine: Machine): { id: number; label: string; state: JobState; output: string }[] {
  const known = machine.state.store.get(STATE_KEY) as PoolState | undefined;
  if (known === undefined) return [];
  return [...known.ended, ...known.unfinished.values()]
    .map(({ number, label, state, output }) => ({ id: number, label, state, output }))
    .sort((a, b) => a.id - b.id);
}

/** Applies what the workers have done since last time, and tells whether more is to come. */
export function takeEvents(machine: Machine): boolean {
  const { events, busy } = machine.ask('pool.takeEvents') as News;
  for (const event of events) apply(machine, poolState(machine), event);
  return busy;
}

function apply(machine: Machine, state: PoolState, event: PoolEvent): void {
  if (event.kind === 'output') machine.host.write(event.stream, event.text);
  const job = state.unfinished.get(event.job);
  if (job === undefined) return;
  if (event.kind === 'started') job.state = 'running';
  else if (event.kind === 'output') job.output = (job.output + event.text).slice(-KEPT_OUTPUT);
  else {
    job.state = 'result' in event.outcome ? 'done' : 'failed';
    job.outcome = event.outcome;
    state.unfinished.delete(event.job);
    if (state.ended.push(job) > KEPT_JOBS) state.ended.shift();
    for (const waiter of job.waiters.splice(0)) if (waiter.waitingOn === job) machine.scheduler.wake(waiter, true);
  }
}
