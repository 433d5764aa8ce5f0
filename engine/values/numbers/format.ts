// Numbers as text. A float prints as C's `%.15g` does, with 16 or 17 digits when it needs them to read back the same.

import * as floats from '../floats/index.ts';
import { Complex, Flonum, type Numeric, Ratio, type Real } from '../value.ts';
import { SMALLEST_NORMAL, toRational } from './exactness.ts';
import { digitsOf } from './integers.ts';
import { denominatorOf, numeratorOf } from './rationals.ts';

const LEAST_PRECISION = 15;
const FULL_PRECISION = 17;
/** The most that `toExponential` gives, and more than a float on a rounding tie can have. */
const ALL_DIGITS = 100;

/** Like `toExponential`, but a tie goes to the even digit as it does in C. */
function scientific(x: number, precision: number): string {
  const tie = /^(.*[02468])5(e.*)$/.exec(x.toExponential(precision));
  const isExactTie = tie !== null && x.toExponential(ALL_DIGITS).replace(/0+e/, 'e') === tie[0];
  return isExactTie ? tie[1] + tie[2] : x.toExponential(precision - 1);
}

function layOut(scientificText: string, precision: number): string {
  const [mantissa, exponentText] = scientificText.split('e');
  const exponent = Number(exponentText);
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  if (exponent < -4 || exponent >= precision) {
    const decimals = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return `${digits[0]}${decimals}e${exponentText[0]}${exponentText.slice(1).padStart(2, '0')}`;
  }
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

function formatDecimal(x: number): string {
  const shortest = x.toExponential();
  const shortestLength = shortest.indexOf('e') - 1;
  if (shortestLength <= LEAST_PRECISION && x >= SMALLEST_NORMAL) return layOut(shortest, LEAST_PRECISION);
  for (let precision = Math.max(shortestLength, LEAST_PRECISION); ; precision++) {
    const text = scientific(x, precision);
    if (precision === FULL_PRECISION || Number(text) === x) return layOut(text, precision);
  }
}

/** Other radixes have no exponent notation, so the digits run to where the float's precision ends. */
function formatPositional(x: number, radix: number): string {
  const exact = toRational(new Flonum(x));
  const leadingZeros = Math.max(0, -floats.log2(x));
  const places = Math.ceil((leadingZeros + 56) / floats.log2(radix));
  const scaled = (numeratorOf(exact) * BigInt(radix) ** BigInt(places)) / denominatorOf(exact);
  const digits = scaled.toString(radix).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, '') || '0'}`;
}

export function formatFloat(x: number, radix = 10): string {
  if (Number.isNaN(x)) return '+nan.0';
  if (!Number.isFinite(x)) return x > 0 ? '+inf.0' : '-inf.0';
  if (x === 0) return Object.is(x, -0) ? '-0.0' : '0.0';
  if (x < 0) return `-${formatFloat(-x, radix)}`;
  return radix === 10 ? formatDecimal(x) : formatPositional(x, radix);
}

function formatReal(x: Real, radix: number): string {
  if (x instanceof Flonum) return formatFloat(x.value, radix);
  if (x instanceof Ratio) return `${digitsOf(x.numerator, radix)}/${digitsOf(x.denominator, radix)}`;
  return typeof x === 'bigint' ? digitsOf(x, radix) : x.toString(radix);
}

export function formatNumber(z: Numeric, radix = 10): string {
  if (!(z instanceof Complex)) return formatReal(z, radix);
  const imaginary = formatReal(z.imaginary, radix).replace(/^(?![+-])/, '+');
  return `${formatReal(z.real, radix)}${imaginary.replace(/^([+-])1$/, '$1')}i`;
}

const SIGNIFICANT_DIGITS = 6;

/** C's `%g`. */
export function formatGeneral(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  if (!Number.isFinite(value)) return `${sign}inf`;
  const [mantissa, power] = roundHalfToEven(Math.abs(value)).split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < SIGNIFICANT_DIGITS) return sign + Number(`${mantissa}e${power}`);
  return `${sign}${Number(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

/** JavaScript rounds an exact tie up, where C rounds it to an even digit. */
function roundHalfToEven(magnitude: number): string {
  const tie = /^(\d\.\d{4}[02468])50*(e.*)$/.exec(magnitude.toExponential(40));
  return tie === null ? magnitude.toExponential(SIGNIFICANT_DIGITS - 1) : tie[1] + tie[2];
}
