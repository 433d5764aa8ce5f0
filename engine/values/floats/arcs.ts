// The inverse trigonometric functions.

import { head, highWord, sizeWord } from './words.ts';

const HALF_PI = Math.PI / 2;
const QUARTER_PI = Math.PI / 4;
/** What the float nearest to π / 2 lacks. */
const HALF_PI_LOW = 6.123233995736766e-17;

// biome-ignore format: a table
const [P0, P1, P2, P3, P4, P5, Q1, Q2, Q3, Q4] = [
  0.16666666666666666, -0.3255658186224009, 0.20121253213486293, -0.04005553450067941, 0.0007915349942898145,
  0.00003479331075960212, -2.403394911734414, 2.0209457602335057, -0.6882839716054533, 0.07703815055590194,
];
// biome-ignore format: a table
const [T0, T1, T2, T3, T4, T5, T6, T7, T8, T9, T10] = [
  0.3333333333333293, -0.19999999999876483, 0.14285714272503466, -0.11111110405462356, 0.09090887133436507,
  -0.0769187620504483, 0.06661073137387531, -0.058335701337905735, 0.049768779946159324, -0.036531572744216916,
  0.016285820115365782,
];

/** Gives the r with asin x = x + x·r, from x² up to ¼. */
function arcsineRatio(z: number): number {
  return (
    (z * (P0 + z * (P1 + z * (P2 + z * (P3 + z * (P4 + z * P5)))))) / (1 + z * (Q1 + z * (Q2 + z * (Q3 + z * Q4))))
  );
}

/** What the head of √z lacks. */
const restOfRoot = (z: number, root: number): number => (z - head(root) * head(root)) / (root + head(root));

export function asin(x: number): number {
  const size = Math.abs(x);
  if (size < 0.5) return sizeWord(x) < 0x3e400000 ? x : x + x * arcsineRatio(x * x);
  const z = (1 - size) * 0.5;
  const root = Math.sqrt(z);
  const ratio = arcsineRatio(z);
  if (sizeWord(x) >= 0x3fef3333) return Math.sign(x) * (HALF_PI - (2 * (root + root * ratio) - HALF_PI_LOW));
  const small = 2 * root * ratio - (HALF_PI_LOW - 2 * restOfRoot(z, root));
  return Math.sign(x) * (QUARTER_PI - (small - (QUARTER_PI - 2 * head(root))));
}

export function acos(x: number): number {
  if (x === 1) return 0;
  if (Math.abs(x) < 0.5) return HALF_PI - (x - (HALF_PI_LOW - x * arcsineRatio(x * x)));
  const z = (1 - Math.abs(x)) * 0.5;
  const root = Math.sqrt(z);
  if (x < 0) return Math.PI - 2 * (root + (arcsineRatio(z) * root - HALF_PI_LOW));
  return 2 * (head(root) + (arcsineRatio(z) * root + restOfRoot(z, root)));
}

/** x - atan x, for x up to 7/16. */
function arctangentDeficit(x: number): number {
  const z = x * x;
  const w = z * z;
  const even = z * (T0 + w * (T2 + w * (T4 + w * (T6 + w * (T8 + w * T10)))));
  return x * (even + w * (T1 + w * (T3 + w * (T5 + w * (T7 + w * T9)))));
}

/** A known angle, in two parts, plus atan x. */
const turned = (high: number, low: number, x: number): number => high - (arctangentDeficit(x) - low - x);

export function atan(x: number): number {
  const size = Math.abs(x);
  const sign = Math.sign(x);
  if (size < 7 / 16) return sizeWord(x) < 0x3e400000 ? x : x - arctangentDeficit(x);
  if (size < 11 / 16) return sign * turned(0.4636476090008061, 2.2698777452961687e-17, (2 * size - 1) / (2 + size));
  if (size < 19 / 16) return sign * turned(QUARTER_PI, HALF_PI_LOW / 2, (size - 1) / (size + 1));
  if (size < 39 / 16) return sign * turned(0.982793723247329, 1.3903311031230998e-17, (size - 1.5) / (1 + 1.5 * size));
  return sign * turned(HALF_PI, HALF_PI_LOW, -1 / size);
}

export function atan2(y: number, x: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  if (x === 1) return atan(y);
  const sign = highWord(y) < 0 ? -1 : 1;
  const isLeft = highWord(x) < 0;
  if (y === 0) return isLeft ? sign * Math.PI : y;
  if (!Number.isFinite(x) && !Number.isFinite(y)) return sign * (isLeft ? 3 : 1) * QUARTER_PI;
  if (x === 0 || !Number.isFinite(y) || (sizeWord(y) - sizeWord(x)) >> 20 > 60) return sign * HALF_PI;
  const angle = atan(Math.abs(y / x));
  return sign * (isLeft ? Math.PI - (angle - 2 * HALF_PI_LOW) : angle);
}
