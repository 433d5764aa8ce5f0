// The main thread's end of one worker: starts its thread, performs the operations it sends, and reports its death.

import type { Worker } from 'node:worker_threads';
import { type Answer, HostError, type Plain, type Service } from '../host.ts';
import { startWorker } from '../start-worker.ts';
import { errorCode, failureOf } from '../system-errors.ts';
import type { HubMessage, WorkerMessage, WorkerSetup } from './protocol.ts';

type Operation = (...args: (Plain | AbortSignal)[]) => Plain | Promise<Plain>;

export interface WorkerListener {
  died(cause: string): void;
  stalled(): void;
}

export class WorkerLink {
  private readonly worker: Worker;
  private readonly requests = new Map<number, AbortController>();
  private ended = false;
  private posted = 0;
  private stalledAfter = -1;

  constructor(
    setup: WorkerSetup,
    private readonly services: Readonly<Record<string, Service>>,
    private readonly listener: WorkerListener,
  ) {
    this.worker = startWorker('languages/pool-worker', setup);
    this.worker.on('message', (message: WorkerMessage) => this.receive(message));
    this.worker.on('error', (error) => {
      const outOfMemory = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      this.die(outOfMemory ? 'pool worker ran out of memory' : `pool worker crashed: ${error.message}`);
    });
    this.worker.on('exit', (status) => this.die(`pool worker exited with status ${status}`));
  }

  /** It waits for a channel or a job, and no message is on its way to it. */
  get isStalled(): boolean {
    return this.stalledAfter === this.posted;
  }

  post(message: HubMessage): void {
    this.posted++;
    this.worker.postMessage(message);
  }

  terminate(): void {
    this.ended = true;
    for (const request of this.requests.values()) request.abort();
    void this.worker.terminate();
  }

  private die(cause: string): void {
    if (this.ended) return;
    this.terminate();
    this.listener.died(cause);
  }

  private receive(message: WorkerMessage): void {
    if (this.ended) return;
    if (message.kind === 'tell') void this.perform(message.operation, message.args);
    else if (message.kind === 'request') void this.answer(message.id, message.operation, message.args);
    else if (message.kind === 'spent') this.die(message.cause);
    else if (message.kind === 'stalled') {
      this.stalledAfter = message.heard;
      this.listener.stalled();
    } else {
      this.requests.get(message.id)?.abort();
      this.requests.delete(message.id);
    }
  }

  private async answer(id: number, operation: string, args: Plain[]): Promise<void> {
    const controller = new AbortController();
    this.requests.set(id, controller);
    const answer = await this.perform(operation, [...args, controller.signal]);
    if (this.requests.delete(id)) this.post({ kind: 'answer', id, answer });
  }

  private async perform(operation: string, args: (Plain | AbortSignal)[]): Promise<Answer> {
    const [family, name] = operation.split('.');
    try {
      const perform = this.services[family]?.operations[name] as Operation | undefined;
      if (perform === undefined) throw new HostError(`a pool worker cannot use ${operation}`, 'ENOSYS');
      return { value: await perform(...args) };
    } catch (error) {
      return failureOf(error);
    }
  }
}
