// The program's text, and what it compiles to.

import type { Lexicon } from '../../source/notation.ts';
import type { LanguageName } from '../../source/source.ts';
import type { Place } from './place.ts';

export type { Lexicon };

export interface LanguageView {
  readonly name: LanguageName;
  readonly lexicon: Lexicon;
  /** Whether `memory` has anything to list. */
  readonly hasMemory: boolean;
  readonly hasSignals: boolean;
}

export interface SourceView {
  readonly file: string;
  readonly text: string;
  readonly language: LanguageName;
}

export interface Definition {
  readonly name: string;
  readonly place: Place;
  readonly isFunction: boolean;
}

/** Indented s-expressions. Rows and columns count from 0, columns in UTF-16 units; the end is exclusive. */
export interface SexpView {
  readonly lines: readonly string[];
  readonly lit?: { readonly row: number; readonly column: number; readonly endRow: number; readonly endColumn: number };
  /** If the lines are only a part of a top-level form: the definitions around that part, outermost first. */
  readonly within?: readonly string[];
}

export interface SexpOptions {
  readonly width: number;
  /** Fits the view to a pane: deep code is shown from its own margin, and what is too deep even so is cut short. */
  readonly height?: number;
  /** With a `height`: nothing is cut short, and sends and classes are written out. */
  readonly unfolded?: boolean;
  readonly expanded?: boolean;
  /** How many top-level forms to show on either side. */
  readonly context?: number;
}

export interface SourceRequests {
  /** The program's language, then those whose code it can load. */
  languages(): Promise<LanguageView[]>;
  /** The program's files, the main one first. */
  files(): Promise<string[]>;
  /** Also of a file that has not been loaded. */
  source(file: string): Promise<SourceView>;
  /** The files that are no longer on disk as they were read. */
  changedFiles(): Promise<string[]>;
  definitions(): Promise<Definition[]>;
  /** The top-level forms at and around a place, with the one that best matches it lit. */
  sexp(place: Place, options: SexpOptions): Promise<SexpView>;
  /** What REPL entries compile to, with the last one lit. One that does not parse is left out. */
  sexpOfEntries(entries: readonly string[], options: SexpOptions): Promise<SexpView>;
}
