// The debugger as its clients see it: commands in, plain data out. Everything here survives `structuredClone`, so a
// session can live in a worker. A request that cannot be met rejects with an Error whose message is for the user.

import type { LanguageName } from '../../source/source.ts';

export type { LanguageName };

export interface Launch {
  /** A source file or a trace, told apart by content. With none, there is only the REPL. */
  readonly path?: string;
  readonly language?: LanguageName;
  readonly args?: readonly string[];
  readonly directory?: string;
  readonly includePaths?: readonly string[];
  readonly seed?: number;
  readonly order?: 'left-to-right' | 'right-to-left';
  readonly historyMegabytes?: number;
  /** Where the program's input comes from: `provideInput`, or the process's own standard input. */
  readonly input?: 'client' | 'process';
}

/** Lines and columns count from 1, columns in code points; the end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export type Motion = 'step' | 'next' | 'stepi' | 'finish' | 'continue';

export type StopReason =
  | 'entry'
  | 'step'
  | 'breakpoint'
  | 'watch'
  | 'error'
  | 'deadlock'
  | 'pause'
  | 'ended'
  | 'syntax-error'
  | 'history-start'
  | 'history-end'
  | 'goto';

export interface Status {
  readonly state: 'running' | 'stopped' | 'ended';
  readonly reason: StopReason;
  /** Why it stopped, without the place: `breakpoint 1, hit 2`, `error: divide by zero`. A deadlock's has many lines. */
  readonly message: string;
  /** The current expression of the selected frame. */
  readonly place: Place | undefined;
  /** That expression's value, once it is known. */
  readonly value: string | undefined;
  readonly breakpoint: number | undefined;
  /** The thread that stopped. */
  readonly thread: { readonly id: number; readonly name: string };
  readonly selection: Selection;
  readonly tick: number;
  /** The furthest tick that history knows. */
  readonly lastTick: number;
  readonly exitStatus: number | undefined;
  readonly waitsForInput: boolean;
  readonly program: string | undefined;
  readonly language: LanguageName;
  readonly isTrace: boolean;
  /** Grows whenever any view may have changed. */
  readonly version: number;
}

/** Whose stack the views and the REPL show, and which frame of it, 0 being the newest. */
export interface Selection {
  readonly kind: 'thread' | 'continuation';
  /** A thread's id, or a number from `continuations`. */
  readonly id: number;
  readonly frame: number;
}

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

/** `file` and `line` say where it ended up. */
export interface Breakpoint extends BreakpointSpec {
  readonly id: number;
  readonly enabled: boolean;
  readonly hitCount: number;
  /** Its line is gone, and it cannot be hit. */
  readonly stale: boolean;
  /** What the user should know: that it moved, or that its file is not loaded yet. */
  readonly note: string | undefined;
}

export interface ValueView {
  /** One line in the program's own syntax. */
  readonly text: string;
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

export interface Evaluation extends ValueView {
  /** `incomplete` needs another line. `would-fork` changed the past and was undone: repeat it with `fork` to keep it. */
  readonly outcome: 'value' | 'void' | 'error' | 'incomplete' | 'would-fork';
  /** What it printed. */
  readonly output: string;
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
}

export interface ThreadView {
  /** Negative for a pool job, which cannot be selected. */
  readonly id: number;
  readonly name: string;
  readonly kind: 'thread' | 'promise' | 'job';
  /** `running`, `ready`, `blocked`, `sleeping`, `joining`, `done`, `failed`… */
  readonly state: string;
  readonly place: Place | undefined;
  /** `holds lock`, `waits for lock, held by teller`, or a job's output. */
  readonly detail: string;
}

export interface SignalView {
  readonly id: number;
  readonly name: string;
  readonly kind: 'signal' | 'computed' | 'effect';
  readonly value: string;
  readonly state: 'clean' | 'stale' | 'running' | 'disposed';
  readonly runs: number;
  /** The ids of the nodes that it read. */
  readonly sources: readonly number[];
  readonly place: Place | undefined;
}

export interface ContinuationView {
  /** 0 is the current continuation; the others count from 1 in the order of their capture. */
  readonly id: number;
  readonly kind: 'current' | 'continuation' | 'generator';
  readonly name: string;
  readonly place: Place | undefined;
  /** For each of its newest frames, the statement with a hole where the value goes. */
  readonly frames: readonly { readonly name: string; readonly text: string; readonly place: Place }[];
  /** The `finally` and `with` clean-ups that leaving it would run. */
  readonly cleanUps: readonly Place[];
}

export interface MemoryBlockView {
  readonly address: string;
  readonly size: number;
  readonly kind: string;
  readonly allocatedAt: Place | undefined;
  readonly freedAt: Place | undefined;
  /** The first bytes. */
  readonly bytes: Uint8Array;
}

/** History from tick 0 to `lastTick`, in equal columns. */
export interface TimelineView {
  readonly lanes: readonly { readonly thread: number; readonly name: string; readonly busy: readonly boolean[] }[];
  readonly marks: readonly { readonly column: number; readonly kind: 'stop' | 'output' | 'error' }[];
  readonly column: number;
  readonly lastTick: number;
}

export interface OutputPiece {
  /** `log` is the debugger's own: what breakpoints log, and notices. */
  readonly stream: 'stdout' | 'stderr' | 'log';
  readonly text: string;
  /** In the answer to `output`: how many characters of output came before it. */
  readonly offset?: number;
}

export interface Completions {
  /** How many characters before the cursor the candidates replace. */
  readonly replaces: number;
  readonly candidates: readonly string[];
  /** Of the built-in whose call the cursor is in. */
  readonly signature: string | undefined;
}

export type DebugEvent =
  /** The program has started or stopped, or is running and has moved on; a few a second at most. */
  | { readonly kind: 'status'; readonly status: Status }
  /** Output that happens for the first time. Running through the past again sends none. */
  | ({ readonly kind: 'output' } & OutputPiece);

/** Views may be asked for while the program runs; commands that move it reject until it has stopped. */
export interface Debugger {
  status(): Promise<Status>;
  /** Each of these resolves when the program has stopped again. */
  move(motion: Motion, direction?: 'forward' | 'backward'): Promise<Status>;
  /** Continues from the entry, where a breakpoint on the first statement counts too. */
  begin(): Promise<Status>;
  runTo(file: string | undefined, line: number): Promise<Status>;
  goTo(tick: number | 'start' | 'end'): Promise<Status>;
  /** Goes back to the assignment that gave a variable or signal its value. */
  lastChange(name: string): Promise<Status>;
  /** Reads the files again. Breakpoints follow their lines. */
  restart(): Promise<Status>;
  /** Stops a run, or cancels an evaluation. */
  pause(): Promise<void>;
  select(selection: Partial<Selection>): Promise<Status>;

