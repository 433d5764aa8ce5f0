// What a primitive's result is a copy of, when it comes from another heap. The copy has the same parts.

import type { Machine } from '../machine.ts';
import type { Primitive } from '../primitive.ts';

export type Original =
  /** What a thread gave at its end. */
  | { readonly thread: number }
  /** The result's first items are these arguments of the last call of a primitive for which `isSender` held. */
  | { readonly arguments: readonly number[]; isSender(machine: Machine, primitive: Primitive): boolean };
