// Questions about a whole run. An answer is numbered rows, and each row is a moment.

import type { Status } from './lifetime.ts';
import type { Place } from './place.ts';

/** Expressions are looked at in each row's own frame. */
export interface RowRules {
  readonly condition?: string;
  readonly show?: readonly string[];
}

/** A place, an expression and `callees` are taken in the selected frame. */
export type Question =
  | ({ readonly kind: 'calls'; readonly function: string } & RowRules)
  | ({ readonly kind: 'visits'; readonly file?: string; readonly line: number } & RowRules)
  | ({ readonly kind: 'changes'; readonly place: string } & RowRules)
  | { readonly kind: 'origin'; readonly expression: string }
  | { readonly kind: 'printed'; readonly text?: string }
  | { readonly kind: 'errors' }
  | { readonly kind: 'races' }
  | { readonly kind: 'callees' }
  /** The calls whose frames the selected one has replaced, by tail calls. */
  | { readonly kind: 'dropped' };

export interface AnswerRow {
  /** From 1; what `pick` takes. */
  readonly number: number;
  readonly tick: number;
  readonly file: string;
  readonly line: number;
  readonly place: Place | undefined;
  /** Its name. */
  readonly thread: string;
  readonly text: string;
  /** The first `show`, or the new value of a change, if that is a real number. */
  readonly plotted: number | undefined;
  /** While the search goes on: its text is not complete yet. */
  readonly isOpen: boolean;
}

/** Some rows of the latest answer. */
export interface Answer {
  /** Grows with each question. */
  readonly id: number;
  readonly question: Question;
  /** Until it is `complete`, only the rows that have been found are counted. */
  readonly state: 'searching' | 'complete' | 'cancelled';
  /** How much of the run has been searched, from 0 to 1. */
  readonly progress: number;
  readonly total: number;
  /** `2 calls` */
  readonly summary: string;
  readonly rows: readonly AnswerRow[];
}

/** A bookmark. */
export interface Mark {
  readonly name: string;
  readonly note: string;
  readonly tick: number;
}

/**
 * A question replays the run, and so does fetching rows that are not at hand. Meanwhile `status` stays as it was,
 * `pause` cancels, `answer` gives the first rows, and requests that depend on the moment wait.
 */
export interface QuestionRequests {
  /** Resolves with the first hundred rows and the whole count. */
  ask(question: Question): Promise<Answer>;
  /** The latest answer's first rows as far as they have been found, at once. None once the run has changed. */
  answer(): Promise<Answer | undefined>;
  /** Rows of the latest answer from number `first` on, a hundred at most; by default those after the last ones given. */
  rows(first?: number): Promise<Answer>;
  /** How many of its rows lie in each of the Timeline's columns. */
  rowsByColumn(columns: number): Promise<number[]>;
  pick(row: number): Promise<Status>;
  /** Goes to the statement that wrote the output at this `offset`, as `output` gives it. */
  goToOutput(offset: number): Promise<Status>;
}

export interface MarkRequests {
  /** Names the present moment. A name that is in use moves here. */
  setMark(name: string, note?: string): Promise<Mark>;
  marks(): Promise<Mark[]>;
  goToMark(name: string): Promise<Status>;
  /** Returns to the moment and selection before the last motion or jump. */
  undo(): Promise<Status>;
  redo(): Promise<Status>;
}
