// Scheme's number syntax: radix and exactness prefixes, fractions, decimals, infinities, and both complex notations.

import { allowPause, HUGE_BITS, lengthy } from '../long-work.ts';
import { Flonum, type Numeric, type Real } from '../value.ts';
import { divide, multiply, negate } from './arithmetic.ts';
import { fractionToFloat, toExact } from './exactness.ts';
import { checkBits, normalize } from './integers.ts';
import { imaginaryPart, isFiniteReal, realPart, rectangular } from './kinds.ts';
import { power } from './powers.ts';
import { fraction } from './rationals.ts';
import { polar } from './roots.ts';

interface Notation {
  readonly radix: number;
  /** Undefined when no prefix decides it. */
  readonly exact: boolean | undefined;
}

const RADIX_PREFIXES: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, x: 16 };
const BIGINT_PREFIXES: Readonly<Record<number, string>> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
const SHORT_INTEGER = /^[+-]?\d{1,15}$/;
const NUMBER_CHARACTERS = /^[\da-z#+\-./@]+$/i;
const DECIMAL = /^(\d*)(?:\.(\d*))?(?:[esfdl]([+-]?\d+))?$/;
/** So many digits fit a double in every radix. */
const SHORT_DIGITS = 10;

function isDigits(text: string, radix: number): boolean {
  for (const digit of text) {
    if (!(Number.parseInt(digit, 36) < radix)) return false;
  }
  return text !== '';
}

function digitsValue(digits: string, radix: number): bigint {
  checkBits((digits.length - 1) * Math.log2(radix));
  if (radix === 10 && digits.length > HUGE_BITS / 3) return lengthy('integer', digits);
  if (radix in BIGINT_PREFIXES) return BigInt(BIGINT_PREFIXES[radix] + digits);
  if (digits.length <= SHORT_DIGITS) return BigInt(Number.parseInt(digits, radix));
  if (digits.length > HUGE_BITS / 8) allowPause();
  const half = digits.length >> 1;
  const upper = digitsValue(digits.slice(0, -half), radix);
  return upper * BigInt(radix) ** BigInt(half) + digitsValue(digits.slice(-half), radix);
}

function quotientOf(numerator: bigint, denominator: bigint, exact: boolean): Real | undefined {
  if (denominator === 0n) return exact ? undefined : new Flonum(Number(numerator) / 0);
  return exact ? fraction(numerator, denominator) : new Flonum(fractionToFloat(numerator, denominator));
}

function parseDecimal(text: string, exact: boolean): Real | undefined {
  const [, whole = '', decimals = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  if (whole + decimals === '') return undefined;
  if (!exact) return new Flonum(Number(`${whole}.${decimals}e${exponent}`));
  const digits = normalize(digitsValue(whole + decimals, 10));
  if (digits === 0) return 0;
  const scale = BigInt(exponent) - BigInt(decimals.length);
  const scaled =
    scale < 0n ? divide(digits, power(10, normalize(-scale))) : multiply(digits, power(10, normalize(scale)));
  return realPart(scaled);
}

function parseUnsigned(text: string, { radix, exact }: Notation): Real | undefined {
  if (isDigits(text, radix)) return quotientOf(digitsValue(text, radix), 1n, exact ?? true);
  const slash = text.indexOf('/');
  if (slash >= 0) {
    const [above, below] = [text.slice(0, slash), text.slice(slash + 1)];
    if (!isDigits(above, radix) || !isDigits(below, radix)) return undefined;
    return quotientOf(digitsValue(above, radix), digitsValue(below, radix), exact ?? true);
  }
  if (radix === 10) return parseDecimal(text, exact ?? false);
  const digits = text.replace('.', '');
  if (!isDigits(digits, radix)) return undefined;
  const places = digits.length - text.indexOf('.');
  return quotientOf(digitsValue(digits, radix), BigInt(radix) ** BigInt(places), exact ?? false);
}

function parseReal(text: string, notation: Notation): Real | undefined {
  if (text[0] !== '+' && text[0] !== '-') return parseUnsigned(text, notation);
  const rest = text.slice(1);
  if (rest === 'nan.0') return notation.exact ? undefined : new Flonum(Number.NaN);
  if (rest === 'inf.0') return notation.exact ? undefined : new Flonum(text[0] === '-' ? -Infinity : Infinity);
  const size = parseUnsigned(rest, notation);
  return size !== undefined && text[0] === '-' ? negate(size) : size;
}

function parsePolar(text: string, notation: Notation): Numeric | undefined {
  const at = text.indexOf('@');
  const size = parseReal(text.slice(0, at), notation);
  const direction = parseReal(text.slice(at + 1), notation);
  if (size === undefined || direction === undefined) return undefined;
  const z = polar(size, direction);
  if (!notation.exact) return z;
  return isFiniteReal(realPart(z)) && isFiniteReal(imaginaryPart(z)) ? toExact(z) : undefined;
}

/** `text` lacks the final `i`. The imaginary part starts at the last sign, or the one before if that is an exponent's. */
function parseRectangular(text: string, notation: Notation): Numeric | undefined {
  const signBefore = (end: number) => Math.max(text.lastIndexOf('+', end - 1), text.lastIndexOf('-', end - 1));
  const last = signBefore(text.length);
  for (const start of [last, signBefore(last)]) {
    if (start < 0) break;
    const real = parseReal(text.slice(0, start) || '0', notation);
    const imaginary = parseReal(start === text.length - 1 ? `${text[start]}1` : text.slice(start), notation);
    if (real !== undefined && imaginary !== undefined) return rectangular(real, imaginary);
  }
  return undefined;
}

/** Undefined when the text is no number. Raises only for an exact number beyond the size limit, as `#e1e99999999999` is. */
export function parseNumber(text: string, defaultRadix = 10): Numeric | undefined {
  if (defaultRadix === 10 && SHORT_INTEGER.test(text)) return Number(text) + 0;
  if ((defaultRadix <= 10 && text[0] > '9') || !NUMBER_CHARACTERS.test(text)) return undefined;
  let body = text.toLowerCase();
  let radix: number | undefined;
  let exact: boolean | undefined;
  for (; body[0] === '#'; body = body.slice(2)) {
    if (radix === undefined && body[1] in RADIX_PREFIXES) radix = RADIX_PREFIXES[body[1]];
    else if (exact === undefined && (body[1] === 'e' || body[1] === 'i')) exact = body[1] === 'e';
    else return undefined;
  }
  const notation = { radix: radix ?? defaultRadix, exact };
  if (body.includes('@')) return parsePolar(body, notation);
  return parseReal(body, notation) ?? (body.endsWith('i') ? parseRectangular(body.slice(0, -1), notation) : undefined);
}
