// x^y as 2^(y · log₂ x), with the logarithm and the product each carried in two floats.

import { expKernel } from './exponentials.ts';
import { binadeOf, head, highWord, mantissaOf, sizeWord, timesPowerOfTwo, withHighWord } from './words.ts';

// biome-ignore format: a table
const [L1, L2, L3, L4, L5, L6] = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];
/** Each whole, and in two parts: 2 / (3 ln 2), log₂ 1½, 1 / ln 2 and ln 2. */
const [SCALE, SCALE_HIGH, SCALE_LOW] = [0.9617966939259756, 0.9617967009544373, -7.028461650952758e-9];
const [MIDDLE_HIGH, MIDDLE_LOW] = [0.5849624872207642, 1.350039202129749e-8];
const [LOG2E_HIGH, LOG2E_LOW] = [1.4426950216293335, 1.9259629911266175e-8];
const [LN2_HIGH, LN2_LOW] = [0.6931471824645996, -1.904654299957768e-9];
/** How far a product may pass 1024 and still round to the largest float. */
const OVERFLOW_MARGIN = 8.008566259537294e-17;

export function pow(x: number, y: number): number {
  if (y === 0) return 1;
  if (y === 1) return x;
  if (y === -1) return 1 / x;
  if (y === 2) return x * x;
  if (y === 0.5 && x > 0) return Math.sqrt(x);
  const size = Math.abs(x);
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (!Number.isFinite(y)) return size === 1 ? Number.NaN : size > 1 === y > 0 ? Infinity : 0;
  const sign = highWord(x) < 0 && Math.abs(y % 2) === 1 ? -1 : 1;
  if (size === 0 || size === Infinity) return sign * (y < 0 ? 1 / size : size);
  if (x < 0 && !Number.isInteger(y)) return Number.NaN;
  if (size === 1) return sign;
  return sign * (sizeWord(y) > 0x41e00000 ? hugePower(size, y) : ordinaryPower(size, y));
}

/** With y beyond 2^31, only an x within 2^-20 of 1 gives neither 0 nor infinity. */
function hugePower(x: number, y: number): number {
  const word = highWord(x);
  if (word < 0x3fefffff || word > 0x3ff00000 || sizeWord(y) > 0x43f00000) return x > 1 === y > 0 ? Infinity : 0;
  const t = x - 1;
  const u = LOG2E_HIGH * t;
  const v = t * LOG2E_LOW - t * t * (0.5 - t * (1 / 3 - t * 0.25)) * Math.LOG2E;
  const high = head(u + v);
  return twoToProduct(y, high, v - (high - u));
}

function ordinaryPower(x: number, y: number): number {
  const mantissa = mantissaOf(x);
  const bits = highWord(mantissa) & 0xfffff;
  // The mantissa is taken as near to 1, to 1½ or to 2.
  const isHalved = bits >= 0xbb67a;
  const isMiddle = bits > 0x3988e && !isHalved;
  const n = binadeOf(x) + (isHalved ? 1 : 0);
  const m = isHalved ? mantissa / 2 : mantissa;
  const centre = isMiddle ? 1.5 : 1;

  const inverse = 1 / (m + centre);
  const s = (m - centre) * inverse;
  const sHigh = head(s);
  const sumHigh = withHighWord(0, ((highWord(m) >> 1) | 0x20000000) + (isMiddle ? 0xc0000 : 0x80000));
  const sLow = inverse * (m - centre - sHigh * sumHigh - sHigh * (m - (sumHigh - centre)));

  const z = s * s;
  const rest = z * z * (L1 + z * (L2 + z * (L3 + z * (L4 + z * (L5 + z * L6))))) + sLow * (sHigh + s);
  const square = sHigh * sHigh;
  const seriesHigh = head(3 + square + rest);
  const u = sHigh * seriesHigh;
  const v = sLow * seriesHigh + (rest - (seriesHigh - 3 - square)) * s;
  const productHigh = head(u + v);

  const logHigh = SCALE_HIGH * productHigh;
  const logLow = SCALE_LOW * productHigh + (v - (productHigh - u)) * SCALE + (isMiddle ? MIDDLE_LOW : 0);
  const offset = isMiddle ? MIDDLE_HIGH : 0;
  const high = head(logHigh + logLow + offset + n);
  return twoToProduct(y, high, logLow - (high - n - offset - logHigh));
}

function twoToProduct(y: number, logHigh: number, logLow: number): number {
  const low = (y - head(y)) * logHigh + y * logLow;
  const high = head(y) * logHigh;
  const product = low + high;
  if (product > 1024 || (product === 1024 && low + OVERFLOW_MARGIN > product - high)) return Infinity;
  if (product < -1075 || (product === -1075 && low <= product - high)) return 0;
  const n = sizeWord(product) > 0x3fe00000 ? (head(product) + (product < 0 ? -0.5 : 0.5)) | 0 : 0;
  const fraction = head(low + (high - n));
  const u = fraction * LN2_HIGH;
  const v = (low - (fraction - (high - n))) * Math.LN2 + fraction * LN2_LOW;
  const r = u + v;
  const lost = v - (r - u);
  const c = expKernel(r);
  // fdlibm subtracts what was lost after dividing. Node 20 and 22 do it before, at the cost of a last bit.
  return timesPowerOfTwo(1 - ((r * c) / (c - 2 - (lost + r * lost)) - r), n);
}

export function hypot(x: number, y: number): number {
  if (Math.abs(x) === Infinity || Math.abs(y) === Infinity) return Infinity;
  const larger = Math.max(Math.abs(x), Math.abs(y));
  return larger === 0 ? 0 : Math.sqrt((x / larger) * (x / larger) + (y / larger) * (y / larger)) * larger;
}
