// How often a breakpoint has been hit, at any moment. Only some hits are remembered, and between two of those the
// others are counted again by a replay.

import { compareMoments, type Moment } from '../../history/moment.ts';

const MOST_TALLIES = 4096;

/** The count at a moment, including a hit at that very moment. */
export interface Tally {
  readonly moment: Moment;
  count: number;
  readonly isHit: boolean;
}

const countBefore = ({ count, isHit }: Tally): number => count - Number(isHit);

export class Hits {
  /** Where the machine is, while it runs with the breakpoint on. */
  count = 0;
  /** Up to this count, hits are neither tallied nor stopped at. */
  quietUntil = 0;
  private tallies: Tally[] = [];
  private stride = 1;
  private nextTallied = 0;

  get isEmpty(): boolean {
    return this.tallies.length === 0;
  }

  /** Right unless the moment has a `gapAt`. */
  countAt(moment: Moment): number {
    return this.tallies[this.placeAfter(moment) - 1]?.count ?? 0;
  }

  countBefore(moment: Moment): number {
    return this.countAt(moment) - Number(this.tallyAt(moment)?.isHit === true);
  }

  /** The tally to count on from, if hits that are not remembered may lie between it and the moment. */
  gapAt(moment: Moment): Tally | undefined {
    const place = this.placeAfter(moment);
    const [last, next] = [this.tallies[place - 1], this.tallies[place]];
    if (last === undefined || next === undefined || this.tallyAt(moment) !== undefined) return undefined;
    return countBefore(next) > last.count ? last : undefined;
  }

  /** Whether a hit at this moment has been counted before. */
  knows(moment: Moment): boolean {
    return this.tallyAt(moment)?.isHit === true || this.gapAt(moment) !== undefined;
  }

  startAt(moment: Moment): void {
    this.count = this.countAt(moment);
    this.nextTallied = 0;
    this.quietUntil = 0;
  }

  /** Counts a hit. True if it should be tallied. */
  add(): boolean {
    return ++this.count >= this.nextTallied;
  }

  /** Nothing stops before the hit with this number. */
  passUntil(least: number): void {
    this.quietUntil = Math.min(least, this.nextTallied) - 1;
  }

  /** The run has come to this moment with the present `count`. */
  tally(moment: Moment, isHit: boolean): void {
    const { tallies, count } = this;
    this.nextTallied = count + this.stride;
    if (!isHit && this.countAt(moment) === count && this.gapAt(moment) === undefined) return;
    const old = this.tallyAt(moment);
    const place = this.placeAfter(moment) - Number(old !== undefined);
    tallies.splice(place, Number(old !== undefined), { moment, count, isHit: isHit || old?.isHit === true });
    // Hits in a stretch that was first run without the breakpoint come before all that were counted then.
    const lacking = place + 1 < tallies.length ? count - countBefore(tallies[place + 1]) : 0;
    for (let later = place + 1; lacking > 0 && later < tallies.length; later++) tallies[later].count += lacking;
    if (tallies.length <= MOST_TALLIES) return;
    this.tallies = tallies.filter((_, index) => index % 2 === 0 || index === place || index === tallies.length - 1);
    this.stride *= 2;
  }

  dropAfter(moment: Moment): void {
    this.tallies.length = this.placeAfter(moment);
  }

  private tallyAt(moment: Moment): Tally | undefined {
    const last: Tally | undefined = this.tallies[this.placeAfter(moment) - 1];
    return last !== undefined && compareMoments(last.moment, moment) === 0 ? last : undefined;
  }

  private placeAfter(moment: Moment): number {
    let low = 0;
    let high = this.tallies.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compareMoments(this.tallies[middle].moment, moment) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
