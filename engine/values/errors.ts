import type { Span } from '../source/source.ts';
import { Str } from './str.ts';
import { Pair, Sym, type Value } from './value.ts';

export type ErrorKind = 'user' | 'type' | 'range' | 'file' | 'read' | 'syntax' | 'variable' | 'arity' | 'limit';

export class ErrorObject {
  /** Where it was first raised, so that raising it again keeps its place. */
  origin: Span | undefined = undefined;
  /** Advice that a report adds to the message, such as a near name. */
  hint: string | undefined = undefined;

  constructor(
    readonly message: Value,
    readonly irritants: Value[],
    readonly kind: ErrorKind = 'user',
  ) {}
}

/** What a primitive throws to raise a value. It is no `Error`, because capturing a JavaScript stack is slow. */
export class Raised {
  constructor(readonly value: Value) {}
}

export function fail(kind: ErrorKind, message: string, ...irritants: Value[]): never {
  throw new Raised(new ErrorObject(new Str(message), irritants, kind));
}

/** `expected` is a capitalised type name, such as `Number`. */
export function wrongType(expected: string, value: Value): never {
  return fail('type', `invalid type, expected ${expected}`, value);
}

export function expectString(value: Value): Str {
  return value instanceof Str ? value : wrongType('String', value);
}

export function expectSymbol(value: Value): Sym {
  return value instanceof Sym ? value : wrongType('Symbol', value);
}

export function expectSmallInteger(value: Value): number {
  return typeof value === 'number' ? value : wrongType('Integer', value);
}

export function expectVector(value: Value): Value[] {
  return Array.isArray(value) ? value : wrongType('Vector', value);
}

export function expectBytevector(value: Value): Uint8Array {
  return value instanceof Uint8Array ? value : wrongType('Bytevector', value);
}

/** The items of a proper list; a dotted or circular one is refused. */
export function lengthOf(list: Value): number {
  let rest = list;
  let checkpoint: Value = null;
  let count = 0;
  for (; rest !== null && rest.constructor === Pair && rest !== checkpoint; count++) {
    if ((count & (count - 1)) === 0) checkpoint = rest;
    rest = (rest as Pair).cdr;
  }
  return rest === null ? count : wrongType('List', list);
}

export function expectList(list: Value): Value[] {
  const items: Value[] = [];
  let rest = list;
  for (let count = lengthOf(list); count > 0; count--, rest = (rest as Pair).cdr) items.push((rest as Pair).car);
  return items;
}
