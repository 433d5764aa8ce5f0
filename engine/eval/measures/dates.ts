// Instants, calendar days and spans of time, all in whole seconds. JavaScript's dates supply the Gregorian calendar;
// only their UTC fields are used, so nothing here depends on the local zone.

import { LIMITS } from '../../source/limits.ts';
import { expectString, fail } from '../../values/errors.ts';
import { toFloat } from '../../values/numbers/index.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { strftime } from '../../values/strftime.ts';
import type { Describable, Structured, Value } from '../../values/value.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { comparisons, type Measure, type MeasureType, presentMeasure } from './measure.ts';

const MINUTE = 60;
const HOUR = 3_600;
const DAY = 86_400;

const ISO_DATE = /^(-?\d+)-(\d+)-(\d+)(?=$|[Tt Zz+-])/;
const ISO_REST = /^(?:[Tt ](\d+):(\d+)(?::(\d+)(?:[.,]\d+)?)?)?(?:[Zz]|([+-])(\d\d?)(?::(\d+)|(\d\d))?)?$/;

/** A fraction is cut off. */
export const wholeNumber = (value: Value): number => Math.trunc(toFloat(value)) + 0;

function checked(seconds: number, most: number): number {
  if (Math.abs(seconds) <= most) return Math.trunc(seconds) + 0;
  return fail('range', `time out of range: the limit is ${LIMITS.calendarYears} years from 1970`);
}

const onCalendar = (seconds: number): number => checked(seconds, LIMITS.calendarYears * 365.2425 * DAY);

/** Fields that are out of range roll over. */
function secondsAt(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + hour * HOUR + minute * MINUTE + second;
}

const twoDigits = (number: number): string => String(number).padStart(2, '0');

abstract class TimeValue implements Measure, Describable, Structured, Presentable {
  abstract readonly seconds: number;
  abstract get measureType(): MeasureType<never>;
  abstract text(): string;

  describe(): string {
    return this.text();
  }

  compare(other: TimeValue): number {
    return this.seconds - other.seconds;
  }

  equalParts(): Value[] {
    return [this.seconds];
  }

  present(): Presentation {
    return presentMeasure(this);
  }
}

export class TimeDelta extends TimeValue {
  readonly seconds: number;

  constructor(seconds: number) {
    super();
    this.seconds = checked(seconds, Number.MAX_SAFE_INTEGER);
  }

  static from(args: Value[]): TimeDelta {
    if (args.length !== 1 && args.length !== 4) fail('arity', 'TimeDelta: expected 1 or 4 arguments');
    const lengths = args.length === 1 ? [1] : [DAY, HOUR, MINUTE, 1];
    return new TimeDelta(lengths.reduce((total, length, at) => total + length * toFloat(args[at]), 0));
  }

  get measureType(): MeasureType<TimeDelta> {
    return TIME_DELTA;
  }

  text(): string {
    return `TimeDelta(${this.seconds})`;
  }
}

export class DateTime extends TimeValue {
  /** Since 1970 UTC. */
  readonly seconds: number;

  constructor(
    seconds: number,
    /** In minutes east. */
    readonly offset: number,
  ) {
    super();
    this.seconds = onCalendar(seconds);
    onCalendar(seconds + offset * MINUTE);
  }

  /** The time at that offset. */
  static at([year, month, day, hour, minute, second, offset]: number[]): DateTime {
    return new DateTime(secondsAt(year, month, day, hour, minute, second) - offset * MINUTE, offset);
  }

  static parse(given: Value): DateTime {
    const { text } = expectString(given);
    const date = ISO_DATE.exec(text) ?? fail('type', 'invalid ISO 8601 date', given);
    const rest = ISO_REST.exec(text.slice(date[0].length)) ?? fail('type', 'invalid ISO 8601 time', given);
    const [, hour = 0, minute = 0, second = 0, sign, hours = 0, minutes = rest[7] ?? 0] = rest;
    const offset = Number(hours) * 60 + Number(minutes);
    return DateTime.at([...date.slice(1), hour, minute, second, sign === '-' ? 0 - offset : offset].map(Number));
  }

  get measureType(): MeasureType<DateTime> {
    return DATE_TIME;
  }

  /** A date whose UTC fields are the time at the offset. */
  get wallClock(): Date {
    return new Date((this.seconds + this.offset * MINUTE) * 1000);
  }

  get date(): CalendarDate {
    return new CalendarDate(Math.floor((this.seconds + this.offset * MINUTE) / DAY) * DAY);
  }

  format(pattern: string): string {
    const zone = { timestamp: () => this.seconds, name: () => (this.offset === 0 ? 'UTC' : this.offsetText()) };
    return strftime(pattern, this.wallClock, zone);
  }

  text(): string {
    return `${this.date.text()}T${this.format('%T')}${this.offset === 0 ? 'Z' : this.offsetText()}`;
  }

