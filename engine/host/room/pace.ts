// Says when to collect a heap whose objects are made old. V8 goes by the live data of the moment alone, and would collect
// it several times over as it fills again. All sizes are in bytes.

import { MEGABYTE } from '../heap.ts';
import { memoryLimit } from './memory-limit.ts';

/** Garbage may come to as much as what is live, up to a part of the memory limit. A huge heap gets its share. */
const SLACK = { least: 185 * MEGABYTE, ofLimit: 1 / 6, share: 0.3 };
/** Up to this size, a heap may also fill the room that it has needed before, and a needless collection costs little. */
const MODEST_HEAP = 520 * MEGABYTE;
/** A turn that keeps less than this share of the usual is a pause. */
const PAUSE = 1 / 3;
/** Of the heap. With less, V8 might free so much that it forgot to make objects old. */
const SINCE_PAUSE = { least: 1 / 8, most: 1 / 4 };
/** So many in a row may prove to have left little garbage. */
const TRUST_IN_PAUSES = 2;

export class Pace {
  /** What the old generation has taken in. */
  kept = 0;
  private turns = 0;
  private keptAtPause = -Infinity;
  private trust = TRUST_IN_PAUSES;
  /** After the last collection, and after any. */
  private live: number;
  private mostLive = 0;

  constructor(private size: number) {
    this.live = size;
  }

  get wantsCollection(): boolean {
    return this.size > this.live + this.slack || this.hasBegunAnew;
  }

  /** Gives the turn's growth. Where objects are not made old, they arrive in bursts. */
  noteTurn(size: number, isSteady: boolean): number {
    const growth = Math.max(0, size - this.size);
    this.size = size;
    this.kept += growth;
    if (isSteady && growth < (PAUSE * this.kept) / ++this.turns) this.keptAtPause = this.kept;
    return growth;
  }

  noteCollection(live: number): void {
    if (this.hasBegunAnew) this.trust = live > this.size / 2 ? this.trust - 1 : TRUST_IN_PAUSES;
    this.keptAtPause = -Infinity;
    this.size = live;
    this.live = live;
    this.mostLive = Math.max(this.mostLive, live);
  }

  /** A program that pauses and then builds again has often dropped what it built before, and is cheap to collect. */
  private get hasBegunAnew(): boolean {
    const share = (this.kept - this.keptAtPause) / this.size;
    const isWorthTrying = this.trust > 0 && this.size > SLACK.least && this.live < MODEST_HEAP;
    return isWorthTrying && share > SINCE_PAUSE.least && share < SINCE_PAUSE.most;
  }

  private get slack(): number {
    const { live, mostLive } = this;
    const earlierRoom = Math.min(MODEST_HEAP, 2.5 * mostLive) - live;
    const most = SLACK.ofLimit * memoryLimit() * MEGABYTE;
    return Math.max(SLACK.least, Math.min(most, live), SLACK.share * live, earlierRoom);
  }
}
