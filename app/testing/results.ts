// What passes between `evaltui test` and the process that runs one file, as plain data.

import type { Settings } from '../cli/settings.ts';

export interface Task {
  readonly file: string;
  readonly settings: Settings;
  /** Where to record the run. */
  readonly trace?: string;
  readonly countsLines: boolean;
}

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Failure {
  /** All but an assertion end the file's run, or one of its threads. */
  readonly kind: 'assertion' | 'error' | 'syntax' | 'deadlock' | 'exit' | 'timeout' | 'crash';
  readonly name?: string;
  readonly message: string;
  readonly place?: Place;
  /** The source line, with a caret under the place. */
  readonly excerpt?: string;
  readonly expected?: string;
  readonly actual?: string;
  /** Of an error that the tested code raised. */
  readonly raisedAt?: Place;
  /** The calls that led there, newest first. */
  readonly callers?: readonly string[];
}

/** An assertion that passed or was skipped. */
export interface Case {
  readonly name?: string;
  readonly isSkipped: boolean;
}

export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

/** By absolute path, then by line, how often it ran. */
export type Coverage = Record<string, Record<number, number>>;

export type Order =
  { readonly kind: 'run'; readonly task: Task } | { readonly kind: 'time-up'; readonly after: string };

/** A failure is sent at once, so that a crash after it does not lose it. */
export type News =
  | { readonly kind: 'failure'; readonly failure: Failure }
  | { readonly kind: 'loaded'; readonly path: string }
  | { readonly kind: 'needs-deep-stack' }
  | { readonly kind: 'end'; readonly tally: Tally; readonly cases: Case[]; readonly coverage?: Coverage };

export interface FileResult {
  readonly file: string;
  readonly tally: Tally;
  /** These two are cut at a limit; the tally is not. */
  readonly failures: readonly Failure[];
  readonly cases: readonly Case[];
  /** The end of what it printed. */
  readonly output: string;
  readonly seconds: number;
  /** The absolute paths of the sources that it included or imported. */
  readonly loaded: readonly string[];
  readonly coverage?: Coverage;
  /** Only if it failed. */
  readonly trace?: string;
}

export const hasFailed = ({ failures }: FileResult): boolean => failures.length > 0;

export function describePlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}
