// Where a primitive's result comes from, if neither its `Access` nor calling it again with tokens can tell.

import type { Key, Part } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Primitive } from '../primitive.ts';

/** Queues whose messages are copies, and which each heap knows by a name. */
export interface Mail {
  /** For a call that receives: the queue, and its messages less the receivers that wait. */
  receipt(machine: Machine, primitive: Primitive, args: Value[]): { queue: string; backlog: number } | undefined;
  /** For a call that sends its second argument: the queue. */
  destination(primitive: Primitive, args: Value[]): string | undefined;
  /** The operation that a probe hears of once such a call has succeeded. */
  readonly sending: string;
}

/** What a result is a copy of, when it comes from another heap. The copy has the same parts. */
export type Original =
  /** What a thread gave at its end. */
  | { readonly thread: number }
  /** The message that the thread has last received. */
  | { readonly mail: Mail }
  /** The result's first items are these arguments of the last call of a primitive for which `isSender` held. */
  | { readonly arguments: readonly number[]; isSender(machine: Machine, primitive: Primitive): boolean };

export interface Flow {
  /** For one that compares values to choose among them, and has succeeded: where this part of its result was. */
  readonly chooses?: (args: Value[], path: readonly Key[]) => { argument: number; path: readonly Key[] } | undefined;
  /** The part that it reads or writes, where that depends on the thread. The arguments have not been checked. */
  readonly part?: (machine: Machine, args: Value[]) => Part | undefined;
  /** Which argument it stores in that part. */
  readonly stores?: number;
}
