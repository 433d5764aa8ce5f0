// The package's programming interface: run a program, compile one, or debug one. docs/api.md describes it.

import type { Debugger, Launch, Listener } from '../../engine/debug/protocol/index.ts';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine, loadLanguages, parseProgram } from '../../engine/languages/program.ts';
import { coresFor, DEFAULT_OPTIONS } from '../../engine/machine/options.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { formatDiagnostic } from '../../engine/source/diagnostic.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import type { LanguageName, Source } from '../../engine/source/source.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { listForms } from './listing.ts';

export { type CommandResult, runCommand } from '../../engine/debug/commands/index.ts';
export type * from '../../engine/debug/protocol/index.ts';

export interface SourceOptions {
  /** The file name that messages show, and that relative includes start from. */
  readonly name?: string;
  /** By default the one that the name's extension says, else Eval. */
  readonly language?: LanguageName;
}

export interface RunOptions
  extends SourceOptions,
    Pick<Launch, 'args' | 'directory' | 'includePaths' | 'seed' | 'order'> {
  /** The program's whole standard input; by default it is empty. */
  readonly input?: string | Uint8Array;
  /** Ends the run early. */
  readonly signal?: AbortSignal;
}

export interface RunResult {
  readonly reason: 'finished' | 'exit' | 'error' | 'deadlock' | 'syntax-error' | 'aborted';
  /** What `evaltui run` exits with; 1 if the run was aborted. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface CompileOptions extends SourceOptions {
  /** Whether macros are expanded. */
  readonly expand?: boolean;
  /** In columns; 80 by default. */
  readonly width?: number;
}

/** A program does not parse, or a macro in it fails. Lines and columns count from 1. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}

/** Runs a program in this thread, giving the event loop its turns. A program's failure is a result, not a rejection. */
export async function run(program: string | Uint8Array, options: RunOptions = {}): Promise<RunResult> {
  const { args = [], directory, includePaths = [], seed, order = DEFAULT_OPTIONS.order, input = '', signal } = options;
  const output = { stdout: '', stderr: '' };
  const unread = [Uint8Array.from(Buffer.from(input))];
  const host = new LiveHost({
    directory,
    input: async () => unread.pop() ?? new Uint8Array(),
    write(stream, text) {
      output[stream] += text;
    },
  });
  try {
    const source = sourceOf(program, options);
    const settings = { args: [source.name, ...args], includePaths, seed, order, cores: coresFor(seed) };
    const machine = await createMachine(source, host, settings);
    const { reason = 'aborted', status = 1 } = (await runToEnd(machine, signal)) ?? {};
    return { reason, status, ...output };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { reason: 'syntax-error', status: 1, stdout: '', stderr: formatDiagnostic(error.message, error.span) };
  } finally {
    host.close();
    await host.closed();
  }
}

/** The indented s-expressions that a program compiles to. Rejects with `CompileError`. */
export async function compile(program: string | Uint8Array, options: CompileOptions = {}): Promise<string> {
  try {
    const source = sourceOf(program, options);
    const languages = await loadLanguages(source.language);
    return listForms(languages, parseProgram(languages[0], source), options);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const { source, start } = error.span;
    const { line, column } = source.positionAt(start);
    throw new CompileError(error.message, source.name, line, column);
  }
}

/** Opens a session in a worker thread, stopped before the first statement. Close it, or the process stays alive. */
export function debug(launch: Launch, listener?: Listener): Promise<Debugger> {
  return openWorkerSession(launch, listener);
}

function sourceOf(program: string | Uint8Array, { name = '<program>', language }: SourceOptions): Source {
  return decodeSource(Buffer.from(program), name, language ?? languageOfPath(name) ?? 'eval');
}
