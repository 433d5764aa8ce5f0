// Takes whole quarter turns out of an angle, keeping more than a float's precision in what is left.

import { exponentOf, sizeWord, timesPowerOfTwo } from './words.ts';

/** The last angle that was reduced is `turns` × π / 2 + `high` + `low`, but for whole circles. */
export const reduced = { turns: 0, high: 0.5, low: 0.5 };

/** π / 2 as three parts of 33 bits, each with what follows it. */
const [FIRST, AFTER_FIRST] = [1.5707963267341256, 6.077100506506192e-11];
const [SECOND, AFTER_SECOND] = [6.077100506303966e-11, 2.0222662487959506e-21];
const [THIRD, AFTER_THIRD] = [2.0222662487111665e-21, 8.4784276603689e-32];

const DIGIT = 0x1000000;
/** The fraction of 2 / π. Six hexadecimal digits are one digit of the long arithmetic. */
const TWO_OVER_PI =
  'a2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abdebbc561b7246e3a424dd2e006492eea09d1921cfe1deb' +
  '1cb129a73ee88235f52ebb4484e99c7026b45f7e413991d639835339f49c845f8bbdf9283b1ff897ffde05980fef2f118b5a0a' +
  '6d1f6d367ecf27cb09b74f463f669e5fea2d7527bac7ebe5f17b3d0739f78a5292ea6bfb5fb11f8d5d0856033046fc7b6babf0' +
  'cfbc209af4361da9e391615ee61b086599855f14a068408dffd8804d73273106061556ca73a8c960e27bc08c6b';
// biome-ignore format: a table
const HALF_PI_DIGITS = [
  1.570796251296997, 7.549789415861596e-8, 5.390302529957765e-15, 3.282003415807913e-22, 1.270655753080676e-29,
];

/** For a finite angle beyond π / 4. */
export function reduce(angle: number): void {
  const size = Math.abs(angle);
  if (sizeWord(size) <= 0x413921fb) reduceModerate(size);
  else reduceHuge(size);
  if (angle > 0) return;
  reduced.turns = -reduced.turns | 0;
  reduced.high = -reduced.high;
  reduced.low = -reduced.low;
}

/** Each further part of π / 2 is used only if the one before has cancelled most of the bits. */
function reduceModerate(x: number): void {
  const isOneTurn = sizeWord(x) < 0x4002d97c;
  const turns = isOneTurn ? 1 : (x * 0.6366197723675814 + 0.5) | 0;
  let rest = x - turns * FIRST;
  let tail = turns * AFTER_FIRST;
  const isNearTurn = sizeWord(x) === sizeWord(turns * FIRST);
  if (isOneTurn) {
    if (isNearTurn) [rest, tail] = [rest - SECOND, AFTER_SECOND];
  } else if ((turns >= 32 || isNearTurn) && exponentOf(x) - exponentOf(rest - tail) > 16) {
    [rest, tail] = refine(rest, turns * SECOND, turns * AFTER_SECOND);
    if (exponentOf(x) - exponentOf(rest - tail) > 49) [rest, tail] = refine(rest, turns * THIRD, turns * AFTER_THIRD);
  }
  reduced.turns = turns;
  reduced.high = rest - tail;
  reduced.low = rest - reduced.high - tail;
}

function refine(rest: number, part: number, after: number): [rest: number, tail: number] {
  const less = rest - part;
  return [less, after - (rest - less - part)];
}

/** Multiplies by just those digits of 2 / π that bear on the quadrant and the fraction (Payne and Hanek). */
function reduceHuge(x: number): void {
  const scale = exponentOf(x) - 23;
  const scaled = timesPowerOfTwo(x, -scale);
  const digits = [scaled, (scaled % 1) * DIGIT, ((scaled * DIGIT) % 1) * DIGIT].map(Math.floor);
  const first = Math.max(0, Math.trunc((scale - 3) / 24));
  const digitAt = (place: number): number =>
    place < 0 ? 0 : Number.parseInt(TWO_OVER_PI.slice(place * 6, place * 6 + 6), 16);
  const column = (place: number): bigint =>
    BigInt(digits.reduce((sum, digit, at) => sum + digit * digitAt(first + place - at), 0));

  let product = [0, 1, 2, 3].reduce((sum, place) => (sum << 24n) + column(place), 0n);
  for (let last = 4; ; last++) {
    product = (product << 24n) + column(last);
    const point = 24 * (first + last + 1) - scale;
    const fraction = BigInt.asIntN(point, product);
    const size = fraction < 0n ? -fraction : fraction;
    // With too many leading zeros, too few digits count.
    if (size >> 96n === 0n) continue;
    reduced.turns = Number(BigInt.asUintN(2, (product - fraction) >> BigInt(point)));
    timesHalfPi(size, point, fraction < 0n ? -1 : 1);
    return;
  }
}

/** The angle of `size` / 2^`point` quarter turns. */
function timesHalfPi(size: bigint, point: number, sign: number): void {
  const parts: number[] = [];
  for (let rest = size; rest > 0n; rest >>= 24n)
    parts.unshift(timesPowerOfTwo(Number(rest & 0xffffffn), 24 * parts.length - point));
  const terms = parts.map((_, place) =>
    HALF_PI_DIGITS.reduce((sum, digit, at) => sum + digit * (parts[place - at] ?? 0), 0),
  );
  const high = terms.reduceRight((sum, term) => sum + term);
  reduced.high = sign * high;
  reduced.low = sign * terms.reduce((sum, term) => sum + term, -high);
}
