// Expressions that the user types.

import type { ScopeView, ValueView, VariableView } from './stack.ts';

export interface Evaluation extends ValueView {
  /** `incomplete` needs another line. `would-fork` changed the past and was undone: repeat it with `fork` to keep it. */
  readonly outcome: 'value' | 'void' | 'error' | 'incomplete' | 'would-fork';
  /** What it printed. */
  readonly output: string;
}

export interface Completions {
  /** How many characters before the cursor the candidates replace. */
  readonly replaces: number;
  readonly candidates: readonly string[];
  /** Of the built-in whose call the cursor is in. */
  readonly signature: string | undefined;
}

/** A variable of the selected frame, or a member of a value by its position among `members`. */
export type Target =
  { readonly scope: ScopeView['kind']; readonly name: string } | { readonly handle: number; readonly index: number };

export interface MemberRequests {
  /** Evaluates the text in the selected frame and stores its value, or else changes nothing. */
  assign(target: Target, text: string, options?: { fork?: boolean; width?: number }): Promise<Evaluation>;
  /** For each target, an expression that gives its very value in the selected frame, if there is one. */
  expressionsFor(targets: readonly Target[]): Promise<(string | undefined)[]>;
}

export interface EvaluationRequests extends MemberRequests {
  /** In the selected frame. With `look`, whatever it changes is undone. */
  evaluate(text: string, options?: { look?: boolean; fork?: boolean; width?: number }): Promise<Evaluation>;
  /** Expressions that are looked at anew at every stop. */
  setDisplays(expressions: readonly string[]): Promise<void>;
  displays(width?: number): Promise<VariableView[]>;
  complete(textBeforeCursor: string): Promise<Completions>;
}