  override equalParts(): Value[] {
    return [this.seconds, this.offset];
  }

  private offsetText(): string {
    const minutes = Math.abs(this.offset);
    return `${this.offset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
  }
}

export class CalendarDate extends TimeValue {
  /** Of its midnight in UTC. */
  readonly seconds: number;

  constructor(seconds: number) {
    super();
    this.seconds = onCalendar(seconds);
  }

  static on([year, month, day]: number[]): CalendarDate {
    return new CalendarDate(secondsAt(year, month, day));
  }

  get measureType(): MeasureType<CalendarDate> {
    return DATE;
  }

  get wallClock(): Date {
    return new Date(this.seconds * 1000);
  }

  text(): string {
    const { wallClock } = this;
    const year = wallClock.getUTCFullYear();
    const digits = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}`;
    return `${digits}-${twoDigits(wallClock.getUTCMonth() + 1)}-${twoDigits(wallClock.getUTCDate())}`;
  }
}

registerShape('time-delta', TimeDelta, { frozen: true });
registerShape('date-time', DateTime, { frozen: true });
registerShape('date', CalendarDate, { frozen: true });

const secondsOf = (type: new (...args: never[]) => TimeValue, name: string) => (value: Value) =>
  value instanceof type ? value.seconds : fail('type', `expected ${name}`, value);
const deltaSeconds = secondsOf(TimeDelta, 'timedelta');
const dateSeconds = secondsOf(CalendarDate, 'date');

const comparisonsBy = (secondsIn: (value: Value) => number) =>
  comparisons<TimeValue>((self, other) => Math.sign(self.seconds - secondsIn(other)));

const DAY_FIELDS: MeasureType<{ readonly wallClock: Date }>['properties'] = {
  year: ({ wallClock }) => wallClock.getUTCFullYear(),
  month: ({ wallClock }) => wallClock.getUTCMonth() + 1,
  day: ({ wallClock }) => wallClock.getUTCDate(),
};

const TIME_DELTA: MeasureType<TimeDelta> = {
  name: 'TimeDelta',
  shown: ['days', 'hours', 'minutes', 'total_seconds'],
  properties: {
    total_seconds: ({ seconds }) => seconds,
    seconds: ({ seconds }) => seconds,
    days: ({ seconds }) => Math.trunc(seconds / DAY) + 0,
    hours: ({ seconds }) => Math.trunc((seconds % DAY) / HOUR) + 0,
    minutes: ({ seconds }) => Math.trunc((seconds % HOUR) / MINUTE) + 0,
  },
  methods: {
    add: [1, ({ seconds }, [other]) => new TimeDelta(seconds + deltaSeconds(other))],
    negate: [0, ({ seconds }) => new TimeDelta(-seconds)],
    ...comparisonsBy(deltaSeconds),
  },
};

const DATE_TIME: MeasureType<DateTime> = {
  name: 'DateTime',
  shown: ['year', 'month', 'day', 'hour', 'minute', 'second', 'offset', 'epoch'],
  properties: {
    ...DAY_FIELDS,
    hour: ({ wallClock }) => wallClock.getUTCHours(),
    minute: ({ wallClock }) => wallClock.getUTCMinutes(),
    second: ({ wallClock }) => wallClock.getUTCSeconds(),
    epoch: ({ seconds }) => seconds,
    offset: ({ offset }) => offset,
  },
  methods: {
    iso: [0, (self) => new Str(self.text())],
    format: [1, (self, [pattern]) => new Str(self.format(expectString(pattern).text))],
    add: [1, ({ seconds, offset }, [delta]) => new DateTime(seconds + deltaSeconds(delta), offset)],
    sub: [
      1,
      ({ seconds, offset }, [other]) =>
        other instanceof DateTime
          ? new TimeDelta(seconds - other.seconds)
          : new DateTime(seconds - deltaSeconds(other), offset),
    ],
    to_utc: [0, ({ seconds }) => new DateTime(seconds, 0)],
    to_offset: [1, ({ seconds }, [minutes]) => new DateTime(seconds, wholeNumber(minutes))],
    to_date: [0, ({ date }) => date],
    ...comparisonsBy(secondsOf(DateTime, 'datetime')),
  },
};

const DATE: MeasureType<CalendarDate> = {
  name: 'Date',
  shown: ['year', 'month', 'day'],
  properties: DAY_FIELDS,
  methods: {
    add_days: [1, ({ seconds }, [days]) => new CalendarDate(seconds + wholeNumber(days) * DAY)],
    diff: [1, ({ seconds }, [other]) => new TimeDelta(seconds - dateSeconds(other))],
    format: [1, ({ seconds }, [pattern]) => new Str(new DateTime(seconds, 0).format(expectString(pattern).text))],
    to_datetime: [0, ({ seconds }) => new DateTime(seconds, 0)],
    ...comparisonsBy(dateSeconds),
  },
};
