// How long V8's collector has held the program up. Listening costs a little, so it starts once the process has grown.

import type { PerformanceObserver } from 'node:perf_hooks';
import { clock } from '../clock.ts';
import { nodeModule } from '../node-modules.ts';
import { tuneFor } from './tuning.ts';

const SMALL_PROCESS = 66 * 2 ** 20;
/** A program that only builds its data at the start takes less. */
const LEAST_MILLISECONDS = 260;

export class CollectorTime {
  private milliseconds = 0;
  private since = 0;
  private observer: PerformanceObserver | undefined = undefined;

  /** Of the wall time since it began to listen. */
  get share(): number {
    if (this.observer === undefined && process.memoryUsage.rss() >= SMALL_PROCESS) {
      this.observer = new (nodeModule('perf_hooks').PerformanceObserver)((list) => this.add(list.getEntries()));
      this.observer.observe({ type: 'gc' });
      this.since = clock();
      tuneFor('few cores');
    }
    this.add(this.observer?.takeRecords() ?? []);
    return this.milliseconds < LEAST_MILLISECONDS ? 0 : this.milliseconds / (clock() - this.since);
  }

  stop(): void {
    this.observer?.disconnect();
  }

  private add(collections: readonly { duration: number }[]): void {
    for (const { duration } of collections) this.milliseconds += duration;
  }
}
