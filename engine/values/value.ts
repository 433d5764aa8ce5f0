// How values are represented. An exact integer is a JavaScript number while it is a safe integer (never -0) and a
// bigint beyond; floats are boxed. The empty list is null, a vector an array, a bytevector a Uint8Array.
// `undefined` is never a value: the machine uses it for "unbound" and "suspended".

import { characterOf } from './str.ts';

/** Open-ended, so that a front end can add types of its own. */
export type Value = number | bigint | boolean | null | object;

/** Lets the printers show a type they do not know, as `#<description>`. */
export interface Describable {
  describe(): string;
}

/** Makes `equal?` compare two objects of one class by their parts; `undefined` keeps identity. */
export interface Structured {
  equalParts(): Value[] | undefined;
}

/** Gives the objects of one class an order, for sorting. */
export interface Ordered {
  /** Negative, zero or positive. */
  compare(other: this): number;
}

export class Constant implements Describable {
  constructor(readonly name: string) {}

  describe(): string {
    return this.name;
  }
}

export const VOID = new Constant('undef');
export const EOF = new Constant('eof');

export class Pair {
  /** For pairs that may live long: the host replaces it while most do. */
  declare static make: (car: Value, cdr: Value) => Pair;

  constructor(
    public car: Value,
    public cdr: Value,
  ) {}
}

Pair.make = (car, cdr) => new Pair(car, cdr);

export class Sym {
  private static readonly interned = new Map<string, Sym>();

  private constructor(readonly name: string) {}

  static of(name: string): Sym {
    let symbol = Sym.interned.get(name);
    if (symbol === undefined) {
      symbol = new Sym(name);
      Sym.interned.set(name, symbol);
    }
    return symbol;
  }
}

/** Interned, so equal characters are identical. */
export class Char {
  private static readonly interned = new Map<number, Char>();
  private static readonly latin = Array.from({ length: 256 }, (_, code) => new Char(code));

  private constructor(readonly code: number) {}

  static of(code: number): Char {
    if (code < 256) return Char.latin[code];
    let char = Char.interned.get(code);
    if (char === undefined) {
      char = new Char(code);
      Char.interned.set(code, char);
    }
    return char;
  }

  get text(): string {
    return characterOf(this.code);
  }
}

export class Flonum {
  constructor(readonly value: number) {}
}

export type Integer = number | bigint;

/** In lowest terms, with a denominator above 1. */
export class Ratio {
  constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}
}

export type Real = Integer | Ratio | Flonum;

/** The imaginary part is never an exact zero. */
export class Complex {
  constructor(
    readonly real: Real,
    readonly imaginary: Real,
  ) {}
}

export type Numeric = Real | Complex;

/** Zero, or two or more, results on their way to one continuation. */
export class MultipleValues {
  constructor(readonly values: Value[]) {}
}

/** The home of a variable that is assigned, shared by the closures and continuations that see it. */
export class Cell {
  constructor(public value: Value | undefined) {}
}

export function listOf(items: readonly Value[], tail: Value = null): Value {
  let list = tail;
  for (let index = items.length - 1; index >= 0; index--) list = Pair.make(items[index], list);
  return list;
}

export function valuesOf(values: Value[]): Value {
  return values.length === 1 ? values[0] : new MultipleValues(values);
}
