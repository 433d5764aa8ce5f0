// Points in time, and the timeouts that are given as one or as a number of seconds.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Timeout } from '../../machine/threads/scheduler.ts';
import { wrongType } from '../../values/errors.ts';
import { expectReal, isReal, toFloat } from '../../values/numbers/index.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Flonum, type Value } from '../../values/value.ts';
import { epochSeconds } from '../primitives/system.ts';

class Time implements Describable {
  constructor(readonly seconds: number) {}

  describe(): string {
    return `time ${this.seconds}`;
  }
}

registerShape('time', Time, { frozen: true });

/** How long a wait may take: Infinity without a timeout, and never less than 0. */
export function secondsOf(machine: Machine, timeout: Value | undefined): number {
  if (timeout === undefined || timeout === false) return Infinity;
  if (timeout instanceof Time) return Math.max(0, timeout.seconds - epochSeconds(machine));
  const seconds = isReal(timeout) ? toFloat(timeout) : Number.NaN;
  return Number.isNaN(seconds) ? wrongType('Number', timeout) : Math.max(0, seconds);
}

/** A wait that gives false when its time is up. */
export function timeoutAfter(seconds: number): Timeout | undefined {
  return seconds === Infinity ? undefined : { seconds, value: false };
}

export const timePrimitives: Primitive[] = [
  machinePrimitive('current-time', 0, (machine) => new Time(epochSeconds(machine))),
  primitive('time?', 1, (value) => value instanceof Time),
  primitive('time->seconds', 1, (time) => (time instanceof Time ? new Flonum(time.seconds) : wrongType('Time', time))),
  primitive('seconds->time', 1, (seconds) => new Time(toFloat(expectReal(seconds)))),
];
