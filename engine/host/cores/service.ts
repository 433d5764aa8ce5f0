// The `cores` service: threads of the process that each run one task at a time.

import type { Worker } from 'node:worker_threads';
import type { ServiceFactory } from '../host.ts';
import { nodeModule } from '../node-modules.ts';
import { startWorker } from '../start-worker.ts';
import { type CoreSetup, type Departure, Flag, type Return, STARTED } from './protocol.ts';

/** In milliseconds. */
const LONGEST_WAIT = 50;

class CoreLink {
  readonly flags = new Int32Array(new SharedArrayBuffer(12));
  readonly worker: Worker;
  private returned: Return | undefined = undefined;
  private death: Return | undefined = undefined;
  private notify: (() => void) | undefined = undefined;

  constructor(options: CoreSetup['options']) {
    this.worker = startWorker('hemlock/parallel/task-worker', { flags: this.flags, options } satisfies CoreSetup);
    this.worker.on('message', (message: Return) => {
      Atomics.store(this.flags, Flag.Answering, 0);
      this.returned = message;
      this.notify?.();
    });
    this.worker.on('error', ({ message }) => {
      Atomics.store(this.flags, Flag.Answering, 0);
      this.death = { failure: `the other core failed: ${message}` };
      this.notify?.();
    });
  }

  send(departure: Departure): null {
    Atomics.store(this.flags, Flag.Recalled, 0);
    this.returned = undefined;
    this.worker.postMessage(departure);
    return null;
  }

  withdraw(): void {
    const count = Atomics.load(this.flags, Flag.Withdrawn);
    if (count === STARTED || this.answer !== null) return;
    if (Atomics.compareExchange(this.flags, Flag.Withdrawn, count, count + 1) !== count) return;
    this.returned = { failure: null };
    this.notify?.();
  }

  /** Gives whether the task is back, at the latest after a short while. */
  wait(signal: AbortSignal): boolean | Promise<boolean> {
    if (this.answer !== null) return true;
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timeout);
        this.notify = undefined;
        resolve(this.answer !== null);
      };
      const timeout = setTimeout(end, LONGEST_WAIT);
      this.notify = end;
      signal.addEventListener('abort', end);
    });
  }

  get answer(): Return | null {
    return this.returned ?? this.death ?? null;
  }
}

export const coresService: ServiceFactory = () => {
  const links: CoreLink[] = [];
  return {
    operations: {
      count: () => nodeModule('os').availableParallelism(),
      /** Gives its number. */
      start: (options: CoreSetup['options']) => links.push(new CoreLink(options)) - 1,
      send: (core: number, departure: Departure) => links[core].send(departure),
      /** Started. */
      wait: (core: number, signal: AbortSignal) => links[core].wait(signal),
      /** Ends the trips that still wait for their core to start. */
      withdraw() {
        for (const link of links) link.withdraw();
        return null;
      },
      hasNews: () => links.some(({ flags }) => Atomics.load(flags, Flag.Answering) === 1),
      take: (core: number) => links[core].answer,
      recall: (core: number) => Atomics.store(links[core].flags, Flag.Recalled, 1),
    },
    close() {
      for (const { worker } of links.splice(0)) void worker.terminate();
    },
  };
};
