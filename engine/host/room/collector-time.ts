// How long V8's collector has held the program up. Listening costs a little, so it starts once the process has grown.

import type { PerformanceObserver } from 'node:perf_hooks';
import { clock } from '../clock.ts';
import { nodeModule } from '../node-modules.ts';
import { tuneFor } from './tuning.ts';

const SMALL_PROCESS = 66 * 2 ** 20;

export interface Loss {
  /** Of the wall time since it began to listen. */
  readonly share: number;
  /** Leaves out what a busy machine has added. */
  readonly seconds: number;
}

export class CollectorTime {
  private milliseconds = 0;
  private since = { at: 0, used: 0 };
  private observer: PerformanceObserver | undefined = undefined;

  /** `used` is the CPU time of the process, in seconds. */
  loss(used: number): Loss {
    if (this.observer === undefined && process.memoryUsage.rss() >= SMALL_PROCESS) {
      this.observer = new (nodeModule('perf_hooks').PerformanceObserver)((list) => this.add(list.getEntries()));
      this.observer.observe({ type: 'gc' });
      this.since = { at: clock(), used };
      tuneFor('few cores');
    }
    this.add(this.observer?.takeRecords() ?? []);
    const share = this.milliseconds && this.milliseconds / (clock() - this.since.at);
    return { share, seconds: Math.min(this.milliseconds / 1000, share * (used - this.since.used)) };
  }

  stop(): void {
    this.observer?.disconnect();
  }

  private add(collections: readonly { duration: number }[]): void {
    for (const { duration } of collections) this.milliseconds += duration;
  }
}
