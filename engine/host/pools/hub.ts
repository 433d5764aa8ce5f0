// The rules of pools: which worker gets which job, and who waits for what. One hub serves a program and all of its
// workers. It is plain data and never waits itself, so it can sit in the host, with a thread of the process for each
// worker (service.ts), or in the program's state, with green threads for workers.

import { registerShape } from '../../values/shapes.ts';
import { HostError, type Plain } from '../host.ts';
import { CHANNEL_OPERATIONS, Channels } from './channels.ts';
import { Containers } from './containers.ts';
import type { Assignment, JobOutcome, PoolEvent, Task, WorkerSettings } from './protocol.ts';
import { Queue } from './queue.ts';

/** How the hub reaches the program and the workers, each of which it knows by a name. */
export interface Clients {
  startWorker(worker: string, settings: WorkerSettings): void;
  stopWorker(worker: string): void;
  assign(worker: string, assignment: Assignment): void;
  report(client: string, event: PoolEvent): void;
  isAwaited(request: number): boolean;
  answer(request: number, value: Plain): void;
}

interface Job {
  readonly id: string;
  readonly task: Task;
  readonly submitter: string;
}

interface Worker {
  readonly name: string;
  readonly pool: Pool;
  readonly jobs: Map<string, Job>;
}

interface Pool {
  readonly id: string;
  readonly size: number;
  readonly settings: WorkerSettings;
  /** Its jobs go to the workers in rotation, at once. Otherwise each waits for a worker that has none. */
  readonly deals: boolean;
  readonly queue: Queue<Job>;
  /** A place is empty until a job needs it, and again once its worker has died. */
  readonly workers: (Worker | undefined)[];
  readonly channelNames: Set<string>;
  assigned: number;
  unfinished: number;
}

interface Wait {
  readonly request: number;
  readonly client: string;
  readonly operation: string;
  readonly args: Plain[];
}

/** The first argument is the id of its subject. Undefined means that it must wait until that has changed. */
type Operation = (...args: Plain[]) => Plain | undefined;

export class Hub {
  unfinished = 0;
  readonly containers = new Containers();
  private readonly pools = new Map<string, Pool>();
  private readonly workers = new Map<string, Worker>();
  private readonly channels = new Channels();
  /** By subject; first come, first served. */
  private readonly waits = new Map<string, Queue<Wait>>();
  private workersStarted = 0;

  /** Gives undefined if the operation must wait. With a `request`, it is then answered later. */
  perform(clients: Clients, client: string, operation: string, args: Plain[], request?: number): Plain | undefined {
    const subject = args[0] as string;
    const value = this.attempt(clients, client, operation, args);
    if (value !== undefined) this.retry(clients, subject);
    else if (request !== undefined) {
      const line = this.waits.get(subject) ?? new Queue<Wait>();
      line.add({ request, client, operation, args });
      this.waits.set(subject, line);
    }
    return value;
  }

  /** A channel's values, less the receivers that wait for one. */
  backlogOf(clients: Clients, channel: string): number {
    const waits = this.waits.get(channel)?.toArray() ?? [];
    return this.channels.sizeOf(channel) - waits.filter(({ request }) => clients.isAwaited(request)).length;
  }

  /** The id of the oldest job that a worker has. */
  jobOf(worker: string): string | undefined {
    return this.workers.get(worker)?.jobs.keys().next().value;
  }

  /** Fails its jobs. The pool starts another when it needs one. */
  bury(clients: Clients, name: string, cause: string): void {
    const worker = this.workers.get(name);
    if (worker === undefined) return;
    const { pool, jobs } = worker;
    this.workers.delete(name);
    pool.workers[pool.workers.indexOf(worker)] = undefined;
    for (const job of [...jobs.keys()]) this.finish(clients, worker, job, { message: cause, detail: null });
  }

