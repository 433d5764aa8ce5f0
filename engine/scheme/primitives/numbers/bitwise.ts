// The bitwise operations of SRFI 151 that take no procedure; lib/bitwise.scm has the others. Bit 0 is the lowest.

import { type Primitive, primitive, variadic } from '../../../machine/primitive.ts';
import { LIMITS } from '../../../source/limits.ts';
import { expectList, expectVector, fail, wrongType } from '../../../values/errors.ts';
import { negate } from '../../../values/numbers/arithmetic.ts';
import { bitAnd, bitCount, bitNot, bitOr, bitXor, integerLength, shift } from '../../../values/numbers/bits.ts';
import { checkBits, normalize } from '../../../values/numbers/integers.ts';
import { expectExactInteger, expectNatural } from '../../../values/numbers/kinds.ts';
import { type Integer, listOf, type Value } from '../../../values/value.ts';
import { folding } from './folding.ts';
import { INLINE_SHIFT, INLINE_SHIFT_RIGHT, inlineBitwise } from './inline.ts';

/** A run of bits, from `start` up. */
interface Field {
  readonly start: number;
  readonly width: number;
}

const shiftRight = (n: Value, count: Value): Integer => shift(n, negate(expectExactInteger(count)));

const ones = (width: number): Integer => bitNot(shift(-1, width));

/** Takes the bits that `mask` selects from `whenSet`, and the others from `whenClear`. */
function merge(mask: Value, whenSet: Value, whenClear: Value): Integer {
  return bitOr(bitAnd(mask, whenSet), bitAnd(bitNot(mask), whenClear));
}

function extract(n: Value, { start, width }: Field): Integer {
  return bitAnd(shiftRight(n, start), ones(width));
}

function replace(n: Value, { start, width }: Field, bits: Value): Integer {
  return merge(shift(ones(width), start), shift(bits, start), n);
}

function expectBit(value: Value): number {
  return typeof value === 'boolean' ? Number(value) : wrongType('Boolean', value);
}

function bitAt(who: string, index: Value): Field {
  const start = expectNatural(who, index);
  return { start: Math.min(Number(start), Number.MAX_SAFE_INTEGER), width: 1 };
}

/** A primitive whose last two arguments are a field's start and end. */
function onField(name: string, arity: number, run: (field: Field, ...args: Value[]) => Value): Primitive {
  return primitive(name, arity, (...args) => {
    const [start, end] = args.slice(-2).map((bound) => Number(expectNatural(name, bound)));
    if (end < start) fail('range', `${name}: the field ends before it starts`, ...args.slice(-2));
    checkBits(end);
    return run({ start, width: end - start }, ...args);
  });
}

function rotate(field: Field, n: Value, count: Value): Integer {
  const places = BigInt(expectExactInteger(count));
  if (field.width === 0) return expectExactInteger(n);
  const left = (Number(places % BigInt(field.width)) + field.width) % field.width;
  const bits = extract(n, field);
  return replace(n, field, bitOr(shift(bits, left), shift(bits, left - field.width)));
}

function toBooleans(n: Value, length: Integer): boolean[] {
  if (length > LIMITS.vectorLength) fail('limit', `too many bits to list: the limit is ${LIMITS.vectorLength}`, length);
  const width = Number(length);
  const digits = extract(n, { start: 0, width }).toString(2);
  return Array.from({ length: width }, (_, index) => digits[digits.length - 1 - index] === '1');
}

function fromBooleans(bits: Value[]): Integer {
  return normalize(BigInt(`0b0${bits.map(expectBit).reverse().join('')}`));
}

function unpacking(name: string, collect: (bits: Value[]) => Value): Primitive {
  return primitive(name, [1, 2], (n, length = integerLength(expectExactInteger(n))) =>
    collect(toBooleans(n, expectNatural(name, length))),
  );
}

export const bitwisePrimitives: Primitive[] = [
  ...['bitwise', 'bit'].flatMap((prefix) => [
    folding(`${prefix}-and`, bitAnd, { none: -1, inline: [inlineBitwise('&')] }),
    folding(`${prefix}-ior`, bitOr, { none: 0, inline: [inlineBitwise('|')] }),
    folding(`${prefix}-xor`, bitXor, { none: 0, inline: [inlineBitwise('^')] }),
  ]),
  folding('bitwise-eqv', (a, b) => bitNot(bitXor(a, b)), { none: -1 }),
  primitive('bitwise-not', 1, bitNot),
  primitive('bitwise-nand', 2, (a, b) => bitNot(bitAnd(a, b))),
  primitive('bitwise-nor', 2, (a, b) => bitNot(bitOr(a, b))),
  primitive('bitwise-andc1', 2, (a, b) => bitAnd(bitNot(a), b)),
  primitive('bitwise-andc2', 2, (a, b) => bitAnd(a, bitNot(b))),
  primitive('bitwise-orc1', 2, (a, b) => bitOr(bitNot(a), b)),
  primitive('bitwise-orc2', 2, (a, b) => bitOr(a, bitNot(b))),
  primitive('bitwise-if', 3, merge),

  primitive('arithmetic-shift', 2, shift, { inline: [INLINE_SHIFT] }),
  primitive('shift-right', 2, shiftRight, { inline: [INLINE_SHIFT_RIGHT] }),
  primitive('bit-count', 1, (n) => bitCount(expectExactInteger(n))),
  primitive('integer-length', 1, (n) => integerLength(expectExactInteger(n))),

  primitive('bit-set?', 2, (index, n) => extract(n, bitAt('bit-set?', index)) === 1),
  primitive('copy-bit', 3, (index, n, bit) => replace(n, bitAt('copy-bit', index), expectBit(bit))),
  primitive('bit-swap', 3, (firstIndex, secondIndex, n) => {
    const first = bitAt('bit-swap', firstIndex);
    const second = bitAt('bit-swap', secondIndex);
    return replace(replace(n, first, extract(n, second)), second, extract(n, first));
  }),
  primitive('any-bit-set?', 2, (mask, n) => bitAnd(mask, n) !== 0),
  primitive('every-bit-set?', 2, (mask, n) => bitAnd(mask, n) === mask),
  primitive('first-set-bit', 1, (n) => integerLength(bitAnd(n, negate(expectExactInteger(n)))) - 1),

  onField('bit-field', 3, (field, n) => extract(n, field)),
  onField('bit-field-any?', 3, (field, n) => extract(n, field) !== 0),
  onField('bit-field-every?', 3, (field, n) => extract(n, field) === ones(field.width)),
  onField('bit-field-clear', 3, (field, n) => replace(n, field, 0)),
  onField('bit-field-set', 3, (field, n) => replace(n, field, -1)),
  onField('bit-field-replace', 4, (field, n, source) => replace(n, field, source)),
  onField('bit-field-replace-same', 4, (field, n, source) => replace(n, field, extract(source, field))),
  onField('bit-field-rotate', 4, rotate),
  onField('bit-field-reverse', 3, (field, n) =>
    replace(n, field, fromBooleans(toBooleans(extract(n, field), field.width).reverse())),
  ),

  unpacking('bits->list', listOf),
  unpacking('bits->vector', (bits) => bits),
  primitive('list->bits', 1, (bits) => fromBooleans(expectList(bits))),
  primitive('vector->bits', 1, (bits) => fromBooleans(expectVector(bits))),
  variadic('bits', 0, fromBooleans),
];
