// Expressions that the user types.

import type { ValueView, VariableView } from './stack.ts';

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

export interface EvaluationRequests {
  /** In the selected frame. With `look`, whatever it changes is undone. */
  evaluate(text: string, options?: { look?: boolean; fork?: boolean; width?: number }): Promise<Evaluation>;
  /** Expressions that are looked at anew at every stop. */
  setDisplays(expressions: readonly string[]): Promise<void>;
  displays(width?: number): Promise<VariableView[]>;
  complete(textBeforeCursor: string): Promise<Completions>;
}
