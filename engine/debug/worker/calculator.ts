// V8 cannot be stopped within one operation on a huge integer or a regular expression, except by ending its thread. So
// those are performed on a thread of their own, while the session's waits and can give up.

import { MessageChannel, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { clock } from '../../host/clock.ts';
import { startWorker } from '../../host/start-worker.ts';
import { performHere } from '../../values/long-work.ts';
import type { Job, Line, Result } from './calculator-worker.ts';

/** In milliseconds, as are the next two. */
const LOOK_INTERVAL = 20;
const START_PATIENCE = 10_000;
/** A result that took this long is kept, for the replays that pass it again. */
const WORTH_KEEPING = 100;
const MOST_KEPT = 4;

export class Calculator {
  private helper: (Line & { readonly worker: Worker; received: number }) | undefined = undefined;
  private cannotStart = false;
  private kept: (Job & { readonly value: unknown })[] = [];

  /** `look` gives up by throwing. */
  perform(job: Job, look: () => void): unknown {
    const { operation, args } = job;
    const known = this.kept.find(
      (each) => each.operation === operation && each.args.every((arg, at) => arg === args[at]),
    );
    if (known !== undefined) return known.value;
    if (this.helper === undefined && !this.cannotStart) this.start(look);
    if (this.helper === undefined) return performHere(operation, args);
    const start = clock();
    this.helper.port.postMessage(job);
    const result = this.receive(look, Infinity) as Result;
    if ('error' in result) throw new RangeError(result.error);
    if (clock() - start > WORTH_KEEPING) this.kept = [{ ...job, ...result }, ...this.kept].slice(0, MOST_KEPT);
    return result.value;
  }

  private start(look: () => void): void {
    const { port1, port2 } = new MessageChannel();
    const sent = new Int32Array(new SharedArrayBuffer(4));
    const worker = startWorker('debug/worker/calculator-worker', { port: port2, sent } satisfies Line, 0, [port2]);
    worker.on('error', () => undefined).unref();
    this.helper = { worker, port: port1, sent, received: 0 };
    this.cannotStart = this.receive(look, clock() + START_PATIENCE) === undefined;
  }

  private receive(look: () => void, deadline: number): Result | undefined {
    const { helper } = this;
    if (helper === undefined) return undefined;
    this.helper = undefined;
    try {
      while (Atomics.load(helper.sent, 0) === helper.received) {
        if (Atomics.wait(helper.sent, 0, helper.received, LOOK_INTERVAL) === 'timed-out') look();
        if (clock() > deadline) return undefined;
      }
      helper.received++;
      this.helper = helper;
      return receiveMessageOnPort(helper.port)?.message;
    } finally {
      if (this.helper === undefined) helper.worker.terminate();
    }
  }
}
