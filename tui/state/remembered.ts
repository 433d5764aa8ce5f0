// What the screen remembers between runs, under XDG_STATE_HOME: a file for each program, and the REPL's history.

import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Breakpoint, BreakpointSpec } from '../../engine/debug/protocol/index.ts';
import { PLATFORM } from '../../engine/host/platform.ts';
import { DEFAULT_ARRANGEMENT, isSavedArrangement, type SavedArrangement } from '../layout/arrangement.ts';
import { type Format, StateFile } from './state-file.ts';

export interface ProgramState {
  readonly breakpoints: readonly BreakpointSpec[];
  readonly displays: readonly string[];
  readonly layout: SavedArrangement;
}

const MOST_HISTORY = 500;

const SPEC_TYPES: Readonly<Record<keyof BreakpointSpec, string>> = {
  file: 'string',
  line: 'number',
  column: 'number',
  function: 'string',
  watch: 'string',
  condition: 'string',
  hits: 'number',
  log: 'string',
  enabled: 'boolean',
  lineText: 'string',
};

const isStrings = (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === 'string');
const isSpec = (value: object) =>
  Object.entries(value).every(([key, field]) => typeof field === SPEC_TYPES[key as keyof BreakpointSpec]);

const PROGRAM: Format<ProgramState> = {
  name: 'evaltui-program-state',
  version: 2,
  empty: { breakpoints: [], displays: [], layout: DEFAULT_ARRANGEMENT },
  accepts: ({ breakpoints, displays, layout }) =>
    Array.isArray(breakpoints) && breakpoints.every(isSpec) && isStrings(displays) && isSavedArrangement(layout),
};

const HISTORY: Format<{ readonly entries: readonly string[] }> = {
  name: 'evaltui-repl-history',
  version: 1,
  empty: { entries: [] },
  accepts: ({ entries }) => isStrings(entries),
};

/** The part of a breakpoint that is worth keeping, in a form that does not depend on the working directory. */
export function specOf(breakpoint: Breakpoint): BreakpointSpec {
  const { file, line, column, lineText, watch, condition, hits, log, enabled } = breakpoint;
  const rules = { condition, hits, log, enabled };
  if (watch) return { watch, ...rules };
  if (breakpoint.function) return { function: breakpoint.function, ...rules };
  return { file: file && resolve(file), line, column, lineText, ...rules };
}

const fingerprint = (value: unknown) => JSON.stringify(value);

/** Applies to `theirs` what was added and removed on the way from `base` to `ours`. */
function merge<T>(theirs: readonly T[], base: readonly T[], ours: readonly T[]): T[] {
  const known = new Set([...base, ...ours].map(fingerprint));
  return [...ours, ...theirs.filter((item) => !known.has(fingerprint(item)))];
}

export class Remembered {
  /** The program's state as this debugger last read or wrote it. */
  program: ProgramState;
  readonly history: string[];
  /** What went wrong and has not been told to the user yet. */
  readonly warnings: string[] = [];
  private readonly programFile: StateFile<ProgramState> | undefined;
  private readonly historyFile;

  constructor(programPath: string | undefined) {
    const warn = (message: string) => this.warnings.push(message);
    const directory = join(PLATFORM.stateFolder(process.env, homedir()), 'evaltui');
    if (programPath !== undefined) {
      const hash = createHash('sha256').update(resolve(programPath)).digest('hex').slice(0, 16);
      const name = `${basename(programPath).slice(0, 60)}-${hash}.json`;
      this.programFile = new StateFile(join(directory, 'programs', name), PROGRAM, warn);
    }
    this.historyFile = new StateFile(join(directory, 'history.json'), HISTORY, warn);
    this.program = this.programFile?.read() ?? PROGRAM.empty;
    this.history = [...this.historyFile.read().entries];
  }

  get hasProgram(): boolean {
    return this.programFile !== undefined;
  }

  save(change: Partial<ProgramState>): void {
    const base = this.program;
    const ours = { ...base, ...change };
    if (fingerprint(ours) === fingerprint(base)) return;
    this.program = ours;
    this.programFile?.update((theirs) => ({
      breakpoints: merge(theirs.breakpoints, base.breakpoints, ours.breakpoints),
      displays: merge(theirs.displays, base.displays, ours.displays),
      layout: ours.layout,
    }));
  }

  addToHistory(entry: string): void {
    if (this.history.at(-1) === entry) return;
    this.history.push(entry);
    this.historyFile.update(({ entries }) => ({ entries: [...entries, entry].slice(-MOST_HISTORY) }));
  }
}
