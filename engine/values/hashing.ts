// Hash codes that agree with `equal?` and `eqv?`. They depend on content alone, never on an address, so they are the
// same in every run and process. Only a bounded part of a structure is looked at, which also ends on cycles.

import { isUnordered, orderedParts } from './equality.ts';
import { Str } from './str.ts';
import { Char, Complex, Flonum, Pair, Ratio, Sym, type Value } from './value.ts';

const MOST_PARTS = 1024;
/** Codes stay within V8's small integers. */
const CODE_MASK = 0x3fffffff;

const floatBits = new DataView(new ArrayBuffer(8));

function mix(code: number, part: number): number {
  const product = Math.imul(code ^ part, 0x9e3779b1);
  return (product ^ (product >>> 15)) & CODE_MASK;
}

export function textHash(text: string): number {
  let code = text.length + 1;
  for (let at = 0; at < text.length; at++) code = mix(code, text.charCodeAt(at));
  return code;
}

function floatHash(float: number): number {
  if (Number.isNaN(float)) return 1;
  floatBits.setFloat64(0, float);
  return mix(mix(2, floatBits.getInt32(0)), floatBits.getInt32(4));
}

function bigintHash(integer: bigint): number {
  return mix(3, Number(integer % 1_000_000_007n));
}

/** Objects that have only their identity all share one code. */
export function eqvHash(value: Value): number {
  if (typeof value === 'number') return mix(mix(4, value | 0), (value / 2 ** 32) | 0);
  if (typeof value === 'bigint') return bigintHash(value);
  if (typeof value === 'boolean') return value ? 5 : 6;
  if (value instanceof Sym) return textHash(value.name);
  if (value instanceof Char) return mix(7, value.code);
  if (value instanceof Flonum) return floatHash(value.value);
  if (value instanceof Ratio) return mix(bigintHash(value.numerator) + 1, bigintHash(value.denominator));
  if (value instanceof Complex) return mix(eqvHash(value.real) + 1, eqvHash(value.imaginary));
  return value === null ? 8 : 9;
}

function leafHash(value: Value): number {
  if (value instanceof Str) return textHash(value.text);
  return value instanceof Uint8Array ? value.reduce(mix, 10) : eqvHash(value);
}

export function equalHash(value: Value): number {
  const parts = [value];
  let code = 11;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    code = mix(code, leafHash(part));
    if (typeof part !== 'object' || part === null || parts.length >= MOST_PARTS) continue;
    if (part instanceof Pair) parts.push(part.car, part.cdr);
    else if (isUnordered(part)) code = mix(code, unorderedHash(part.keys()));
    else {
      const inner = orderedParts(part);
      if (inner !== undefined) parts.push(...inner.slice(0, MOST_PARTS - parts.length));
    }
  }
  return code;
}

function unorderedHash(keys: Iterable<Value>): number {
  let sum = 0;
  for (const key of keys) sum = (sum + leafHash(key)) & CODE_MASK;
  return sum;
}
