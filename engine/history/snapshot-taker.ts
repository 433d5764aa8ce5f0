// Takes history's snapshots as cheaply as it can, and says what the next is likely to cost. Times are in milliseconds.

import { clock } from '../host/clock.ts';
import { heapRoom, settledBytes } from '../host/heap.ts';
import type { Machine } from '../machine/machine.ts';
import { Seen } from '../values/walker.ts';
import { type Bounds, OutOfTime, Snapshot, TooLarge } from './snapshot.ts';

/** A smaller snapshot is quickly taken again. */
const LEAST_BASE_BYTES = 2 ** 19;
/** A base holds on to garbage, so it is replaced once the program has run for this many times its cost. */
const BASE_LIFE = 100;
/** About how much quicker it is to compare a base with the present than to take it. */
const COMPARING_GAIN = 10;
const MOST_LAYERS = 4;
/** Of a heap that is mostly garbage. Once a try has run out of time, the heap's size tells when the next has a chance. */
const BYTES_PER_MILLISECOND = 2 ** 19;

interface Base {
  readonly snapshot: Snapshot;
  readonly seen: Seen;
  readonly cost: number;
  readonly earlier: Base | undefined;
  age: number;
}

export class SnapshotTaker {
  expectedCost = 0;
  /** Whether the last try failed for the size of the heap. */
  wasTooLarge = false;
  private base: Base | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly mostBytes: number,
  ) {}

  /** What it holds besides snapshots. */
  get bytes(): number {
    return this.base?.seen.bytes ?? 0;
  }

  ran(time: number): void {
    if (this.base !== undefined) this.base.age += time;
  }

  /** A base from another past would lend the next snapshots objects that their own never had. */
  restored({ layers }: Snapshot): void {
    while (this.base !== undefined && !layers.includes(this.base.snapshot)) this.base = this.base.earlier;
  }

  forgetBase(): void {
    this.base = undefined;
  }

  /** One that history will not keep, whatever it costs. */
  takeAside(): Snapshot {
    return this.base?.snapshot.update(new Seen(this.base.seen)) ?? Snapshot.take(this.machine);
  }

  /** Undefined if it would take too long, or be too large. */
  take(allowance: number, freeObjects: number = 0): Snapshot | undefined {
    const { base } = this;
    const isSpent = base !== undefined && base.age > base.cost * BASE_LIFE;
    const start = clock();
    const deadline = start + Math.max(allowance, isSpent ? base.cost * 2 : 0);
    this.base = undefined;
    this.wasTooLarge = false;
    try {
      const usable = isSpent ? undefined : base;
      const [snapshot, seen] = this.takeFrom(usable, {
        deadline,
        freeObjects,
        bytes: this.mostBytes,
        room: heapRoom() / 2,
      });
      this.expectedCost = clock() - start;
      this.chooseBase(snapshot, seen, usable);
      return snapshot;
    } catch (thrown) {
      this.wasTooLarge = thrown instanceof TooLarge;
      if (this.wasTooLarge) this.expectedCost = Math.max(clock() - start, allowance) * 4;
      else if (thrown instanceof OutOfTime)
        this.expectedCost = Math.max(clock() - start, deadline - start, settledBytes() / BYTES_PER_MILLISECOND);
      else throw thrown;
      return undefined;
    }
  }

  private takeFrom(base: Base | undefined, bounds: Bounds): [Snapshot, Seen] {
    const [seenSince, seen] = [new Seen(base?.seen), new Seen()];
    const update = base?.snapshot.update(seenSince, bounds);
    return update === undefined ? [Snapshot.take(this.machine, seen, bounds), seen] : [update, seenSince];
  }

  private chooseBase(snapshot: Snapshot, seen: Seen, tried: Base | undefined): void {
    const cost = this.expectedCost;
    const earlier = snapshot.layers.length > 1 ? tried : undefined;
    if (snapshot.bytes < LEAST_BASE_BYTES) this.base = earlier;
    else if (snapshot.layers.length < MOST_LAYERS && snapshot.totalBytes + seen.bytes <= this.mostBytes) {
      this.base = { snapshot, seen, earlier, cost: cost + (earlier?.cost ?? 0), age: earlier?.age ?? 0 };
      // If the last base was of no use, this one is not expected to be either.
      if (earlier === tried) this.expectedCost = this.base.cost / COMPARING_GAIN;
    }
  }
}
