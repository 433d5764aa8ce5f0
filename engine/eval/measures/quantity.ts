// Quantities: a magnitude with units. Unlike the other measures, they answer the arithmetic operators.

import { fail } from '../../values/errors.ts';
import { roundReal } from '../../values/numbers/division.ts';
import { expectExactInteger, expectReal, formatNumber, toFloat } from '../../values/numbers/index.ts';
import { Operand, type Operator } from '../../values/operand.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, type Structured, Sym, type Value } from '../../values/value.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { Decimal } from './decimal.ts';
import * as magnitudes from './magnitudes.ts';
import { expectMagnitude, type Magnitude } from './magnitudes.ts';
import { type Measure, type MeasureType, presentMeasure } from './measure.ts';
import {
  currencyIn,
  dimensionsOf,
  factorOf,
  inBaseUnits,
  type Product,
  parseUnits,
  productOf,
  raised,
  spell,
  type Unit,
  unitsKnownTo,
} from './units.ts';

const refuse = (problem: string, ...irritants: Value[]): never => fail('user', `Qty: ${problem}`, ...irritants);

export class Quantity extends Operand implements Measure, Describable, Structured, Presentable {
  constructor(
    readonly magnitude: Magnitude,
    readonly units: Product<Unit>,
  ) {
    super();
  }

  static from(given: Value, units: Product<Unit>): Quantity {
    const magnitude = given instanceof Str ? Decimal.from(given) : expectMagnitude(given);
    return new Quantity(currencyIn(units) === undefined ? magnitude : magnitudes.decimalOf(magnitude), units);
  }

  get measureType(): MeasureType<Quantity> {
    return QUANTITY;
  }

  get dimension(): string {
    return spell(dimensionsOf(this.units));
  }

  get inBaseUnits(): Magnitude {
    return magnitudes.multiply(this.magnitude, factorOf(this.units));
  }

  /** `problem` is the error if their dimensions differ. */
  checkAgainst(other: Quantity, problem: string): void {
    if (this.dimension !== other.dimension) refuse(problem, new Str(spell(this.units)), new Str(spell(other.units)));
  }

  convertedTo(units: Product<Unit>): Quantity {
    const converted = new Quantity(magnitudes.divide(this.inBaseUnits, factorOf(units)), units);
    this.checkAgainst(converted, 'incompatible dimensions for conversion');
    return converted;
  }

  rounded(places: Value): Quantity {
    const { magnitude, units } = this;
    if (magnitude instanceof Decimal) return new Quantity(magnitude.roundedTo(places), units);
    const scale = magnitudes.power(10, expectExactInteger(places));
    const whole = roundReal('round', expectReal(magnitudes.multiply(magnitude, scale)));
    return new Quantity(magnitudes.divide(whole, scale), units);
  }

  operate(operator: Operator, left: Value, right: Value): Value {
    if (operator === '+' || operator === '-') return sum(operator, left, right);
    return operator === 'expt' ? power(left, right) : product(operator, left, right);
  }

  negated(): Quantity {
    return new Quantity(magnitudes.negate(this.magnitude), this.units);
  }

  order(left: Value, right: Value): number {
    if (!(left instanceof Quantity && right instanceof Quantity)) {
      return refuse('cannot compare quantity with non-quantity');
    }
    left.checkAgainst(right, 'incompatible dimensions for comparison');
    return magnitudes.compare(left.inBaseUnits, right.inBaseUnits);
  }

  compare(other: Quantity): number {
    return this.order(this, other);
  }

  text(): string {
    return `${magnitudes.formatMagnitude(this.magnitude)} ${spell(this.units)}`.trimEnd();
  }

  describe(): string {
    return `quantity ${this.text()}`;
  }

  equalParts(): Value[] {
    return [new Str(this.dimension), magnitudes.canonical(this.inBaseUnits)];
  }

  /** The debugger shows the whole magnitude, which the text may round. */
  present(): Presentation {
    const { magnitude } = this;
    const shown = magnitude instanceof Decimal ? magnitude.text() : formatNumber(magnitude);
    return presentMeasure(this, () => `${shown} ${spell(this.units)}`.trimEnd());
  }
}

registerShape('quantity', Quantity, { frozen: true });

function sum(operator: '+' | '-', left: Value, right: Value): Quantity {
  if (!(left instanceof Quantity && right instanceof Quantity)) {
    expectMagnitude(left instanceof Quantity ? right : left);
    const [first, second] = [left, right].map((side) => (side instanceof Quantity ? 'dimensional quantity' : 'number'));
    return refuse(operator === '+' ? `cannot add ${second} to ${first}` : `cannot subtract ${second} from ${first}`);
  }
  const isSameUnit = spell(left.units) === spell(right.units);
  if (!isSameUnit) left.checkAgainst(right, 'incompatible dimensions');
  const { magnitude } = isSameUnit ? right : right.convertedTo(left.units);
  const term = operator === '+' ? magnitude : magnitudes.negate(magnitude);
  return new Quantity(magnitudes.add(left.magnitude, term), left.units);
}

const withUnits = (magnitude: Magnitude, units: Product<Unit>): Value =>
  units.length === 0 ? magnitude : new Quantity(magnitude, units);

function product(operator: '*' | '/', left: Value, right: Value): Value {
  const [a, b] = [left, right].map((side) =>
    side instanceof Quantity ? side : new Quantity(expectMagnitude(side), []),
  );
  const magnitude = (operator === '*' ? magnitudes.multiply : magnitudes.divide)(a.magnitude, b.magnitude);
  return withUnits(magnitude, productOf([...a.units, ...raised(b.units, operator === '*' ? 1 : -1)]));
}

function power(base: Value, given: Value): Value {
  if (given instanceof Quantity) refuse('exponent cannot be a dimensional quantity');
  const { magnitude, units } = base as Quantity;
  const exponent = expectReal(given instanceof Decimal ? magnitudes.canonical(given) : given);
  return withUnits(magnitudes.power(magnitude, exponent), raised(units, toFloat(exponent)));
}

const magnitudeOf = ({ magnitude }: Quantity): Value => magnitude;

const QUANTITY: MeasureType<Quantity> = {
  name: 'Qty',
  shown: ['value', 'units', 'dimension'],
  properties: {
    value: magnitudeOf,
    magnitude: magnitudeOf,
    amount: magnitudeOf,
    units: ({ units }) => new Str(spell(units)),
    dimension: ({ dimension }) => new Str(dimension),
    currency: (self) => Sym.of(currencyIn(self.units)?.name ?? refuse('not a currency quantity', self)),
    __type__: () => Sym.of('quantity'),
  },
  methods: {
    to: [1, (self, [units], machine) => self.convertedTo(parseUnits(unitsKnownTo(machine), units))],
    to_base: [0, (self) => new Quantity(self.inBaseUnits, inBaseUnits(self.units))],
    format: [0, (self) => new Str(self.text())],
    round: [1, (self, [places]) => self.rounded(places)],
    add: [1, (self, [other]) => sum('+', self, other)],
    sub: [1, (self, [other]) => sum('-', self, other)],
    mul: [1, (self, [other]) => product('*', self, other)],
    div: [1, (self, [other]) => product('/', self, other)],
  },
};
