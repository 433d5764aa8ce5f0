// A part of a value, as the debugger shows it, names it and changes it.

import { wrongType } from './errors.ts';
import type { Value } from './value.ts';

export interface Member {
  readonly name: string;
  readonly value: Value;
  /** An expression that may read it, given one for the whole. The debugger tries it before it offers it. */
  readonly spell?: (whole: string) => string;
  /** Stores a value in its place, or raises an error and changes nothing. */
  readonly set?: (value: Value) => void;
  /** It is a variable that a closure holds. */
  readonly captured?: { readonly closure: Value; readonly name: string };
}

export function itemSetter(items: Value[] | Uint8Array, index: number): (value: Value) => void {
  return (value) => {
    const isByte = typeof value === 'number' && value >= 0 && value < 256;
    items[index] = Array.isArray(items) || isByte ? value : wrongType('Byte', value);
  };
}

export function fieldSetter<Field extends string>(holder: Record<Field, Value>, field: Field): (value: Value) => void {
  return (value) => {
    holder[field] = value;
  };
}
