// A float as two 32-bit words. The high one holds the sign, the exponent and the first 20 bits of the fraction.

const float = Float64Array.of(1);
const words = new Int32Array(float.buffer);
const HIGH = words[0] === 0 ? 1 : 0;

export function highWord(x: number): number {
  float[0] = x;
  return words[HIGH];
}

/** The high word without the sign. Comparing it with a constant compares sizes, to 20 bits. */
export const sizeWord = (x: number): number => highWord(x) & 0x7fffffff;

export function withHighWord(x: number, high: number): number {
  float[0] = x;
  words[HIGH] = high;
  return float[0];
}

/** With the low word cleared, so that the product of two heads is exact. */
export function head(x: number): number {
  float[0] = x;
  words[1 - HIGH] = 0;
  return float[0];
}

export const exponentOf = (x: number): number => (sizeWord(x) >> 20) - 1023;

/** For an exponent from -1022 to 1023. */
const powerOfTwo = (exponent: number): number => withHighWord(0, (exponent + 1023) << 20);

/** For an exponent from -2000 to 2000. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  if (exponent > 1023) return x * powerOfTwo(exponent - 1000) * powerOfTwo(1000);
  if (exponent < -1022) return x * powerOfTwo(exponent + 1000) * powerOfTwo(-1000);
  return x * powerOfTwo(exponent);
}

/** The exponent of a positive float, also of a subnormal one. */
export const binadeOf = (x: number): number => (exponentOf(x) > -1023 ? exponentOf(x) : exponentOf(x * LIFT) - 54);

/** A positive float scaled into [1, 2). */
export function mantissaOf(x: number): number {
  const normal = exponentOf(x) > -1023 ? x : x * LIFT;
  return withHighWord(normal, (highWord(normal) & 0xfffff) | 0x3ff00000);
}

/** 2 to the 54th, which makes any subnormal float normal. */
const LIFT = 18014398509481984;

/** ln 2 in two parts; the first times a small integer is exact. */
export const LN2_HIGH = 0.6931471803691238;
export const LN2_LOW = 1.9082149292705877e-10;