  setBreakpoint(spec: BreakpointSpec): Promise<Breakpoint>;
  /** An empty string or 0 removes a condition, log message or hit count. */
  changeBreakpoint(
    id: number,
    change: Pick<BreakpointSpec, 'condition' | 'hits' | 'log' | 'enabled'>,
  ): Promise<Breakpoint>;
  deleteBreakpoint(id: number): Promise<void>;
  breakpoints(): Promise<Breakpoint[]>;
  setCatch(mode: CatchMode): Promise<void>;

  /** In the selected frame. With `look`, whatever it changes is undone. */
  evaluate(text: string, options?: { look?: boolean; fork?: boolean; width?: number }): Promise<Evaluation>;
  /** Expressions that are looked at anew at every stop. */
  setDisplays(expressions: readonly string[]): Promise<void>;
  displays(width?: number): Promise<VariableView[]>;
  complete(textBeforeCursor: string): Promise<Completions>;
  /** Empty text ends the input. */
  provideInput(text: string): Promise<void>;

  /** The program's files, the main one first. */
  files(): Promise<string[]>;
  source(file: string): Promise<SourceView>;
  /** The files that are no longer on disk as they were read. */
  changedFiles(): Promise<string[]>;
  definitions(): Promise<Definition[]>;
  /** The top-level forms at and around a place, with the one that best matches it lit. */
  sexp(place: Place, options: { width: number; expanded?: boolean; context?: number }): Promise<SexpView>;
  /** How often a statement of each line has run up to this moment; it replays the run. */
  lineCounts(file: string): Promise<Record<number, number>>;

  stack(options?: { library?: boolean; most?: number }): Promise<StackRow[]>;
  scopes(options?: { width?: number; hidden?: boolean }): Promise<ScopeView[]>;
  members(handle: number, start: number, count: number, width?: number): Promise<VariableView[]>;
  /** How many members a value has. A circular list counts as a very long one. */
  memberCount(handle: number): Promise<number>;
  /** The newest output up to this moment. */
  output(mostLines: number): Promise<OutputPiece[]>;
  threads(): Promise<ThreadView[]>;
  signals(): Promise<SignalView[]>;
  /** The chain from a `set` to this node's last run, a step a line. The node is given by name or id. */
  why(node: string | number): Promise<string[]>;
  continuations(): Promise<ContinuationView[]>;
  memory(): Promise<MemoryBlockView[]>;
  timeline(columns: number): Promise<TimelineView>;

  saveTrace(path: string): Promise<void>;
  close(): Promise<void>;
}

export type Listener = (event: DebugEvent) => void;

/** A method `Circle->area` also answers to `area` and `Circle.area`. */
export function answersTo(title: string, wanted: string): boolean {
  const [, owner, member] = /^(\w+)->(.+)$/.exec(title) ?? [];
  return title === wanted || (owner !== undefined && (member === wanted || `${owner}.${member}` === wanted));
}
