// Operators and truth. Each operator promotes its operands to the higher of their types and wraps the result in it;
// its inline cases let translated code work on i32 and f64 without a call.

import { floatTest, type InlineCase, type Primitive, primitive, type Traits } from '../../machine/primitive.ts';
import { Str } from '../../values/str.ts';
import { Char, Flonum, type Value } from '../../values/value.ts';
import { TypeValue, typeNameOf } from '../values/containers.ts';
import {
  type Amount,
  amountOf,
  integerOf,
  NUMERIC_TYPES,
  type NumericName,
  type NumericType,
  numberOfType,
  numericTypeOf,
  wrap,
} from '../values/numbers.ts';
import { isNullPointer, Pointer } from '../values/pointers.ts';
import { newString, scalarText } from '../values/text.ts';
import { refuse, refuseFor } from './support.ts';

const BOTH_I32 = "typeof $0 === 'number' && typeof $1 === 'number'";
const BOTH_I64 = "typeof $0 === 'bigint' && typeof $1 === 'bigint'";
const BOTH_F64 = `${floatTest('$0')} && ${floatTest('$1')}`;
const F64_AND_I32 = `${floatTest('$0')} && typeof $1 === 'number'`;
const I32_AND_F64 = `typeof $0 === 'number' && ${floatTest('$1')}`;
const IS_I32 = "typeof $0 === 'number'";
const NEGATED: Partial<Record<NumericName, NumericName>> = {
  u8: 'i16',
  u16: 'i32',
  u32: 'i64',
  u64: 'i64',
  f32: 'f64',
};

export const inlined = (argumentCount: number, ...cases: InlineCase[]): Traits => ({
  inline: [{ argumentCount, cases }],
});

function promoted(a: Value, b: Value): NumericType | undefined {
  const first = numericTypeOf(a);
  const second = numericTypeOf(b);
  return first && second && (first.rank > second.rank ? first : second);
}

const commonType = (a: Value, b: Value): NumericType =>
  promoted(a, b) ?? refuseFor(numericTypeOf(a) ? b : a, 'Binary operation requires numeric operands');

/** One operation for each way of holding a number. Without `float` it is for integers only. */
interface Arithmetic {
  readonly narrow: (x: number, y: number) => Amount;
  readonly wide: (x: bigint, y: bigint) => bigint;
  readonly float?: (x: number, y: number) => number;
}

function arithmetic(symbol: string, { narrow, wide, float }: Arithmetic): (a: Value, b: Value) => Value {
  return (a, b) => {
    const type = commonType(a, b);
    const x = wrap(type, amountOf(a));
    const y = wrap(type, amountOf(b));
    if (typeof x === 'bigint') return numberOfType(type, wide(x, y as bigint));
    const operate =
      type.kind === 'float' ? (float ?? refuse(`Operator '${symbol}' requires integer operands`)) : narrow;
    return numberOfType(type, operate(x, y as number));
  };
}

const divisor = <T extends Amount>(y: T): T => (Number(y) === 0 ? refuse('Division by zero') : y);
const shift = (wide: Arithmetic['wide']): Arithmetic => ({ wide, narrow: (x, y) => wide(BigInt(x), BigInt(y)) });

const sum = arithmetic('+', { narrow: (x, y) => x + y, wide: (x, y) => x + y, float: (x, y) => x + y });
const difference = arithmetic('-', { narrow: (x, y) => x - y, wide: (x, y) => x - y, float: (x, y) => x - y });
const product = arithmetic('*', { narrow: Math.imul, wide: (x, y) => x * y, float: (x, y) => x * y });
const quotient = arithmetic('/', {
  narrow: (x, y) => x / divisor(y),
  wide: (x, y) => x / divisor(y),
  float: (x, y) => x / divisor(y),
});
const remainder = arithmetic('%', { narrow: (x, y) => x % divisor(y), wide: (x, y) => x % divisor(y) });

const isInteger = (value: Value): boolean => integerOf(value) !== undefined;

function add(a: Value, b: Value): Value {
  if (a instanceof Str || b instanceof Str) {
    const left = scalarText(a);
    const right = scalarText(b);
    if (left !== undefined && right !== undefined) return newString(left + right);
  }
  if (a instanceof Pointer && isInteger(b)) return a.plus(BigInt(amountOf(b)));
  if (b instanceof Pointer && isInteger(a)) return b.plus(BigInt(amountOf(a)));
  return sum(a, b);
}

function subtract(a: Value, b: Value): Value {
  return a instanceof Pointer && isInteger(b) ? a.plus(-BigInt(amountOf(b))) : difference(a, b);
}

/** A rune compares by its code, with runes and integers only. */
function comparable(value: Value, other: Value): Value {
  return value instanceof Char && (other instanceof Char || isInteger(other)) ? value.code : value;
}

export function equals(left: Value, right: Value): boolean {
  if (left instanceof Str) return right instanceof Str && left.text === right.text;
  if (left === null || right === null) return left === right || isNullPointer(left ?? right);
  const a = comparable(left, right);
  const b = comparable(right, left);
  const type = promoted(a, b);
  if (type !== undefined) return wrap(type, amountOf(a)) === wrap(type, amountOf(b));
  if (a instanceof Pointer && b instanceof Pointer) return a.address === b.address;
  return a instanceof TypeValue && b instanceof TypeValue ? a.name === b.name : a === b;
}

/** The stricter equality of `switch`, `find` and `contains`. */
export function isSame(a: Value, b: Value): boolean {
  if (typeof a === 'number' || typeof b === 'number') return a === b;
  return typeNameOf(a) === typeNameOf(b) && equals(a, b);
}

