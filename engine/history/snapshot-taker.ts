// Takes history's snapshots as cheaply as it can, and says what the next is likely to cost. Times are in milliseconds.

import { clock } from '../host/clock.ts';
import type { Machine } from '../machine/machine.ts';
import { Seen } from '../values/walker.ts';
import { OutOfTime, Snapshot } from './snapshot.ts';

/** A smaller snapshot is quickly taken again. */
const LEAST_BASE_BYTES = 2 ** 20;
/** A base holds on to garbage, so it is replaced once the program has run for this many times its cost. */
const BASE_LIFE = 100;
/** About how much quicker it is to compare a base with the present than to take it. */
const COMPARING_GAIN = 10;
const MOST_LAYERS = 4;

interface Base {
  readonly snapshot: Snapshot;
  readonly seen: Seen;
  readonly cost: number;
  age: number;
}

export class SnapshotTaker {
  expectedCost = 0;
  private base: Base | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly mostBytes: number,
  ) {}

  ran(time: number): void {
    if (this.base !== undefined) this.base.age += time;
  }

  /** A base from another past would lend the next snapshots objects that their own never had. */
  restored(snapshot: Snapshot): void {
    if (this.base !== undefined && !snapshot.layers.includes(this.base.snapshot)) this.base = undefined;
  }

  /** Undefined if it would take too long, or be too large. */
  take(allowance: number): Snapshot | undefined {
    const { base } = this;
    const isSpent = base !== undefined && base.age > base.cost * BASE_LIFE;
    const start = clock();
    const deadline = start + Math.max(allowance, isSpent ? base.cost * 2 : 0);
    this.base = undefined;
    try {
      const usable = isSpent ? undefined : base;
      const [snapshot, seen] = this.takeFrom(usable, deadline);
      this.expectedCost = clock() - start;
      if (snapshot.totalBytes <= this.mostBytes) {
        this.chooseBase(snapshot, seen, usable);
        return snapshot;
      }
      this.expectedCost = Math.max(this.expectedCost, allowance) * 4;
    } catch (thrown) {
      if (!(thrown instanceof OutOfTime)) throw thrown;
      this.expectedCost = Math.max(clock(), deadline) - start;
    }
    return undefined;
  }

  private takeFrom(base: Base | undefined, deadline: number): [Snapshot, Seen] {
    const [seenSince, seen] = [new Seen(base?.seen), new Seen()];
    const update = base?.snapshot.update(seenSince, deadline);
    return update === undefined ? [Snapshot.take(this.machine, seen, deadline), seen] : [update, seenSince];
  }

  private chooseBase(snapshot: Snapshot, seen: Seen, tried: Base | undefined): void {
    const cost = this.expectedCost;
    const kept = snapshot.layers.length > 1 ? tried : undefined;
    if (snapshot.bytes < LEAST_BASE_BYTES) this.base = kept;
    else if (snapshot.layers.length < MOST_LAYERS) {
      this.base = { snapshot, seen, cost: cost + (kept?.cost ?? 0), age: kept?.age ?? 0 };
      // If the last base was of no use, this one is not expected to be either.
      if (kept === tried) this.expectedCost = this.base.cost / COMPARING_GAIN;
    }
  }
}
