// Each takes out a power of two, leaving 1 + f between √½ and √2, and sums a series in s = f / (2 + f).

import { binadeOf, head, highWord, LN2_HIGH, LN2_LOW, mantissaOf, sizeWord } from './words.ts';

const ONE_THIRD = 1 / 3;
const INVERSE_LN2_HIGH = 1.4426950407214463;
const INVERSE_LN2_LOW = 1.6751713164886512e-10;
const LOG10_2_HIGH = 0.30102999566361177;
const LOG10_2_LOW = 3.694239077158931e-13;
/** The first 20 bits of the fraction of √2, as `log` and `log1p` round it. */
const ROOT_TWO = 0x6a09c;
const ROOT_TWO_ABOVE = 0x6a09e;

// biome-ignore format: a table
const [L1, L2, L3, L4, L5, L6, L7] = [
  0.6666666666666735, 0.3999999999940942, 0.2857142874366239, 0.22222198432149784, 0.1818357216161805,
  0.15313837699209373, 0.14798198605116586,
];

const isOrdinary = (x: number): boolean => x > 0 && x < Infinity;
const ofExtreme = (x: number): number => (x === 0 ? -Infinity : x > 0 ? x : Number.NaN);
const fractionWord = (x: number): number => highWord(x) & 0xfffff;

/** What ln(1 + f) has beyond 2s, divided by s. */
function series(s: number): number {
  const z = s * s;
  const w = z * z;
  return z * (L1 + w * (L3 + w * (L5 + w * L7))) + w * (L2 + w * (L4 + w * L6));
}

export function log(x: number): number {
  if (!isOrdinary(x)) return ofExtreme(x);
  const mantissa = mantissaOf(x);
  const bits = fractionWord(mantissa);
  const k = binadeOf(x) + (bits >= ROOT_TWO ? 1 : 0);
  const f = (bits >= ROOT_TWO ? mantissa / 2 : mantissa) - 1;
  if (((bits + 2) & 0xfffff) < 3) return k * LN2_HIGH - (f * f * (0.5 - ONE_THIRD * f) - k * LN2_LOW - f);
  const s = f / (2 + f);
  if (bits < 0x6147a || bits > 0x6b851) return k * LN2_HIGH - (s * (f - series(s)) - k * LN2_LOW - f);
  const halfSquare = 0.5 * f * f;
  return k * LN2_HIGH - (halfSquare - (s * (halfSquare + series(s)) + k * LN2_LOW) - f);
}

export function log2(x: number): number {
  if (!isOrdinary(x)) return ofExtreme(x);
  const mantissa = mantissaOf(x);
  const isHalved = fractionWord(mantissa) >= ROOT_TWO;
  const k = binadeOf(x) + (isHalved ? 1 : 0);
  const f = (isHalved ? mantissa / 2 : mantissa) - 1;
  const s = f / (2 + f);
  const halfSquare = 0.5 * f * f;
  const high = head(f - halfSquare);
  const low = f - high - halfSquare + s * (halfSquare + series(s));
  const part = high * INVERSE_LN2_HIGH;
  const sum = k + part;
  return (low + high) * INVERSE_LN2_LOW + low * INVERSE_LN2_HIGH + (k - sum + part) + sum;
}

export function log10(x: number): number {
  if (!isOrdinary(x)) return ofExtreme(x);
  const k = binadeOf(x) + (x < 1 ? 1 : 0);
  return k * LOG10_2_LOW + Math.LOG10E * log(mantissaOf(x) / (x < 1 ? 2 : 1)) + k * LOG10_2_HIGH;
}

/** ln(1 + x), for x from 2^-28 to a few. */
export function log1p(x: number): number {
  let [k, f, lost, isNearOne] = [0, x, 0, false];
  if (sizeWord(x) >= 0x3fda827a) {
    const sum = 1 + x;
    const bits = fractionWord(sum);
    lost = (sum >= 2 ? 1 - (sum - x) : x - (sum - 1)) / sum;
    k = binadeOf(sum) + (bits >= ROOT_TWO_ABOVE ? 1 : 0);
    f = mantissaOf(sum) / (bits >= ROOT_TWO_ABOVE ? 2 : 1) - 1;
    isNearOne = bits === 0 || bits > 0xffffc;
  }
  const halfSquare = 0.5 * f * f;
  const low = k === 0 ? 0 : k * LN2_LOW + lost;
  if (isNearOne) return k * LN2_HIGH - (halfSquare * (1 - 2 * ONE_THIRD * f) - low - f);
  const s = f / (2 + f);
  const z = s * s;
  const rest = z * (L1 + z * (L2 + z * (L3 + z * (L4 + z * (L5 + z * (L6 + z * L7))))));
  return k * LN2_HIGH - (halfSquare - (s * (halfSquare + rest) + low) - f);
}
