// The makers of decimals, dates and quantities. The clock and the local zone come through the host.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { fail } from '../../values/errors.ts';
import { Sym, type Value, VOID } from '../../values/value.ts';
import { CalendarDate, DateTime, TimeDelta, wholeNumber } from './dates.ts';
import { Decimal } from './decimal.ts';
import { expectMagnitude } from './magnitudes.ts';
import { Quantity } from './quantity.ts';
import { defineBaseUnit, defineUnit, parseUnits, unitName, unitsKnownTo, unitsOwnedBy } from './units.ts';

const utcNow = (machine: Machine): DateTime => new DateTime((machine.ask('system.now') as number) / 1000, 0);

function localNow(machine: Machine): DateTime {
  const { seconds } = utcNow(machine);
  const [offset] = machine.ask('process.timeZone', seconds) as [number];
  return new DateTime(seconds, wholeNumber(Math.round(offset / 60)));
}

const DATE_TIME_FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'offset'];

/** A class hands its maker a message that is none of its statics. */
function fieldsOf(type: string, names: string[], args: Value[]): number[] {
  if (args.length === 1 && args[0] instanceof Sym) fail('type', `${type}: unknown method`, args[0]);
  if (args.length !== names.length) fail('arity', `${type}: expected ${names.length} arguments (${names.join(', ')})`);
  return args.map(wholeNumber);
}

export const measurePrimitives: Primitive[] = [
  primitive('Decimal', 1, Decimal.from),
  variadic('TimeDelta', 0, TimeDelta.from),
  variadic('%date-time', 0, (args) => DateTime.at(fieldsOf('DateTime', DATE_TIME_FIELDS, args))),
  variadic('%date', 0, (args) => CalendarDate.on(fieldsOf('Date', DATE_TIME_FIELDS.slice(0, 3), args))),
  primitive('%from-epoch', 1, (seconds) => new DateTime(wholeNumber(seconds), 0)),
  primitive('%parse-date-time', 1, DateTime.parse),
  machinePrimitive('%now', 0, localNow),
  machinePrimitive('%utc-now', 0, utcNow),
  machinePrimitive('%today', 0, (machine) => localNow(machine).date),
  machinePrimitive(
    'Qty',
    2,
    (machine, magnitude, units) => Quantity.from(magnitude, parseUnits(unitsKnownTo(machine), units)),
    { mutates: false },
  ),
  machineVariadic('define_base_unit', 1, (machine, names) => {
    defineBaseUnit(unitsOwnedBy(machine), unitName(names[0]), names.map(unitName));
    return VOID;
  }),
  machineVariadic('define_unit', 3, (machine, [name, count, existing, ...aliases]) => {
    const units = parseUnits(unitsKnownTo(machine), existing);
    defineUnit(unitsOwnedBy(machine), [name, ...aliases].map(unitName), expectMagnitude(count), units);
    return VOID;
  }),
];
