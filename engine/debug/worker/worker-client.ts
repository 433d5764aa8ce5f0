// A session in a worker with a heap limit, so that a runaway program can neither freeze its client nor take it down.
// If the worker dies, or will not pause, another takes its place with the same breakpoints.

import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../host/start-worker.ts';
import type { Breakpoint, Debugger, Launch, Listener, Status } from '../protocol/index.ts';
import type { Call, Opening, Reply } from './session-worker.ts';
import { SignalRelay } from './signal-relay.ts';

/** In milliseconds: when a built-in that holds up a pause is given up, and when the worker is. */
const BUILT_IN_PATIENCE = 150;
const PAUSE_PATIENCE = 8000;
const CLOSE_PATIENCE = 500;
const CHANGES_BREAKPOINTS = new Set(['setBreakpoint', 'changeBreakpoint', 'deleteBreakpoint', 'restart', 'rerun']);
const PAUSES = new Set(['pause', 'restart', 'rerun', 'close']);
const SETTINGS = new Set(['setCatch', 'setDisplays']);

interface Waiter {
  readonly method?: keyof Debugger;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

export async function openWorkerSession(launch: Launch, listener: Listener = () => undefined): Promise<Debugger> {
  const client = new WorkerClient(launch, listener);
  await client.ready;
  return new Proxy({} as Debugger, {
    // Without the exception, `await` would take the proxy for a promise.
    get: (_, method) =>
      method === 'then' ? undefined : (...args: unknown[]) => client.call(method as keyof Debugger, args),
  });
}

class WorkerClient {
  ready: Promise<unknown>;
  private worker: Worker | undefined;
  private readonly waiters = new Map<number, Waiter>();
  private callCount = 0;
  private readonly calls = new Int32Array(new SharedArrayBuffer(8));
  private breakpoints: Breakpoint[] = [];
  private readonly settings = new Map<keyof Debugger, unknown[]>();
  private readonly signals = new SignalRelay((message) => this.worker?.postMessage(message));

  constructor(
    private readonly launch: Launch,
    private readonly listener: Listener,
  ) {
    this.ready = this.start();
  }

  async call(method: keyof Debugger, args: unknown[]): Promise<unknown> {
    if (method === 'close') return this.close();
    await this.ready;
    if (SETTINGS.has(method)) this.settings.set(method, args);
    const id = this.callCount + 1;
    const giveUp = () => Atomics.load(this.calls, 1) < id && this.replace('the program would not pause');
    const watchdog = method === 'pause' ? setTimeout(giveUp, PAUSE_PATIENCE) : undefined;
    try {
      return await this.send(method, args);
    } finally {
      clearTimeout(watchdog);
      if (CHANGES_BREAKPOINTS.has(method)) this.copyBreakpoints();
    }
  }

  /** For the next worker. Of many that are set at once, the last does it. */
  private copyBreakpoints(): void {
    for (const { method } of this.waiters.values()) if (method === 'setBreakpoint') return;
    // Not awaited: a failure here is the worker's death, which is handled where it is noticed.
    this.send('breakpoints', []).then((list) => (this.breakpoints = list as Breakpoint[]), ignore);
  }

  private async start(): Promise<void> {
    const opening: Opening = { launch: this.launch, calls: this.calls.fill(this.callCount) };
    const worker = startWorker('debug/worker/session-worker', opening, 2 * (this.launch.historyMegabytes ?? 0));
    this.worker = worker;
    worker.on('message', (reply: Reply) => this.receive(reply));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const cause =
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? 'the program ran out of memory'
          : `the session failed: ${error.message}`;
      if (worker === this.worker) this.replace(cause);
    });
    try {
      await new Promise((resolve, reject) => this.waiters.set(0, { resolve, reject }));
    } catch (error) {
      this.stop('the session could not be opened');
      throw error;
    }
  }

  private send(method: keyof Debugger, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.worker === undefined) throw new Error('the session is closed');
      const call: Call = { id: ++this.callCount, method, args };
      this.waiters.set(call.id, { method, resolve, reject });
      this.worker.postMessage(call);
      if (PAUSES.has(method)) setTimeout(() => Atomics.store(this.calls, 0, call.id), BUILT_IN_PATIENCE).unref();
    });
  }

  private receive(reply: Reply): void {
    if ('listensFor' in reply) {
      this.signals.listenFor(reply.listensFor);
      return;
    }
    if ('kind' in reply) {
      if (reply.kind === 'status') this.noteStatus(reply.status);
      this.listener(reply);
      return;
    }
    const waiter = this.waiters.get(reply.id);
    this.waiters.delete(reply.id);
    if ('error' in reply) waiter?.reject(new Error(reply.error));
    else waiter?.resolve(reply.value);
  }

  private noteStatus(status: Status): void {
    const isRunning = status.state === 'running';
    this.signals.setRunning(isRunning);
    // A built-in may keep the worker from these calls for a long time.
    for (const { method, resolve } of isRunning ? this.waiters.values() : []) if (method === 'status') resolve(status);
  }

  private replace(cause: string): void {
    const wasOpening = this.waiters.has(0);
    const message = wasOpening ? cause : `${cause}; it is back at its start`;
    this.stop(message);
    if (wasOpening) return;
    this.ready = this.start().then(async () => {
      for (const { id: _, ...spec } of this.breakpoints) await this.send('setBreakpoint', [spec]).catch(ignore);
      for (const [method, args] of this.settings) await this.send(method, args);
      this.listener({ kind: 'output', stream: 'log', text: `${message}\n` });
    });
    this.ready.catch(ignore);
  }

  private async close(): Promise<void> {
    const giveUp = setTimeout(() => this.stop('the session is closed'), CLOSE_PATIENCE);
    await this.send('close', []).catch(ignore);
    clearTimeout(giveUp);
    this.stop('the session is closed');
  }

  private stop(reason: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.signals.listenFor([]);
    for (const { reject } of this.waiters.values()) reject(new Error(reason));
    this.waiters.clear();
  }
}

const ignore = (): undefined => undefined;
