// The exponential, which takes out a multiple of ln 2 and approximates the rest, and the hyperbolic functions.

import { log, log1p } from './logarithms.ts';
import { LN2_HIGH, LN2_LOW, sizeWord, timesPowerOfTwo } from './words.ts';

const OVERFLOW = 709.782712893384;
const UNDERFLOW = -745.1332191019411;
/** As size words: ½ ln 2, 1½ ln 2, and 2^-28, below which x² is lost beside 1. */
const HALF_LN2 = 0x3fd62e42;
const THREE_HALVES_LN2 = 0x3ff0a2b2;
const TINY = 0x3e300000;
/** From here on, e^-x is lost beside e^x. */
const ONE_SIDED = 22;

// biome-ignore format: a table
const [P1, P2, P3, P4, P5] = [
  0.16666666666666602, -0.0027777777777015593, 0.00006613756321437934, -0.0000016533902205465252, 4.1381367970572385e-8,
];
// biome-ignore format: a table
const [Q1, Q2, Q3, Q4, Q5] = [
  -0.03333333333333313, 0.0015873015872548146, -0.0000793650757867488, 0.000004008217827329362, -2.0109921818362437e-7,
];

/** For a small r, gives the c with e^r = 1 + r + r·c / (2 - c). */
export function expKernel(r: number): number {
  const t = r * r;
  return r - t * (P1 + t * (P2 + t * (P3 + t * (P4 + t * P5))));
}

function multipleOfLn2(x: number): number {
  const size = sizeWord(x);
  if (size <= HALF_LN2) return 0;
  if (size < THREE_HALVES_LN2) return x < 0 ? -1 : 1;
  return (Math.LOG2E * x + (x < 0 ? -0.5 : 0.5)) | 0;
}

export function exp(x: number): number {
  if (!(x <= OVERFLOW)) return x * Infinity;
  if (x < UNDERFLOW) return 0;
  if (x === 1) return Math.E;
  if (sizeWord(x) < TINY) return 1 + x;
  const k = multipleOfLn2(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const c = expKernel(r);
  return timesPowerOfTwo(1 - (low - (r * c) / (2 - c) - high), k);
}

/** e^x - 1, for x from 0 to `ONE_SIDED`. */
function expm1(x: number): number {
  const k = multipleOfLn2(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const lost = high - r - low;
  const halfSquare = r * (0.5 * r);
  const q = 1 + halfSquare * (Q1 + halfSquare * (Q2 + halfSquare * (Q3 + halfSquare * (Q4 + halfSquare * Q5))));
  const t = 3 - q * (0.5 * r);
  const ratio = halfSquare * ((q - t) / (6 - r * t));
  if (k === 0) return r - (r * ratio - halfSquare);
  const e = r * (ratio - lost) - lost - halfSquare;
  if (k === 1) return r < -0.25 ? -2 * (e - (r + 0.5)) : 1 + 2 * (r - e);
  const scaledOne = timesPowerOfTwo(1, -k);
  return timesPowerOfTwo(k < 20 ? 1 - scaledOne - (e - r) : r - (e + scaledOne) + 1, k);
}

/** ½ e^x for a large x, also where e^x itself overflows. */
function halfExp(x: number): number {
  if (x < 709.7822265625) return 0.5 * exp(x);
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export function sinh(x: number): number {
  if (sizeWord(x) < TINY) return x;
  const size = Math.abs(x);
  if (!(size < ONE_SIDED)) return Math.sign(x) * halfExp(size);
  const t = expm1(size);
  return Math.sign(x) * 0.5 * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1));
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (!(size < ONE_SIDED)) return halfExp(size);
  if (sizeWord(x) > HALF_LN2) return 0.5 * exp(size) + 0.5 / exp(size);
  const t = expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export function asinh(x: number): number {
  const word = sizeWord(x);
  const size = Math.abs(x);
  if (word < TINY) return x;
  if (word > 0x41b00000) return Math.sign(x) * (log(size) + Math.LN2);
  if (word > 0x40000000) return Math.sign(x) * log(2 * size + 1 / (Math.sqrt(x * x + 1) + size));
  return Math.sign(x) * log1p(size + (x * x) / (1 + Math.sqrt(1 + x * x)));
}
