// The `pool` service of the main program. It runs every pool, also those made in workers: one queue of jobs for each,
// and workers that start only when a job finds none free. Workers use its sockets too, so descriptors can be shared.

import { HostError, type Service, type ServiceContext, type ServiceFactory, type Stream } from '../host.ts';
import { WaitingLine } from '../waiting-line.ts';
import { Channels } from './channels.ts';
import { Inbox } from './inbox.ts';
import type { Assignment, JobOutcome, PoolEvent, Task, WorkerSettings } from './protocol.ts';
import { Queue } from './queue.ts';
import { WorkerLink } from './worker-link.ts';

type Report = (event: PoolEvent) => void;

interface Job {
  readonly id: string;
  readonly task: Task;
  /** Tells the program that submitted it. */
  readonly report: Report;
}

interface Worker {
  readonly link: WorkerLink;
  /** Where the worker waits for a job. */
  readonly line: WaitingLine;
  job?: Job;
}

interface Pool {
  readonly id: string;
  readonly size: number;
  readonly settings: WorkerSettings;
  readonly queue: Queue<Job>;
  readonly workers: Set<Worker>;
  readonly channelNames: Set<string>;
  /** Where shutdowns wait for the last job. */
  readonly closers: WaitingLine;
  unfinished: number;
}

class Hub implements Service {
  private readonly pools = new Map<string, Pool>();
  private readonly channels = new Channels(() => this.reconsiderStall());
  private readonly inbox = new Inbox(() => !this.isIdle());
  private unfinished = 0;
  private workersStarted = 0;
  /** Every running job waits for a channel or for another job. */
  private stalled = false;
  private stallCheck: NodeJS.Immediate | undefined = undefined;

  readonly operations = {
    ...this.clientOperations((event) => this.inbox.post(event)),
    ...this.inbox.operations,
    receive: (id: string, signal: AbortSignal) => this.channels.receive(id, () => this.isIdle(), signal),
    shutdown: (id: string, signal: AbortSignal) => this.shutdown(this.find(id), () => this.isIdle(), signal),
  };

  constructor(private readonly context: ServiceContext) {}

  close(): void {
    for (const pool of this.pools.values()) this.remove(pool);
  }

  /** What the main program and the workers can both do. */
  private clientOperations(report: Report) {
    return {
      ...this.channels.operations,
      create: (id: string, size: number, settings: WorkerSettings) => {
        const parts = { queue: new Queue<Job>(), workers: new Set<Worker>(), channelNames: new Set<string>() };
        const replaced = this.pools.get(id);
        if (replaced !== undefined) this.remove(replaced);
        this.pools.set(id, { id, size, settings, ...parts, closers: new WaitingLine(), unfinished: 0 });
        return null;
      },
      submit: (pool: string, id: string, task: Task) => this.submit(this.find(pool), { id, task, report }),
      nameChannel: (pool: string, name: string) => {
        this.find(pool).channelNames.add(name);
        return null;
      },
    };
  }

  private find(id: string): Pool {
    const pool = this.pools.get(id);
    if (pool === undefined) throw new HostError('the pool has been shut down', 'EBADF');
    return pool;
  }

  /** Ends when every job of the pool has; gives `idle` instead once `isIdle` holds. */
  private shutdown(pool: Pool, isIdle: () => boolean, signal: AbortSignal) {
    const attempt = () => {
      if (pool.unfinished === 0) return this.remove(pool);
      return isIdle() ? 'idle' : undefined;
    };
    return pool.closers.join(attempt, signal);
  }

  private isIdle(): boolean {
    return this.unfinished === 0 || this.stalled;
  }

  /** The check waits a turn of the event loop, by when the answers that a change set off have been posted. */
  private reconsiderStall(): void {
    this.stalled = false;
    this.stallCheck ??= setImmediate(() => {
      this.stallCheck = undefined;
      const pools = [...this.pools.values()];
      this.stalled = pools.every(({ workers }) => [...workers].every(({ job, link }) => !job || link.isStalled));
      if (!this.stalled) return;
      this.inbox.notify();
      this.channels.notifyAll();
      for (const pool of pools) pool.closers.retryAll();
    });
  }

  private remove(pool: Pool): null {
    for (const worker of pool.workers) worker.link.terminate();
    this.unfinished -= pool.unfinished;
    this.pools.delete(pool.id);
    return null;
  }

  private submit(pool: Pool, job: Job): null {
    pool.queue.add(job);
    pool.unfinished++;
    this.unfinished++;
    this.reconsiderStall();
    this.dispatch(pool);
    return null;
  }

  private dispatch(pool: Pool): void {
    while (pool.queue.size > 0) {
      const free = [...pool.workers].find((worker) => worker.job === undefined);
      if (free === undefined && pool.workers.size >= pool.size) return;
      const worker = free ?? this.startWorker(pool);
      worker.job = pool.queue.take();
      worker.line.advance();
    }
  }

  private finish(pool: Pool, worker: Worker, outcome: JobOutcome): null {
    const { job } = worker;
    if (job === undefined) return null;
    worker.job = undefined;
    pool.unfinished--;
    this.unfinished--;
    job.report({ kind: 'ended', job: job.id, outcome });
    this.dispatch(pool);
    pool.closers.advance();
    this.reconsiderStall();
    return null;
  }

  private startWorker(pool: Pool): Worker {
    const { directory, environment } = this.context;
    const setup = { client: `worker${++this.workersStarted}`, directory, environment, settings: pool.settings };
    const assignment = (): Assignment | undefined => {
      worker.job?.report({ kind: 'started', job: worker.job.id });
      return worker.job && [pool.id, worker.job.task, [...pool.channelNames]];
    };
    const operations = {
      ...this.clientOperations((event) => worker.link.post({ kind: 'event', event })),
      receive: (id: string, signal: AbortSignal) => this.channels.receive(id, () => false, signal),
      shutdown: (id: string, signal: AbortSignal) => this.shutdown(this.find(id), () => false, signal),
      nextJob: (signal: AbortSignal) => worker.line.join(assignment, signal),
      finishJob: (outcome: JobOutcome) => this.finish(pool, worker, outcome),
      write: (stream: Stream, text: string) => {
        this.inbox.post({ kind: 'output', job: worker.job?.id ?? '', stream, text });
        return null;
      },
    };
    const services = { pool: { operations }, net: this.context.service('net') };
    const link = new WorkerLink(setup, services, {
      stalled: () => this.reconsiderStall(),
      died: (cause) => {
        pool.workers.delete(worker);
        this.finish(pool, worker, { message: cause, detail: null });
      },
    });
    const worker: Worker = { link, line: new WaitingLine() };
    pool.workers.add(worker);
    return worker;
  }
}

export const poolService: ServiceFactory = (context) => new Hub(context);
