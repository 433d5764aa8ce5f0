// Hemlock's ten numeric types. The common ones are cheap: an i32 is a JavaScript number, an i64 a bigint and an f64
// a `Flonum`. The other seven are a `Sized`, which carries its type.

import { formatGeneral } from '../../values/numbers/format.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Flonum, type Value } from '../../values/value.ts';

export type NumericName = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64';

/** What a number holds: a bigint in a 64-bit integer type, otherwise a JavaScript number. */
export type Amount = number | bigint;

export class Sized implements Describable {
  constructor(
    readonly type: NumericName,
    readonly amount: Amount,
  ) {}

  describe(): string {
    return `${this.type} ${this.amount}`;
  }
}

registerShape('hemlock-number', Sized, { frozen: true });

export interface NumericType {
  readonly name: NumericName;
  /** An operation on two types gives the one of higher rank. */
  readonly rank: number;
  readonly bits: number;
  readonly kind: 'signed' | 'unsigned' | 'float';
}

const PROMOTION_ORDER: NumericName[] = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'];

export const NUMERIC_TYPES = Object.fromEntries(
  PROMOTION_ORDER.map((name, rank) => {
    const kind = name[0] === 'i' ? 'signed' : name[0] === 'u' ? 'unsigned' : 'float';
    return [name, { name, rank, bits: Number(name.slice(1)), kind }];
  }),
) as Record<NumericName, NumericType>;

const { i32, i64, f64 } = NUMERIC_TYPES;

export function numericTypeNamed(name: string): NumericType | undefined {
  return Object.hasOwn(NUMERIC_TYPES, name) ? NUMERIC_TYPES[name as NumericName] : undefined;
}

export function numericTypeOf(value: Value): NumericType | undefined {
  if (typeof value === 'number') return i32;
  if (value instanceof Flonum) return f64;
  if (typeof value === 'bigint') return i64;
  return value instanceof Sized ? NUMERIC_TYPES[value.type] : undefined;
}

/** The caller knows that the value is a number. */
export function amountOf(value: Value): Amount {
  if (value instanceof Flonum) return value.value;
  return value instanceof Sized ? value.amount : (value as Amount);
}

/** Any integer, as a JavaScript number. */
export function integerOf(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  const type = numericTypeOf(value);
  return type === undefined || type.kind === 'float' ? undefined : Number(amountOf(value));
}

export function floatOf(value: Value): number | undefined {
  return numericTypeOf(value) === undefined ? undefined : Number(amountOf(value));
}

/** Cuts an amount to a type, as C's casts do. A float is never cut to an integer type here. */
export function wrap(type: NumericType, amount: Amount): Amount {
  const { bits, kind } = type;
  if (kind === 'float') return bits === 32 ? Math.fround(Number(amount)) : Number(amount);
  if (bits === 64) return kind === 'signed' ? BigInt.asIntN(64, BigInt(amount)) : BigInt.asUintN(64, BigInt(amount));
  const low = (typeof amount === 'bigint' ? Number(BigInt.asIntN(32, amount)) : amount) << (32 - bits);
  return kind === 'signed' ? low >> (32 - bits) : low >>> (32 - bits);
}

export function numberOfType(type: NumericType, amount: Amount): Value {
  const wrapped = wrap(type, amount);
  if (type === i32 || type === i64) return wrapped;
  return type === f64 ? new Flonum(wrapped as number) : new Sized(type.name, wrapped);
}

export function boundsOf({ bits, kind }: NumericType): [least: bigint, most: bigint] {
  const size = 1n << BigInt(bits);
  return kind === 'signed' ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

export const BYTES: readonly Sized[] = Array.from({ length: 256 }, (_, byte) => new Sized('u8', byte));

export function formatNumber(value: Value, type: NumericType): string {
  return type.kind === 'float' ? formatGeneral(amountOf(value) as number) : String(amountOf(value));
}