export function isTrue(value: Value): boolean {
  if (value === false || value === null) return false;
  return numericTypeOf(value) === undefined || Number(amountOf(value)) !== 0;
}

function comparison(symbol: string, holds: (x: Amount, y: Amount) => boolean): Primitive {
  const compare = (left: Value, right: Value) => {
    const a = comparable(left, right);
    const b = comparable(right, left);
    const type = commonType(a, b);
    return holds(wrap(type, amountOf(a)), wrap(type, amountOf(b)));
  };
  const cases = [
    { test: BOTH_I32, value: `$0 ${symbol} $1` },
    { test: BOTH_F64, value: `$0.value ${symbol} $1.value` },
    { test: BOTH_I64, value: `$0 ${symbol} $1` },
    { test: F64_AND_I32, value: `$0.value ${symbol} $1` },
  ];
  return primitive(symbol, 2, compare, inlined(2, ...cases));
}

function equality(name: string, symbol: '===' | '!==', test: (a: Value, b: Value) => boolean): Primitive {
  const cases = [
    { test: BOTH_I32, value: `$0 ${symbol} $1` },
    { test: '$0 instanceof Str && $1 instanceof Str', value: `$0.text ${symbol} $1.text` },
    { test: '$0 instanceof Char && $1 instanceof Char', value: `$0 ${symbol} $1` },
  ];
  return primitive(name, 2, test, inlined(2, ...cases));
}

function ring(symbol: string, run: (a: Value, b: Value) => Value, onI32: string): Primitive {
  const cases = [
    { test: BOTH_I32, value: onI32 },
    { test: BOTH_F64, value: `new Flonum($0.value ${symbol} $1.value)` },
    { test: BOTH_I64, value: `BigInt.asIntN(64, $0 ${symbol} $1)` },
    { test: F64_AND_I32, value: `new Flonum($0.value ${symbol} $1)` },
    { test: I32_AND_F64, value: `new Flonum($0 ${symbol} $1.value)` },
  ];
  return primitive(symbol, 2, run, inlined(2, ...cases));
}

function bitwise(name: string, symbol: string, operation: Arithmetic, guard: string = ''): Primitive {
  return primitive(
    name,
    2,
    arithmetic(symbol, operation),
    inlined(2, { test: BOTH_I32 + guard, value: `$0 ${symbol} $1` }),
  );
}

function stepper(name: string, change: number): Primitive {
  const step = (value: Value) => {
    const type = numericTypeOf(value) ?? refuse(`Can only ${name} numeric values`);
    const amount = amountOf(value);
    return numberOfType(type, typeof amount === 'bigint' ? amount + BigInt(change) : amount + change);
  };
  return primitive(name, 1, step, inlined(1, { test: IS_I32, value: `($0 + ${change}) | 0` }));
}

function negate(value: Value): Value {
  if (value instanceof Flonum) return new Flonum(-value.value);
  const { name } = numericTypeOf(value) ?? refuse('Cannot negate non-numeric value');
  return numberOfType(NUMERIC_TYPES[NEGATED[name] ?? name], -amountOf(value));
}

function complement(value: Value): Value {
  if (!isInteger(value)) refuse('Cannot apply bitwise NOT to non-integer value');
  return numberOfType(numericTypeOf(value) as NumericType, ~amountOf(value));
}

const SMALL_COUNT = ' && $1 >= 0 && $1 < 32';

export const operatorPrimitives: Primitive[] = [
  ring('+', add, '($0 + $1) | 0'),
  ring('-', subtract, '($0 - $1) | 0'),
  ring('*', product, 'Math.imul($0, $1)'),
  primitive(
    '/',
    2,
    quotient,
    inlined(
      2,
      { test: `${BOTH_I32} && $1 !== 0`, value: '($0 / $1) | 0' },
      { test: `${BOTH_F64} && $1.value !== 0`, value: 'new Flonum($0.value / $1.value)' },
      { test: `${F64_AND_I32} && $1 !== 0`, value: 'new Flonum($0.value / $1)' },
    ),
  ),
  primitive('%', 2, remainder, inlined(2, { test: `${BOTH_I32} && $1 !== 0`, value: '($0 % $1) | 0' })),
  bitwise('bit-and', '&', { narrow: (x, y) => x & y, wide: (x, y) => x & y }),
  bitwise('bit-or', '|', { narrow: (x, y) => x | y, wide: (x, y) => x | y }),
  bitwise('bit-xor', '^', { narrow: (x, y) => x ^ y, wide: (x, y) => x ^ y }),
  bitwise(
    '<<',
    '<<',
    shift((x, y) => x << (y & 63n)),
    SMALL_COUNT,
  ),
  bitwise(
    '>>',
    '>>',
    shift((x, y) => x >> (y & 63n)),
    SMALL_COUNT,
  ),
  comparison('<', (x, y) => x < y),
  comparison('<=', (x, y) => x <= y),
  comparison('>', (x, y) => x > y),
  comparison('>=', (x, y) => x >= y),
  equality('==', '===', equals),
  equality('!=', '!==', (a, b) => !equals(a, b)),
  equality('same?', '===', isSame),
  stepper('increment', 1),
  stepper('decrement', -1),
  primitive('negate', 1, negate, inlined(1, { test: IS_I32, value: '(0 - $0) | 0' })),
  primitive('bit-not', 1, complement, inlined(1, { test: IS_I32, value: '~($0)' })),
  primitive(
    'true?',
    1,
    isTrue,
    inlined(1, { test: "typeof $0 === 'boolean'", value: '$0' }, { test: IS_I32, value: '$0 !== 0' }),
  ),
];
