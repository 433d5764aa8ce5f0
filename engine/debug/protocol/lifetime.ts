// Opening and closing a session, its status and events, and the program's input and output.

import type { OutputPiece, Selection } from '../../history/plain-data.ts';
import type { LanguageName } from '../../source/source.ts';
import type { Place } from './place.ts';

export type { OutputPiece, Selection };

export interface Launch {
  /** A source file or a trace, told apart by content. With none, there is only the REPL. */
  readonly path?: string;
  readonly language?: LanguageName;
  readonly args?: readonly string[];
  readonly directory?: string;
  /** Changes to the process's environment, as the program sees it. Null removes a variable. */
  readonly environment?: Readonly<Record<string, string | null>>;
  readonly includePaths?: readonly string[];
  readonly seed?: number;
  readonly order?: 'left-to-right' | 'right-to-left';
  readonly historyMegabytes?: number;
  /** A string is shown up to so many characters, where other values are cut shorter. */
  readonly stringWidth?: number;
  /** Where the program's input comes from: `provideInput`, or the process's own standard input. */
  readonly input?: 'client' | 'process';
}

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
  /** The selected thread's name, if it is another than the one that stopped. */
  readonly viewedThread?: string;
  readonly tick: number;
  /** The furthest tick that history knows. */
  readonly lastTick: number;
  readonly exitStatus: number | undefined;
  readonly waitsForInput: boolean;
  readonly program: string | undefined;
  readonly language: LanguageName;
  readonly isTrace: boolean;
  /** Grows with each restart. */
  readonly runNumber: number;
  /** Grows whenever any view may have changed. */
  readonly version: number;
}

export type DebugEvent =
  /** The program has started or stopped, or is running and has moved on; a few a second at most. */
  | { readonly kind: 'status'; readonly status: Status }
  /** Output that happens for the first time. Running through the past again sends none. */
  | ({ readonly kind: 'output' } & OutputPiece);

export type Listener = (event: DebugEvent) => void;

export interface LifetimeRequests {
  status(): Promise<Status>;
  /** Reads the files again. Breakpoints follow their lines. */
  restart(): Promise<Status>;
  /** Restarts, and runs to the stop that corresponds to this one: the same visit to the same line. */
  rerun(): Promise<Status>;
  /** Stops a run, or cancels an evaluation. */
  pause(): Promise<void>;
  /** Empty text ends the input. */
  provideInput(text: string): Promise<void>;
  /** The newest output up to this moment. */
  output(mostLines: number): Promise<OutputPiece[]>;
  close(): Promise<void>;
}
