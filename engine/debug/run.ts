// One run of a program under the debugger, from its start to a restart: the machine, its history, and what is selected.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Form } from '../compiler/form.ts';
import { DEFAULT_MEGABYTES, type Edit, History, type Route } from '../history/history.ts';
import { Journal } from '../history/journal.ts';
import { decodeTrace, looksLikeTrace, type Trace } from '../history/trace/format.ts';
import type { Host } from '../host/host.ts';
import { failureOf } from '../host/system-errors.ts';
import { loadLanguages, parseProgram } from '../languages/program.ts';
import type { Registers } from '../machine/control/dynamic.ts';
import { type Activation, activationsOf } from '../machine/control/stack.ts';
import { Machine } from '../machine/machine.ts';
import type { RunOptions } from '../machine/options.ts';
import type { Thread } from '../machine/threads/thread.ts';
import { decodeSource } from '../source/decode.ts';
import { languageOfPath } from '../source/languages.ts';
import { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import type { Value } from '../values/value.ts';
import { Entry, languageFor } from './evaluation/entry.ts';
import { type Attempt, Evaluator } from './evaluation/evaluation.ts';
import { type Destination, follow } from './evaluation/routes.ts';
import { Execution } from './motion/execution.ts';
import type { Launch, OutputPiece, Selection } from './protocol/index.ts';
import { Sources } from './sources.ts';
import { continuationViews } from './views/continuations.ts';

export interface RunHooks {
  /** The real world, for a program that is not a trace. */
  openHost(): Host;
  output(piece: OutputPiece): void;
  sourceAdded(): void;
  progress(): void;
}

interface Program {
  readonly source: Source | undefined;
  readonly trace: Trace | undefined;
  readonly error: SourceError | undefined;
}

export class Run {
  readonly history: History;
  readonly execution: Execution;
  readonly evaluator: Evaluator;
  selection: Selection = { kind: 'thread', id: 1, frame: 0 };
  /** Whether frame numbers count library frames. */
  showsLibrary = false;

  private constructor(
    readonly machine: Machine,
    journal: Journal,
    readonly sources: Sources,
    readonly trace: Trace | undefined,
    readonly syntaxError: SourceError | undefined,
    launch: Launch,
    private readonly hooks: RunHooks,
  ) {
    journal.attach(machine);
    const budget = (launch.historyMegabytes ?? DEFAULT_MEGABYTES) * 2 ** 20;
    this.history = new History(machine, journal, [...(trace?.edits ?? [])], budget);
    this.evaluator = new Evaluator(machine, this.history, sources.main !== undefined);
    this.execution = new Execution(machine, this.history, trace?.ending, {
      redo: (edit) => this.redo(edit),
      loaded: (source) => sources.add(source) && hooks.sourceAdded(),
      progress: () => hooks.progress(),
    });
  }

  static async open(launch: Launch, hooks: RunHooks): Promise<Run> {
    const directory = launch.directory ?? process.cwd();
    const { source, trace, ...read } = readProgram(launch, directory);
    const languages = await loadLanguages(source?.language ?? launch.language ?? 'eval');
    const journal = trace ? new Journal(undefined, trace.log, traceOutput(hooks)) : new Journal(hooks.openHost());
    const machine = new Machine(journal, languages, { ...(trace?.options ?? optionsOf(launch)), debugs: true });
    let { error } = read;
    let forms: Form[] = [];
    try {
      if (source !== undefined && error === undefined) forms = parseProgram(languages[0], source);
    } catch (thrown) {
      if (!(thrown instanceof SourceError)) throw thrown;
      error = thrown;
    }
    machine.load(forms);
    // The port is made on first use, which would make a REPL entry that only prints look like a change.
    machine.callIsolated(machine.builtin('scheme', 'current-output-port'), []);
    return new Run(machine, journal, new Sources(machine, directory, source, forms), trace, error, launch, hooks);
  }

  /** The selected thread, or the running one while a continuation is selected. */
  get currentThread(): Thread {
    return (this.selection.kind === 'thread' && this.threadWithId(this.selection.id)) || this.machine.thread;
  }

  threadWithId(id: number): Thread | undefined {
    const { threads, running, main } = this.machine.state;
    if (running.id === id) return running;
    return main.id === id ? main : [...threads].find((thread) => thread.id === id);
  }

  registersOf({ kind, id }: Selection): Registers | undefined {
    if (kind === 'thread') return this.threadWithId(id);
    return continuationViews(this.machine, this.currentThread).find(({ view }) => view.id === id)?.registers;
  }

  activationAt(selection: Selection): Activation | undefined {
    const registers = this.registersOf(selection);
    let index = 0;
    for (const activation of registers ? activationsOf(registers, this.showsLibrary) : []) {
      if (index++ === selection.frame) return activation;
    }
    return undefined;
  }

  get activation(): Activation | undefined {
    return this.activationAt(this.selection);
  }

  /** The running thread's newest call of the user's, whatever is selected. */
  get newestActivation(): Activation | undefined {
    const [newest] = activationsOf(this.machine.thread);
    return newest;
  }

  /** Compiles a REPL entry in the selected call. With a route, it stores its value there. Throws `SourceError`. */
  compile(text: string, selection: Selection = this.selection, route?: Route): Entry {
    const store = route && { route, set: this.follow(route, selection)?.set };
    const name = `<repl ${this.history.editsDone + 1}>`;
    const entry = new Entry(this.machine, this.activationAt(selection), text, name, [], store);
    this.sources.addUnlisted(entry.source);
    return entry;
  }

  follow(route: Route, selection: Selection = this.selection): Destination | undefined {
    const activation = this.activationAt(selection);
    const language = languageFor(this.machine, activation);
    return follow(this.machine, activation, language, route, (text) => this.valueOf(text, selection));
  }

  /** Only looks; undefined if the text has an error. */
  valueOf(text: string, selection: Selection = this.selection): Value | undefined {
    const activation = this.activationAt(selection);
    try {
      const { result } = this.evaluator.look(new Entry(this.machine, activation, text, '<look>'), activation);
      return result.kind === 'value' ? result.value : undefined;
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }

  /** Evaluates an entry for good. One that changes the program becomes part of history; in the past, only if `forks`. */
  async perform(entry: Entry, forks: boolean, onFork: () => void): Promise<Attempt | 'would-fork'> {
    const { execution, evaluator, history, activation, selection } = this;
    const isFixed = execution.isInPast || history.editsDone < history.edits.length || this.hasRecordedFuture;
    let attempt = await evaluator.run(entry, activation, !isFixed);
    if (attempt.effect === 'blocked' && isFixed) {
      if (!forks) return 'would-fork';
      execution.dropFuture();
      onFork();
      attempt = await evaluator.run(entry, activation, true);
    }
    if (attempt.effect !== 'changed') return attempt;
    // Frame numbers that count library frames would not survive a change of the library.
    const frames = [...activationsOf(this.registersOf(selection) ?? this.machine.thread)];
    const frame = Math.max(
      0,
      frames.findIndex((each) => activation?.includes(each[0])),
    );
    history.addEdit({
      moment: execution.moment,
      selection: { ...selection, frame },
      text: entry.source.text,
      route: entry.store?.route,
    });
    return attempt;
  }

  private get hasRecordedFuture(): boolean {
    return this.trace !== undefined && !this.execution.hasForked && this.machine.state.outcome === undefined;
  }

  /** Adds the debugger's own words to the output. */
  log(text: string, isNew: boolean = true): void {
    this.history.transcript.add('log', text);
    if (isNew) this.hooks.output({ stream: 'log', text });
  }

  private async redo({ selection, text, route }: Edit): Promise<void> {
    const { showsLibrary } = this;
    this.showsLibrary = false;
    await this.evaluator.redo(this.compile(text, selection, route), this.activationAt(selection));
    this.showsLibrary = showsLibrary;
  }
}

function traceOutput(hooks: RunHooks): Pick<Host, 'write'> {
  return { write: (stream, text) => hooks.output({ stream, text }) };
}

function optionsOf({ path, args = [], includePaths = [], seed, order = 'left-to-right' }: Launch): Partial<RunOptions> {
  const all = path === undefined ? [] : [path, ...args];
  return { args: all, includePaths, seed, order, checkMemory: true, workers: 'green' };
}

function readProgram({ path, language }: Launch, directory: string): Program {
  if (path === undefined) return { source: undefined, trace: undefined, error: undefined };
  const bytes = readBytes(path, directory);
  if (looksLikeTrace(bytes, path)) {
    const trace = decodeTrace(bytes, path);
    return { source: trace.source, trace, error: undefined };
  }
  try {
    return {
      source: decodeSource(bytes, path, language ?? languageOfPath(path) ?? 'eval'),
      trace: undefined,
      error: undefined,
    };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { source: new Source(path, error.span.source.text, error.span.source.language), trace: undefined, error };
  }
}

function readBytes(path: string, directory: string): Uint8Array {
  try {
    return readFileSync(resolve(directory, path));
  } catch (error) {
    throw new Error(`cannot read ${path}: ${failureOf(error).error}`);
  }
}
