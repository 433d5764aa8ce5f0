// How long V8's collector has held the program up. Listening costs a little, so it starts once the process has grown.

import type { PerformanceEntry, PerformanceObserver } from 'node:perf_hooks';
import { cpuSeconds } from '../clock.ts';
import { generations } from '../heap.ts';
import { nodeModule } from '../node-modules.ts';
import { tuneFor } from './tuning.ts';

const SMALL_PROCESS = 66 * 2 ** 20;
/** A stretch has so many small collections, and takes so many milliseconds, at least. */
const LEAST_COLLECTIONS = 2;
const LEAST_TIME = 60;

export interface Loss {
  /** Of the wall time since it began to listen, or was told to forget. */
  readonly share: number;
  /** Leaves out what a busy machine has added. */
  readonly seconds: number;
}

/** A few small collections. */
export interface Stretch {
  /** Of its wall time. */
  readonly share: number;
  /** Bytes by which the old generation has grown, less what a full collection has freed. */
  readonly promoted: number;
  /** Bytes that the young generation has room for, times the number of collections. */
  readonly capacity: number;
}

type Collection = PerformanceEntry & { readonly detail: { readonly kind: number } };

class CollectorTime {
  private milliseconds = 0;
  private since = { at: 0, used: 0 };
  private stretch = { at: 0, oldBytes: 0, count: 0, milliseconds: 0 };
  private observer: PerformanceObserver | undefined = undefined;

  /** `used` is the CPU time of the process, in seconds. */
  loss(used: number): Loss {
    this.listen();
    const share = this.milliseconds && this.milliseconds / (performance.now() - this.since.at);
    return { share, seconds: Math.min(this.milliseconds / 1000, share * (used - this.since.used)) };
  }

  forget(): void {
    this.milliseconds = 0;
    this.since = { at: performance.now(), used: cpuSeconds() };
    this.beginStretch();
  }

  beginStretch(): void {
    this.stretch = { at: performance.now(), oldBytes: generations().old, count: 0, milliseconds: 0 };
  }

  /** Begins the next, if this one is over. */
  takeStretch(): Stretch | undefined {
    this.listen();
    const { at, oldBytes, count, milliseconds } = this.stretch;
    if (count < LEAST_COLLECTIONS || performance.now() < at + LEAST_TIME) return undefined;
    this.beginStretch();
    const share = milliseconds / (this.stretch.at - at);
    return { share, promoted: this.stretch.oldBytes - oldBytes, capacity: count * generations().room };
  }

  private listen(): void {
    if (this.observer === undefined && process.memoryUsage.rss() >= SMALL_PROCESS) {
      this.observer = new (nodeModule('perf_hooks').PerformanceObserver)((list) => this.add(list.getEntries()));
      this.observer.observe({ type: 'gc' });
      this.forget();
      tuneFor('few cores');
    }
    this.add(this.observer?.takeRecords() ?? []);
  }

  private add(collections: readonly PerformanceEntry[]): void {
    for (const { startTime, duration, detail } of collections as readonly Collection[]) {
      if (startTime >= this.since.at) this.milliseconds += duration;
      if (startTime < this.stretch.at) continue;
      const { constants } = nodeModule('perf_hooks');
      if (detail.kind !== constants.NODE_PERFORMANCE_GC_MINOR) continue;
      this.stretch.count++;
      this.stretch.milliseconds += duration;
    }
  }
}

export const collectorTime = new CollectorTime();
