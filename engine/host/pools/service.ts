// The `pool` service of the main program: the hub, with a thread of the process for each worker. It runs every pool,
// also those made in workers. Workers use its sockets too, so descriptors can be shared.

import type { Plain, Service, ServiceContext, ServiceFactory, Stream } from '../host.ts';
import { type Clients, HUB_OPERATIONS, Hub } from './hub.ts';
import { Inbox } from './inbox.ts';
import { type Assignment, MAIN_CLIENT, type PoolEvent, type WorkerSettings } from './protocol.ts';
import { WorkerLink } from './worker-link.ts';

class PoolService implements Service, Clients {
  private readonly hub = new Hub();
  private readonly links = new Map<string, WorkerLink>();
  private readonly inbox = new Inbox(() => !this.isIdle);
  private readonly requests = new Map<number, { client: string; resolve(value: Plain): void }>();
  private requestCount = 0;
  /** Every running job waits for a channel or for another job. */
  private stalled = false;
  private stallCheck: NodeJS.Immediate | undefined = undefined;

  readonly operations = { ...this.operationsOf(MAIN_CLIENT), ...this.inbox.operations };

  constructor(private readonly context: ServiceContext) {}

  close(): void {
    for (const worker of this.links.keys()) this.stopWorker(worker);
  }

  startWorker(client: string, settings: WorkerSettings): void {
    const { directory, environment } = this.context;
    const write = (stream: Stream, text: string): null => {
      this.inbox.post({ kind: 'output', job: this.hub.jobOf(client) ?? '', stream, text });
      return null;
    };
    const services = {
      pool: { operations: { ...this.operationsOf(client), write } },
      net: this.context.service('net'),
    };
    const link = new WorkerLink({ client, directory, environment, settings }, services, {
      stalled: () => this.reconsiderStall(),
      died: (cause) => {
        this.links.delete(client);
        this.hub.bury(this, client, cause);
        this.reconsiderStall();
      },
    });
    this.links.set(client, link);
  }

  stopWorker(worker: string): void {
    this.links.get(worker)?.terminate();
    this.links.delete(worker);
  }

  assign(worker: string, assignment: Assignment): void {
    this.links.get(worker)?.post({ kind: 'job', assignment });
  }

  report(client: string, event: PoolEvent): void {
    if (client === MAIN_CLIENT) this.inbox.post(event);
    else this.links.get(client)?.post({ kind: 'event', event });
  }

  isAwaited(request: number): boolean {
    return this.requests.has(request);
  }

  answer(request: number, value: Plain): void {
    this.requests.get(request)?.resolve(value);
    this.requests.delete(request);
  }

  private get isIdle(): boolean {
    return this.hub.unfinished === 0 || this.stalled;
  }

  private operationsOf(client: string): Service['operations'] {
    const entry = (name: string) => [name, (...args: (Plain | AbortSignal)[]) => this.perform(client, name, args)];
    return Object.fromEntries(HUB_OPERATIONS.map(entry));
  }

  /** A wait of the main program ends with `idle` once no job can go on. */
  private perform(client: string, operation: string, given: (Plain | AbortSignal)[]): Plain | Promise<Plain> {
    const signal = given.at(-1);
    const isStarted = signal instanceof AbortSignal;
    const mayWait = isStarted && !(client === MAIN_CLIENT && this.isIdle);
    const request = mayWait ? ++this.requestCount : undefined;
    const value = this.hub.perform(
      this,
      client,
      operation,
      (isStarted ? given.slice(0, -1) : given) as Plain[],
      request,
    );
    if (value !== undefined) this.reconsiderStall();
    if (value !== undefined || request === undefined) return value === undefined ? 'idle' : value;
    (signal as AbortSignal).addEventListener('abort', () => this.requests.delete(request));
    return new Promise((resolve) => this.requests.set(request, { client, resolve }));
  }

  /** The check waits a turn of the event loop, by when the answers that a change set off have been posted. */
  private reconsiderStall(): void {
    this.stalled = false;
    this.stallCheck ??= setImmediate(() => {
      this.stallCheck = undefined;
      this.stalled = [...this.links].every(([worker, link]) => link.isStalled || this.hub.jobOf(worker) === undefined);
      if (!this.stalled) return;
      this.inbox.notify();
      for (const [request, { client }] of this.requests) if (client === MAIN_CLIENT) this.answer(request, 'idle');
    });
  }
}

export const poolService: ServiceFactory = (context) => new PoolService(context);
