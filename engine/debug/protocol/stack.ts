// Frames, their variables, and the members of values.

import type { Selection, Status } from './lifetime.ts';
import type { Place } from './place.ts';

/** In a place, it leads from a value to one of its `members`, by name. */
export const MEMBER_SIGN = ' ▸ ';

export interface ValueView {
  /** One line in the program's own syntax. */
  readonly text: string;
  /** As the language names it. There is none where there is no value. */
  readonly type?: string;
  /** For `members`; 0 if the value has none. It is valid until the program moves. */
  readonly handle: number;
}

export interface VariableView extends ValueView {
  readonly name: string;
  /** What it showed at the stop before, if that was different. */
  readonly was?: string;
}

export interface ScopeView {
  readonly kind: 'locals' | 'closure' | 'globals';
  readonly variables: readonly VariableView[];
  /** How many were left out. */
  readonly more: number;
}

export interface FrameView {
  readonly index: number;
  readonly name: string;
  /** `n = 5, acc = 1` */
  readonly args: string;
  readonly place: Place;
  readonly isLibrary: boolean;
  /** It was reached by tail calls, starting from the function with this name. */
  readonly tailCalledFrom: string | undefined;
}

/** A frame, or a run of frames left out of a deep recursion. */
export type StackRow = FrameView | { readonly index: number; readonly folded: number };

export interface StackRequests {
  select(selection: Partial<Selection>): Promise<Status>;
  stack(options?: { library?: boolean; most?: number }): Promise<StackRow[]>;
  scopes(options?: { width?: number; hidden?: boolean }): Promise<ScopeView[]>;
  members(handle: number, start: number, count: number, width?: number): Promise<VariableView[]>;
  /** How many members a value has. A circular list counts as a very long one. */
  memberCount(handle: number): Promise<number>;
}