  private attempt(clients: Clients, client: string, operation: string, args: Plain[]): Plain | undefined {
    const ofChannels = CHANNEL_OPERATIONS.find((name) => name === operation);
    if (ofChannels !== undefined) return (this.channels[ofChannels] as Operation)(...args);
    if (operation === 'container') return this.containers.perform(...(args as [string, string]));
    const [id, ...rest] = args as [string, ...unknown[]];
    if (operation === 'create') this.create(clients, id, ...(rest as [number, WorkerSettings, boolean]));
    else if (operation === 'submit') this.submit(clients, this.find(id), client, ...(rest as [string, Task]));
    else if (operation === 'nameChannel') this.find(id).channelNames.add(rest[0] as string);
    else if (operation === 'finishJob') this.finish(clients, this.workers.get(client), id, rest[0] as JobOutcome);
    else if (operation !== 'shutdown') throw new HostError(`pools have no operation ${operation}`, 'ENOSYS');
    else if (this.pools.get(id)?.unfinished) return undefined;
    else this.remove(clients, id);
    return null;
  }

  private retry(clients: Clients, subject: string): void {
    const line = this.waits.get(subject);
    if (line === undefined) return;
    for (let wait = line.first; wait !== undefined; wait = line.first) {
      if (clients.isAwaited(wait.request)) {
        const value = this.attempt(clients, wait.client, wait.operation, wait.args);
        if (value === undefined) return;
        clients.answer(wait.request, value);
      }
      line.take();
    }
    this.waits.delete(subject);
  }

  private find(id: string): Pool {
    const pool = this.pools.get(id);
    if (pool === undefined) throw new HostError('the pool has been shut down', 'EBADF');
    return pool;
  }

  private create(clients: Clients, id: string, size: number, settings: WorkerSettings, deals: boolean): void {
    this.remove(clients, id);
    const parts = { queue: new Queue<Job>(), workers: [], channelNames: new Set<string>() };
    this.pools.set(id, { id, size, settings, deals, ...parts, assigned: 0, unfinished: 0 });
  }

  private remove(clients: Clients, id: string): void {
    const pool = this.pools.get(id);
    if (pool === undefined) return;
    this.unfinished -= pool.unfinished;
    this.pools.delete(id);
    for (const worker of pool.workers) {
      if (worker !== undefined && this.workers.delete(worker.name)) clients.stopWorker(worker.name);
    }
  }

  private submit(clients: Clients, pool: Pool, submitter: string, id: string, task: Task): void {
    pool.queue.add({ id, task, submitter });
    pool.unfinished++;
    this.unfinished++;
    this.dispatch(clients, pool);
  }

  private dispatch(clients: Clients, pool: Pool): void {
    for (let job = pool.queue.first; job !== undefined; job = pool.queue.first) {
      const place = placeForJob(pool);
      if (place >= pool.size) return;
      const worker = pool.workers[place] ?? this.startWorker(clients, pool, place);
      pool.queue.take();
      pool.assigned++;
      worker.jobs.set(job.id, job);
      clients.report(job.submitter, { kind: 'started', job: job.id });
      clients.assign(worker.name, [pool.id, job.task, [...pool.channelNames], job.id, pool.deals]);
    }
  }

  private startWorker(clients: Clients, pool: Pool, place: number): Worker {
    const worker = { name: `worker${++this.workersStarted}`, pool, jobs: new Map<string, Job>() };
    this.workers.set(worker.name, worker);
    pool.workers[place] = worker;
    clients.startWorker(worker.name, pool.settings);
    return worker;
  }

  private finish(clients: Clients, worker: Worker | undefined, id: string, outcome: JobOutcome): void {
    const job = worker?.jobs.get(id);
    if (worker === undefined || job === undefined) return;
    const { pool } = worker;
    worker.jobs.delete(id);
    pool.unfinished--;
    this.unfinished--;
    clients.report(job.submitter, { kind: 'ended', job: id, outcome });
    this.dispatch(clients, pool);
    this.retry(clients, pool.id);
  }
}

/** A free worker is preferred to a new one. */
function placeForJob({ deals, assigned, size, workers }: Pool): number {
  if (deals) return assigned % size;
  const free = workers.findIndex((worker) => worker?.jobs.size === 0);
  return free >= 0 ? free : [...workers, undefined].indexOf(undefined);
}

export const HUB_OPERATIONS: readonly string[] = [
  ...['create', 'submit', 'nameChannel', 'finishJob', 'shutdown', 'container'],
  ...CHANNEL_OPERATIONS,
];

registerShape('hub', Hub, { local: true });
