// Keeps what examining and moving tasks costs to a small share of what the program does. The unit is the work of
// looking at one object, which is about a microsecond.

import type { Parcel } from '../../host/cores/protocol.ts';

const AT_FIRST = 80_000;
/** So many ticks earn one unit. Those on another core are time gained, so they earn more. */
const TICKS_AT_HOME = 1000;
const TICKS_AWAY = 50;
const ITEMS_PER_UNIT = 4;
const MESSAGE_COST = 50;

export const costOf = ({ size }: Parcel): number => MESSAGE_COST + size / ITEMS_PER_UNIT;

export class Allowance {
  private balance = AT_FIRST;

  /** What one examination may use, which leaves something for other tasks. */
  budgetAt(tick: number): number {
    return (this.balance + tick / TICKS_AT_HOME) / 2;
  }

  spend(cost: number): void {
    this.balance -= cost;
  }

  /** Gives what ticks on another core have earned. */
  earn(ticks: number): number {
    this.balance += ticks / TICKS_AWAY;
    return ticks / TICKS_AWAY;
  }
}
