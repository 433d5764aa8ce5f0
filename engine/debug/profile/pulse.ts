// A flag that another thread raises at intervals, so that running code can tell the time by reading one number.

import { nodeModule } from '../../host/node-modules.ts';
import type { References } from '../../machine/translate/javascript.ts';

const RAISED = 0;
const MICROSECONDS = 1;
const BEAT = `const words = require('node:worker_threads').workerData;
for (let wait; (wait = Atomics.load(words, ${MICROSECONDS})) > 0; )
  if (Atomics.wait(words, ${MICROSECONDS}, wait, wait / 1000) === 'timed-out') Atomics.store(words, ${RAISED}, 1);`;

export class Pulse {
  private readonly words = new Int32Array(new SharedArrayBuffer(8));

  async start(milliseconds: number): Promise<void> {
    this.interval = milliseconds;
    const { Worker } = nodeModule('worker_threads');
    const worker = new Worker(BEAT, { eval: true, execArgv: [], workerData: this.words });
    await new Promise((resolve, reject) => worker.once('online', resolve).once('error', reject));
    worker.unref();
  }

  /** In milliseconds; 0 ends the thread. */
  set interval(milliseconds: number) {
    const wanted = Math.round(milliseconds * 1000);
    if (Atomics.exchange(this.words, MICROSECONDS, wanted) !== wanted) Atomics.notify(this.words, MICROSECONDS);
  }

  get isRaised(): boolean {
    return this.words[RAISED] !== 0;
  }

  /** The opposite of `isRaised`, in JavaScript. */
  testOfCalm(references: References): string {
    return `${references.to(this.words)}[${RAISED}] === 0`;
  }

  set isRaised(is: boolean) {
    this.words[RAISED] = Number(is);
  }
}
