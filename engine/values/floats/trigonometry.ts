// Sine, cosine and tangent. The kernels take an angle up to π / 4, as a float and what that float lacks.

import { reduce, reduced } from './quadrants.ts';
import { head, sizeWord, withHighWord } from './words.ts';

/** As size words: π / 4, and the sizes below which a function is its series' first term. */
const EIGHTH_TURN = 0x3fe921fb;
const TINY = 0x3e400000;
const TINY_FOR_TANGENT = 0x3e300000;
const QUARTER_PI_LOW = 3.061616997868383e-17;

// biome-ignore format: a table
const [S1, S2, S3, S4, S5, S6] = [
  -0.16666666666666632, 0.00833333333332249, -0.0001984126982985795, 0.0000027557313707070068, -2.5050760253406863e-8,
  1.58969099521155e-10,
];
// biome-ignore format: a table
const [C1, C2, C3, C4, C5, C6] = [
  0.0416666666666666, -0.001388888888887411, 0.00002480158728947673, -2.7557314351390663e-7, 2.087572321298175e-9,
  -1.1359647557788195e-11,
];
// biome-ignore format: a table
const [T0, T1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12] = [
  0.3333333333333341, 0.13333333333320124, 0.05396825397622605, 0.021869488294859542, 0.0088632398235993,
  0.0035920791075913124, 0.0014562094543252903, 0.0005880412408202641, 0.0002464631348184699, 0.00007817944429395571,
  0.00007140724913826082, -0.000018558637485527546, 0.00002590730518636337,
];

const sineSeries = (z: number): number => S2 + z * (S3 + z * (S4 + z * (S5 + z * S6)));

function sineKernel(x: number, low: number): number {
  if (sizeWord(x) < TINY) return x;
  const z = x * x;
  const cube = z * x;
  return x - (z * (0.5 * low - cube * sineSeries(z)) - low - cube * S1);
}

function cosineKernel(x: number, low: number): number {
  const word = sizeWord(x);
  if (word < TINY) return 1;
  const z = x * x;
  const rest = z * (z * (C1 + z * (C2 + z * (C3 + z * (C4 + z * (C5 + z * C6)))))) - x * low;
  // Taking about x / 4 from both 1 and x² / 2 keeps their difference exact.
  const share = word < 0x3fd33333 ? 0 : word > 0x3fe90000 ? 0.28125 : withHighWord(0, word - 0x200000);
  return 1 - share - (0.5 * z - share - rest);
}

/** With `isTurned`, of the angle a quarter turn on. */
function tangentKernel(angle: number, angleLow: number, isTurned: boolean): number {
  if (sizeWord(angle) < TINY_FOR_TANGENT) return isTurned ? negativeInverse(angle, angleLow) : angle;
  const isSteep = sizeWord(angle) >= 0x3fe59428;
  const sign = Math.sign(angle);
  const x = isSteep ? Math.PI / 4 - sign * angle + (QUARTER_PI_LOW - sign * angleLow) : angle;
  const low = isSteep ? 0 : angleLow;
  const z = x * x;
  const w = z * z;
  const odd = T1 + w * (T3 + w * (T5 + w * (T7 + w * (T9 + w * T11))));
  const even = z * (T2 + w * (T4 + w * (T6 + w * (T8 + w * (T10 + w * T12)))));
  const cube = z * x;
  const rest = low + z * (cube * (odd + even) + low) + T0 * cube;
  const tangent = x + rest;
  if (!isSteep) return isTurned ? negativeInverse(x, rest) : tangent;
  const one = isTurned ? -1 : 1;
  return sign * (one - 2 * (x - ((tangent * tangent) / (tangent + one) - rest)));
}

/** -1 / (high + low) */
function negativeInverse(high: number, low: number): number {
  const sum = head(high + low);
  const rough = -1 / (high + low);
  return head(rough) + rough * (1 + head(rough) * sum + head(rough) * (low - (sum - high)));
}

function sineAfter(quarterTurns: number, x: number): number {
  if (!Number.isFinite(x)) return Number.NaN;
  reduce(x);
  const turns = reduced.turns + quarterTurns;
  const size = turns & 1 ? cosineKernel(reduced.high, reduced.low) : sineKernel(reduced.high, reduced.low);
  return turns & 2 ? -size : size;
}

export function sin(x: number): number {
  if (sizeWord(x) > EIGHTH_TURN) return sineAfter(0, x);
  return sizeWord(x) < TINY ? x : x + x * x * x * (S1 + x * x * sineSeries(x * x));
}

export function cos(x: number): number {
  return sizeWord(x) > EIGHTH_TURN ? sineAfter(1, x) : cosineKernel(x, 0);
}

export function tan(x: number): number {
  if (sizeWord(x) <= EIGHTH_TURN) return tangentKernel(x, 0, false);
  if (!Number.isFinite(x)) return Number.NaN;
  reduce(x);
  return tangentKernel(reduced.high, reduced.low, (reduced.turns & 1) === 1);
}
