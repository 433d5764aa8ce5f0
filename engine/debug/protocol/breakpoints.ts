// Where the program stops: breakpoints, watches and errors.

import type { Place } from './place.ts';

export type CatchMode = 'all' | 'uncaught' | 'none';

/** A line, a function or a watched name. A name is looked up in the selected frame when the watch is set. */
export interface BreakpointSpec {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly function?: string;
  readonly watch?: string;
  readonly condition?: string;
  /** It stops from this hit on. */
  readonly hits?: number;
  /** Printed in place of stopping; `{expression}` is replaced by its value. */
  readonly log?: string;
  readonly enabled?: boolean;
  /** The text of its line when it was set. A saved breakpoint follows that text if the file has changed. */
  readonly lineText?: string;
}

export interface PlacedSpec extends BreakpointSpec {
  /** Where else it stops, when `file` names several files, or one that has several names. */
  readonly others?: readonly { readonly file: string; readonly line: number }[];
}

/** `file` and `line` say where it ended up. */
export interface Breakpoint extends PlacedSpec {
  readonly id: number;
  readonly enabled: boolean;
  readonly hitCount: number;
  /** Its line is gone, and it cannot be hit. */
  readonly stale: boolean;
  /** Nothing that is loaded so far has its file or its function. */
  readonly pending: boolean;
  /** What the user should know: that it moved, or that its file is not loaded yet. */
  readonly note: string | undefined;
}

/** A method `Circle->area` also answers to `area` and `Circle.area`. */
export function answersTo(title: string, wanted: string): boolean {
  const [, owner, member] = /^(\w+)->(.+)$/.exec(title) ?? [];
  return title === wanted || (owner !== undefined && (member === wanted || `${owner}.${member}` === wanted));
}

export interface BreakpointRequests {
  setBreakpoint(spec: BreakpointSpec): Promise<Breakpoint>;
  /** An empty string or 0 removes a condition, log message or hit count. */
  changeBreakpoint(
    id: number,
    change: Pick<BreakpointSpec, 'condition' | 'hits' | 'log' | 'enabled'>,
  ): Promise<Breakpoint>;
  deleteBreakpoint(id: number): Promise<void>;
  breakpoints(): Promise<Breakpoint[]>;
  /** Where on these lines a breakpoint with a column can stop, in order. */
  breakpointPlaces(file: string, firstLine: number, lastLine: number): Promise<Place[]>;
  setCatch(mode: CatchMode): Promise<void>;
}
