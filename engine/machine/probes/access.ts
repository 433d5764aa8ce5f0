// Which part of which object a primitive reads or writes. Watches, origins and the race detector go by it.

import type { Value } from '../../values/value.ts';
import type { Primitive } from '../primitive.ts';

/** Its functions get the primitive's arguments before those are checked, and must not throw. */
export interface Access {
  /** A `move` gives parts the values of other parts. What a `send` adds, a later `receive` takes, in order. */
  readonly kind: 'read' | 'write' | 'move' | 'send' | 'receive';
  /** The object that `partOf` reads the part from. */
  readonly holder: (...args: Value[]) => object | undefined;
  /** Without it, any of the holder's parts. */
  readonly key?: (...args: Value[]) => Value | string;
  /** Which argument it stores. */
  readonly value?: number;
  /** The part is a signal's value, whose changes are announced. */
  readonly announces?: boolean;
  /** For a `receive`: the values that wait to be taken, less the receivers that wait for one. */
  readonly backlog?: (holder: object) => number;
}

export type AccessTable = Readonly<Record<string, Access>>;

/** Gives the primitives back, each with the access that the table has under its name. */
export function withAccesses<T extends readonly Primitive[]>(primitives: T, table: AccessTable): T {
  for (const primitive of primitives)
    if (Object.hasOwn(table, primitive.name)) primitive.access = table[primitive.name];
  return primitives;
}

export const firstArgument = (first: Value): object | undefined =>
  typeof first === 'object' && first !== null ? first : undefined;
export const secondArgument = (_: Value, second: Value): Value => second;
