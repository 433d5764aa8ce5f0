// What a program knows of its pools and their jobs. The hub's events keep it current.

import { type JobOutcome, MAIN_CLIENT, type News, type PoolEvent } from '../../host/pools/protocol.ts';
import type { JobSummary } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Span } from '../../source/source.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Sym, type Value } from '../../values/value.ts';

export type JobState = 'queued' | 'running' | 'done' | 'failed';

/** How many ended jobs, and how many characters of each job's output, are kept to be shown. */
const KEPT_JOBS = 200;
const KEPT_OUTPUT = 10_000;
const STATE_KEY = Sym.of('%pools');
const LIVE_KEY = Sym.of('%live-pools');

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
  /** While it runs in the program's own machine. */
  thread: Thread | undefined = undefined;
  /** That thread's, also afterwards. */
  threadId: number | undefined = undefined;

  constructor(
    readonly number: number,
    readonly label: string,
    /** Where its text stands in the program, if it is to be debugged there. */
    readonly quotedAt: Span | undefined,
  ) {}

  addOutput(text: string): void {
    this.output = (this.output + text).slice(-KEPT_OUTPUT);
  }

  describe(): string {
    return `pool job ${this.number} (${this.state})`;
  }
}

class PoolState {
  /** Starts each id that this program makes up. */
  client = MAIN_CLIENT;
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

/** The pools that the running thread's realm has made and not shut down, oldest first. A worker's own is its first. */
export function livePools({ state: { store } }: Machine): Pool[] {
  if (!store.has(LIVE_KEY)) store.set(LIVE_KEY, []);
  return store.get(LIVE_KEY) as Pool[];
}

export function poolState({ state }: Machine): PoolState {
  const { store } = state.program;
  if (!store.has(STATE_KEY)) store.set(STATE_KEY, new PoolState());
  return store.get(STATE_KEY) as PoolState;
}

/** The unfinished jobs and the latest ended ones, in the order they were submitted. */
export function poolJobs(machine: Machine): JobSummary[] {
  const known = machine.state.program.store.get(STATE_KEY) as PoolState | undefined;
  if (known === undefined) return [];
  return [...known.ended, ...known.unfinished.values()]
    .map(({ number, label, state, output, thread, threadId }) => ({
      id: number,
      label,
      state,
      output,
      thread,
      threadId,
    }))
    .sort((a, b) => a.id - b.id);
}

/** Applies what the workers have done since last time, and tells whether more is to come. */
export function takeEvents(machine: Machine): boolean {
  const { events, busy } = machine.ask('pool.takeEvents') as News;
  for (const event of events) applyEvent(machine, event);
  return busy;
}

export function applyEvent(machine: Machine, event: PoolEvent): void {
  const state = poolState(machine);
  if (event.kind === 'output') machine.host.write(event.stream, event.text);
  const job = state.unfinished.get(event.job);
  if (job === undefined) return;
  if (event.kind === 'started') job.state = 'running';
  else if (event.kind === 'output') job.addOutput(event.text);
  else {
    job.state = 'result' in event.outcome ? 'done' : 'failed';
    job.outcome = event.outcome;
    job.thread = undefined;
    state.unfinished.delete(event.job);
    if (state.ended.push(job) > KEPT_JOBS) state.ended.shift();
    for (const waiter of job.waiters.splice(0)) if (waiter.waitingOn === job) machine.scheduler.wake(waiter, true);
  }
}
