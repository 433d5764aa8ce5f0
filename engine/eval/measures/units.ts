// Units, and products of their powers. A quantity holds the units themselves, so it means the same in any worker.

import type { Machine } from '../../machine/machine.ts';
import { fail, wrongType } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Flonum, Sym, type Value } from '../../values/value.ts';
import { type Magnitude, multiply, power } from './magnitudes.ts';

interface Named {
  readonly name: string;
}

/** In the order of the names, each once, with no exponent of zero. */
export type Product<Base extends Named> = readonly (readonly [base: Base, exponent: number])[];

interface Dimension extends Named {
  readonly baseUnit: string;
}

export interface Unit extends Named {
  /** What it is worth in the base units of its dimensions. */
  readonly factor: Magnitude;
  readonly dimensions: Product<Dimension>;
}

const STATE_KEY = Sym.of('%units');
const CURRENCY = 'currency_';
const CURRENCIES = 'AUD CAD CHF CNY EUR GBP INR JPY PLN USD';

/** Each dimension, with the names of its base unit; `to_base` uses the first. */
const BASE_UNITS = `length m meter, mass kg kilogram, time s second sec, current A ampere amp, temperature K kelvin,
  amount mol mole, luminosity cd candela`;

/** Names, and their worth in units from further up. A factor with a point or an exponent is a float. */
const OTHER_UNITS = `kilometer km = 1000 m, centimeter cm = 0.01 m, millimeter mm = 0.001 m, micrometer um = 1e-6 m,
  nanometer nm = 1e-9 m, mile mi = 1609.344 m, yard yd = 0.9144 m, foot ft = 0.3048 m, inch in = 0.0254 m,
  tonne t = 1000 kg, gram g = 0.001 kg, milligram mg = 1e-6 kg, pound lb = 0.453592 kg, ounce oz = 0.0283495 kg,
  minute min = 60 s, hour h hr = 3600 s, day = 86400 s, week = 604800 s, year yr = 31557600 s,
  newton N = 1 kg*m/s^2, joule J = 1 N*m, watt W = 1 J/s, pascal Pa = 1 N/m^2, hertz Hz = 1 1/s, volt V = 1 W/A,
  liter L = 0.001 m^3, milliliter mL = 1e-6 m^3, kph = 1 km/h, mph = 1 mi/h`;

const TERM = /([*/\s]*)([^*/\s^]+)(?:\^([+-]?\d+))?/gy;

export function productOf<Base extends Named>(powers: Iterable<readonly [Base, number]>): Product<Base> {
  const byName = new Map<string, [Base, number]>();
  for (const [base, exponent] of powers) byName.set(base.name, [base, (byName.get(base.name)?.[1] ?? 0) + exponent]);
  return [...byName.values()]
    .filter(([, exponent]) => exponent !== 0)
    .sort(([a], [b]) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
}

export const raised = <Base extends Named>(product: Product<Base>, by: number): Product<Base> =>
  by === 0 ? [] : product.map(([base, exponent]) => [base, exponent * by]);

export function spell(product: Product<Named>): string {
  const side = (sign: number) =>
    product
      .filter(([, exponent]) => exponent * sign > 0)
      .map(([{ name }, exponent]) => (exponent === sign ? name : `${name}^${exponent * sign}`))
      .join('*');
  return side(-1) === '' ? side(1) : `${side(1) || '1'}/${side(-1)}`;
}

export const dimensionsOf = (units: Product<Unit>): Product<Dimension> =>
  productOf(units.flatMap(([{ dimensions }, exponent]) => raised(dimensions, exponent)));

export function factorOf(units: Product<Unit>): Magnitude {
  return units.reduce<Magnitude>(
    (factor, [unit, exponent]) =>
      multiply(factor, power(unit.factor, Number.isSafeInteger(exponent) ? exponent : new Flonum(exponent))),
    1,
  );
}

const baseUnit = (dimension: Dimension, name: string): Unit => ({ name, factor: 1, dimensions: [[dimension, 1]] });

export const inBaseUnits = (units: Product<Unit>): Product<Unit> =>
  productOf(dimensionsOf(units).map(([dimension, exponent]) => [baseUnit(dimension, dimension.baseUnit), exponent]));

/** The unit, if the product is a single currency. */
export function currencyIn(units: Product<Unit>): Unit | undefined {
  const only = <Base extends Named>(product: Product<Base>) =>
    product.length === 1 && product[0][1] === 1 ? product[0][0] : undefined;
  const unit = only(units);
  return unit !== undefined && only(unit.dimensions)?.name.startsWith(CURRENCY) ? unit : undefined;
}

/** The units that a program knows by name. */
export type Registry = Map<string, Unit>;

export function defineBaseUnit(registry: Registry, dimension: string, names: readonly string[]): void {
  for (const name of names) registry.set(name, baseUnit({ name: dimension, baseUnit: names[0] }, name));
}

export function defineUnit(registry: Registry, names: readonly string[], count: Magnitude, units: Product<Unit>): void {
  const worth = { factor: multiply(count, factorOf(units)), dimensions: dimensionsOf(units) };
  for (const name of names) registry.set(name, { name, ...worth });
}

export function unitName(value: Value): string {
  return value instanceof Str ? value.text : value instanceof Sym ? value.name : wrongType('String', value);
}

/** A `/` inverts only the next name. */
export function parseUnits(registry: Registry, given: Value): Product<Unit> {
  const text = unitName(given)
    .trim()
    .replace(/^1\s*(?=\/)/, '');
  const unknown = (name: string) => fail('range', 'Qty: unknown unit', new Str(name));
  const powers: [Unit, number][] = [];
  let end = 0;
  for (const [whole, joint, name, exponent = 1] of text.matchAll(TERM)) {
    powers.push([registry.get(name) ?? unknown(name), (joint.includes('/') ? -1 : 1) * Number(exponent)]);
    end += whole.length;
  }
  return end < text.length ? unknown(text) : productOf(powers);
}

function standardUnits(): Registry {
  const registry: Registry = new Map();
  for (const code of CURRENCIES.split(' ')) defineBaseUnit(registry, CURRENCY + code, [code]);
  for (const row of BASE_UNITS.split(/,\s+/)) {
    const [dimension, ...names] = row.split(' ');
    defineBaseUnit(registry, dimension, names);
  }
  for (const row of OTHER_UNITS.split(/,\s+/)) {
    const [names, [count, units]] = row.split(' = ').map((side) => side.split(' '));
    const factor = /[.e]/.test(count) ? new Flonum(Number(count)) : Number(count);
    defineUnit(registry, names, factor, parseUnits(registry, new Str(units)));
  }
  return registry;
}

let standard: Registry | undefined;

/** It changes nothing, so that a condition or a watch may make quantities freely. */
export function unitsKnownTo({ state: { store } }: Machine): Registry {
  standard ??= standardUnits();
  return (store.get(STATE_KEY) as Registry | undefined) ?? standard;
}

/** The program's own copy, to define units in. */
export function unitsOwnedBy(machine: Machine): Registry {
  const { store } = machine.state;
  if (!store.has(STATE_KEY)) store.set(STATE_KEY, new Map(unitsKnownTo(machine)));
  return unitsKnownTo(machine);
}
