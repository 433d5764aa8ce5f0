// Decimals: an integer of any size, and the number of its digits that follow the point. Trailing zeros are kept.

import { LIMITS } from '../../source/limits.ts';
import { fail } from '../../values/errors.ts';
import { expectExactInteger, isExactInteger, isNumber, normalize, power } from '../../values/numbers/index.ts';
import { boundedProduct, divideByZero, magnitudeOf } from '../../values/numbers/integers.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, Flonum, type Structured, type Value } from '../../values/value.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { comparisons, type Measure, type MeasureType, presentMeasure } from './measure.ts';

const QUOTIENT_PLACES = 28;
const SPELLING = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)$/;

/** Whether a quotient that is not whole moves away from zero. */
type Rounding = (isNegative: boolean, twiceTheRest: bigint, divisor: bigint) => boolean;

const HALF_AWAY: Rounding = (_, twiceTheRest, divisor) => twiceTheRest >= divisor;

function checkPlaces(places: number): number {
  if (places <= LIMITS.decimalPlaces) return places;
  return fail('limit', `a Decimal can have at most ${LIMITS.decimalPlaces} places`);
}

function expectPlaces(value: Value): number {
  const places = Number(expectExactInteger(value));
  return places < 0
    ? fail('range', 'Decimal: expected a number of places that is not negative', value)
    : checkPlaces(places);
}

const shifted = (integer: bigint, places: number): bigint => boundedProduct(integer, 10n ** BigInt(places));

function roundedQuotient(dividend: bigint, divisor: bigint, movesAway: Rounding): bigint {
  const rest = magnitudeOf(dividend % divisor);
  const isNegative = dividend < 0n !== divisor < 0n;
  const step = rest !== 0n && movesAway(isNegative, 2n * rest, magnitudeOf(divisor)) ? 1n : 0n;
  return dividend / divisor + (isNegative ? -step : step);
}

export class Decimal implements Measure, Describable, Structured, Presentable {
  constructor(
    readonly mantissa: bigint,
    readonly scale: number,
  ) {}

  static from(value: Value): Decimal {
    if (value instanceof Decimal) return value;
    if (isExactInteger(value)) return new Decimal(BigInt(value), 0);
    if (value instanceof Str) return Decimal.parse(value.text) ?? fail('type', 'invalid decimal string', value);
    if (!(value instanceof Flonum && Number.isFinite(value.value))) {
      return fail('type', isNumber(value) ? 'expected number' : 'Decimal: expected string or number', value);
    }
    const [digits, exponent] = value.value.toExponential().split('e');
    const { mantissa, scale } = Decimal.parse(digits) as Decimal;
    const places = scale - Number(exponent);
    return places < 0 ? new Decimal(shifted(mantissa, -places), 0) : new Decimal(mantissa, places);
  }

  private static parse(text: string): Decimal | undefined {
    const match = SPELLING.exec(text);
    if (match === null) return undefined;
    const [, sign, whole, fraction] = match;
    const scale = checkPlaces(fraction.length);
    return new Decimal(BigInt(`${sign}${whole}${fraction}`), scale);
  }

  get measureType(): MeasureType<Decimal> {
    return DECIMAL;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.rounded(scale).mantissa + other.rounded(scale).mantissa, scale);
  }

  negated(): Decimal {
    return new Decimal(-this.mantissa, this.scale);
  }

  times(other: Decimal): Decimal {
    return new Decimal(boundedProduct(this.mantissa, other.mantissa), checkPlaces(this.scale + other.scale));
  }

  toThe(count: number): Decimal {
    const scale = checkPlaces(this.scale * count);
    return new Decimal(BigInt(expectExactInteger(power(normalize(this.mantissa), count))), scale);
  }

  /** Without `places`, the quotient has as few as it needs, up to 28. */
  over(other: Decimal, places?: number): Decimal {
    if (other.mantissa === 0n) divideByZero();
    let scale = places ?? QUOTIENT_PLACES;
    const dividend = shifted(this.mantissa, other.scale + scale);
    let mantissa = roundedQuotient(dividend, shifted(other.mantissa, this.scale), HALF_AWAY);
    for (; places === undefined && scale > 0 && mantissa % 10n === 0n; scale--) mantissa /= 10n;
    return new Decimal(mantissa, scale);
  }

  rounded(places: number, rounding: Rounding = HALF_AWAY): Decimal {
    const { mantissa, scale } = this;
    if (places >= scale) return places === scale ? this : new Decimal(shifted(mantissa, places - scale), places);
    return new Decimal(roundedQuotient(mantissa, shifted(1n, scale - places), rounding), places);
  }

  roundedTo(places: Value, rounding?: Rounding): Decimal {
    return this.rounded(expectPlaces(places), rounding);
  }

  compare(other: Decimal): number {
    const { mantissa } = this.plus(other.negated());
    return mantissa < 0n ? -1 : mantissa > 0n ? 1 : 0;
  }

  toFlonum(): Flonum {
    return new Flonum(Number(this.text()));
  }

  text(): string {
    const { mantissa, scale } = this;
    const digits = String(magnitudeOf(mantissa)).padStart(scale + 1, '0');
    const unsigned = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
    return mantissa < 0n ? `-${unsigned}` : unsigned;
  }

  describe(): string {
    return `decimal ${this.text()}`;
  }

  equalParts(): Value[] {
    return [normalize(this.mantissa), this.scale];
  }

  present(): Presentation {
    return presentMeasure(this, (text) => `Decimal("${text}")`);
  }
}

registerShape('decimal', Decimal, { frozen: true });

const DECIMAL: MeasureType<Decimal> = {
  name: 'Decimal',
  shown: ['mantissa', 'scale'],
  properties: { mantissa: ({ mantissa }) => normalize(mantissa), scale: ({ scale }) => scale },
  methods: {
    add: [1, (self, [other]) => self.plus(Decimal.from(other))],
    sub: [1, (self, [other]) => self.plus(Decimal.from(other).negated())],
    mul: [1, (self, [other]) => self.times(Decimal.from(other))],
    div: [1, (self, [other, ...places]) => self.over(Decimal.from(other), places.map(expectPlaces)[0]), 2],
    negate: [0, (self) => self.negated()],
    abs: [0, (self) => (self.mantissa < 0n ? self.negated() : self)],
    round: [1, (self, [places]) => self.roundedTo(places)],
    ceil: [1, (self, [places]) => self.roundedTo(places, (isNegative) => !isNegative)],
    floor: [1, (self, [places]) => self.roundedTo(places, (isNegative) => isNegative)],
    truncate: [1, (self, [places]) => self.roundedTo(places, () => false)],
    to_string: [0, (self) => new Str(self.text())],
    format: [1, (self, [places]) => new Str(self.roundedTo(places).text())],
    to_number: [0, (self) => self.toFlonum()],
    ...comparisons<Decimal>((self, other) => self.compare(Decimal.from(other))),
  },
};
