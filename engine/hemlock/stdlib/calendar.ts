// Timestamps and their calendar parts, behind `@stdlib/datetime`. The host knows only the offset from UTC.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, primitive } from '../../machine/primitive.ts';
import { dayOfYear, strftime } from '../../values/strftime.ts';
import type { Value } from '../../values/value.ts';
import { integerArgument, refuse, textArgument } from '../runtime/support.ts';
import { HemlockObject } from '../values/containers.ts';
import { newString } from '../values/text.ts';
import { exportsOf } from './exports.ts';

/** A date whose UTC fields are the time on a wall clock. */
function wallClock(builtin: string, milliseconds: number): Date {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? refuse(`${builtin}() time is out of range`) : date;
}

function zoneAt(machine: Machine, seconds: number): [offset: number, isSummer: boolean] {
  return machine.ask('process.timeZone', seconds) as [number, boolean];
}

function partsOf(date: Date, isdst: boolean): Value {
  return HemlockObject.of({
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
    yearday: dayOfYear(date),
    isdst,
  });
}

/** Parts that are out of range roll over. */
function fromParts(builtin: string, parts: Value): Date {
  if (!(parts instanceof HemlockObject)) refuse(`${builtin}() argument must be an object`);
  const part = (name: string, fallback?: number) => {
    const value = parts.fields.get(name) ?? fallback ?? refuse(`${builtin}() requires year, month, and day fields`);
    return integerArgument(`${builtin}() ${name}`, value);
  };
  const midnight = new Date(0).setUTCFullYear(part('year'), part('month') - 1, part('day'));
  return wallClock(builtin, midnight + ((part('hour', 0) * 60 + part('minute', 0)) * 60 + part('second', 0)) * 1000);
}

/** The second look corrects a first guess that fell across a change of offset. */
function timestampOf(machine: Machine, local: Date): number {
  const seconds = local.getTime() / 1000;
  return seconds - zoneAt(machine, seconds - zoneAt(machine, seconds)[0])[0];
}

export const calendarModule = exportsOf(
  machinePrimitive('localtime', 1, (machine, timestamp) => {
    const seconds = integerArgument('localtime() argument', timestamp);
    const [offset, isSummer] = zoneAt(machine, seconds);
    return partsOf(wallClock('localtime', (seconds + offset) * 1000), isSummer);
  }),
  primitive('gmtime', 1, (timestamp) =>
    partsOf(wallClock('gmtime', integerArgument('gmtime() argument', timestamp) * 1000), false),
  ),
  machinePrimitive('mktime', 1, (machine, parts) => BigInt(timestampOf(machine, fromParts('mktime', parts)))),
  primitive('timegm', 1, (parts) => BigInt(fromParts('from_utc', parts).getTime() / 1000)),
  machinePrimitive('strftime', 2, (machine, format, parts) => {
    const date = fromParts('strftime', parts);
    const timestamp = () => timestampOf(machine, date);
    const name = () => machine.ask('process.timeZoneName', timestamp()) as string;
    return newString(strftime(textArgument('strftime() format', format), date, { timestamp, name }));
  }),
);
