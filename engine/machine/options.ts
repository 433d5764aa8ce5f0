import type { Strategy } from './threads/schedule.ts';

/** What decides a run, besides its sources and the host's answers. A trace stores these. */
export interface RunOptions {
  /** The program's name as given, then its arguments; empty in the REPL. */
  readonly args: readonly string[];
  readonly includePaths: readonly string[];
  readonly seed: number | undefined;
  readonly order: 'left-to-right' | 'right-to-left';
  readonly checkMemory: boolean;
  readonly listLeaks: boolean;
  readonly strategy: Strategy;
  /** A pool's workers run on other cores, or are green threads of this machine, where a debugger can follow them. */
  readonly workers: 'parallel' | 'green';
  /**
   * 1 in a run that release 0.1.0 recorded, which keeps that release's meaning: a re-entered definition is a new
   * variable, a parameter takes no argument, frames have the depths that its moments name, and memory is not logged.
   */
  readonly edition: 1 | 2;
}

/** What changes only speed and looks, never what a program does. */
export interface Tuning {
  /** How often a procedure runs in the stepper before it is translated; Infinity turns the translator off. */
  readonly warmUp: number;
  /** Makes translated code unwind JavaScript's stack after so many ticks, even with no need to. */
  readonly slice: number;
  /** The most instructions in one translated function. A longer procedure is translated in pieces. */
  readonly pieceSize: number;
  /** Whether reports of errors are coloured. */
  readonly colour: boolean;
  /** Whether code is compiled for the debugger; see compiler/debug-info.ts. */
  readonly debugs: boolean;
}

/** For tasks that share nothing. With more than one core, a run is not repeatable, and cannot be recorded. */
export interface Parallelism {
  /** Infinity is as many as there are. */
  readonly cores: number;
  /** How many ticks a task must have run in silence before it is worth moving. With 0, it moves whatever that costs. */
  readonly moveAfter: number;
  /** Whether the end of the run reports where the tasks ran, and why. */
  readonly explainsTasks: boolean;
}

export type MachineOptions = RunOptions & Tuning & Parallelism;

/** For a run that nothing watches. A seed asks for a schedule that repeats. */
export const coresFor = (seed: number | undefined): number => (seed === undefined ? Infinity : 1);

export const DEFAULT_OPTIONS: MachineOptions = {
  args: [],
  includePaths: [],
  seed: undefined,
  order: 'left-to-right',
  checkMemory: false,
  listLeaks: false,
  strategy: 'fair',
  workers: 'parallel',
  edition: 2,
  warmUp: 30,
  slice: Infinity,
  pieceSize: 1000,
  colour: false,
  debugs: false,
  cores: 1,
  moveAfter: 10_000,
  explainsTasks: false,
};
