// `evaltui test`: finds the test files, runs them, and reports.

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { programsBelow } from '../../engine/analysis/workspace.ts';
import { checkTracePath } from '../../engine/history/trace/file.ts';
import { clock } from '../../engine/host/clock.ts';
import { nodeModule } from '../../engine/host/node-modules.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { failureOf } from '../../engine/host/system-errors.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import { refuse, UsageError } from '../cli/failure.ts';
import { Interruption } from '../cli/interruption.ts';
import { coloursOutput, print } from '../cli/output.ts';
import type { Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { Changes } from '../testing/changes.ts';
import { lcovOf, linesOf, merged } from '../testing/coverage.ts';
import { testFilesIn, tracePaths } from '../testing/discovery.ts';
import { junitOf } from '../testing/junit.ts';
import { TestProcesses } from '../testing/processes.ts';
import { describeFile, describeRun, type Looks } from '../testing/report.ts';
import { type FileResult, hasFailed } from '../testing/results.ts';
import { openScreen } from './screen.ts';

/** In milliseconds, between two looks at the files. */
const WATCH_INTERVAL = 200;

export interface TestSettings extends Settings {
  readonly traces?: string;
  readonly debug?: boolean;
  readonly watch?: boolean;
  readonly coverage?: string;
  readonly junit?: string;
  readonly timeout?: number;
  readonly jobs?: number;
  readonly verbose?: boolean;
}

export async function test(given: readonly string[], settings: TestSettings): Promise<number> {
  const paths = given.length > 0 ? given : ['.'];
  const files = testFilesIn(paths);
  if (files.length === 0 && !settings.watch)
    throw new UsageError(`there are no test files (test_*, *_test or *-test) in ${paths.join(', ')}`);
  if (settings.debug && !(isTerminal(0) && isTerminal(1)))
    throw new UsageError('--debug needs a terminal; without one, use --traces DIR');
  if (
    settings.junit !== undefined &&
    settings.coverage !== undefined &&
    resolve(settings.junit) === resolve(settings.coverage)
  )
    throw new UsageError(`--junit and --coverage would both write ${settings.junit}`);
  for (const report of [settings.coverage, settings.junit]) if (report !== undefined) prepareReport(report);
  if (settings.traces !== undefined) makeFolder(settings.traces);
  if (settings.debug) return debugFirstFailure(files, settings);
  const suite = new Suite(settings);
  if (settings.watch) return watch(suite, paths);
  await suite.run(files);
  return suite.status;
}

class Suite {
  /** The latest for each file. */
  results: FileResult[] = [];
  readonly interruption = new Interruption(() => this.processes.stop());
  private readonly processes: TestProcesses;
  private readonly looks: Looks;

  constructor(private readonly settings: TestSettings) {
    const { jobs = nodeModule('os').availableParallelism(), timeout = LIMITS.testSeconds, verbose = false } = settings;
    this.processes = new TestProcesses(jobs, timeout);
    this.looks = { colour: coloursOutput(), verbose };
  }

  get status(): number {
    return this.interruption.status ?? (this.results.some(hasFailed) ? STATUS.failure : STATUS.success);
  }

  /** Of the files, those that are not `due` keep their results. */
  async run(
    files: readonly string[],
    due: readonly string[] = files,
    traceFolder = this.settings.traces,
  ): Promise<void> {
    const { settings, looks } = this;
    const start = clock();
    const traces = traceFolder === undefined ? undefined : tracePaths(files, traceFolder);
    const countsLines = settings.coverage !== undefined;
    const tasks = due.map((file) => ({ file, settings, trace: traces?.get(file), countsLines }));
    for (const { trace } of tasks) if (trace !== undefined) removeOldTrace(trace);
    const fresh = await this.processes.runAll(tasks, (result) =>
      print('stdout', describeFile(settings.traces ? result : { ...result, trace: undefined }, looks)),
    );
    const latest = new Map([...this.results, ...fresh].map((result) => [result.file, result]));
    this.results = files.flatMap((file) => latest.get(file) ?? []);
    const seconds = (clock() - start) / 1000;
    if (this.interruption.aborted) return print('stdout', `interrupted after ${fresh.length} of ${due.length} files\n`);
    print('stdout', describeRun(this.results, seconds, looks));
    if (settings.junit !== undefined) writeReport(settings.junit, junitOf(this.results, seconds));
    if (settings.coverage !== undefined) this.reportCoverage(settings.coverage);
  }

  private reportCoverage(path: string): void {
    const coverage = merged(this.results.map((result) => result.coverage ?? {}));
    const { found, hit } = linesOf(coverage);
    writeReport(path, lcovOf(coverage));
    print('stdout', `${hit} of ${found} lines ran${found > 0 ? ` (${Math.floor((100 * hit) / found)}%)` : ''}\n`);
  }
}

async function debugFirstFailure(files: readonly string[], settings: TestSettings): Promise<number> {
  const scratch = mkdtempSync(join(nodeModule('os').tmpdir(), 'evaltui-test-'));
  try {
    const suite = new Suite(settings);
    await suite.run(files, files, settings.traces ?? scratch);
    suite.interruption.end();
    const first = suite.results.find(hasFailed);
    if (first !== undefined && !suite.interruption.aborted) await openScreen(first.trace ?? first.file, [], settings);
    return suite.status;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A file runs again when it or what it loaded changes. One that fails does at any change: it may have missed a file. */
async function watch(suite: Suite, paths: readonly string[]): Promise<number> {
  const changes = new Changes();
  for (let known: string[] | undefined; !suite.interruption.aborted; await sleep(WATCH_INTERVAL)) {
    const present = paths.filter((path) => existsSync(path));
    const files = testFilesIn(present);
    const sources = [...files, ...present.flatMap((path) => [...programsBelow(path)])].map((file) => resolve(file));
    const changed = changes.among(new Set([...sources, ...suite.results.flatMap(({ loaded }) => loaded)]));
    const due = files.filter((file) => {
      const last = suite.results.find((result) => result.file === file);
      if (last === undefined || (hasFailed(last) && changed.size > 0)) return true;
      return [resolve(file), ...last.loaded].some((path) => changed.has(path));
    });
    if (due.length === 0 && known?.length === files.length) continue;
    if (known !== undefined) print('stdout', '\n');
    known = files;
    await suite.run(files, due);
    changes.meet(suite.results.flatMap(({ loaded }) => loaded));
    if (!suite.interruption.aborted) print('stdout', 'waiting for changes; Ctrl-C ends it\n');
  }
  return suite.status;
}

/** So that a wrong path is refused before the tests run, and `--junit test_a.eval` loses no program. */
function prepareReport(path: string): void {
  if (languageOfPath(path) !== undefined)
    throw new UsageError(`the report would be written to ${path}, a program's name`);
  makeFolder(dirname(path));
  writeReport(path, '', 'a');
}

function removeOldTrace(path: string): void {
  try {
    checkTracePath(path);
  } catch (error) {
    refuse(error);
  }
  writing(path, () => rmSync(path, { force: true }));
}

function makeFolder(path: string): void {
  writing(path, () => mkdirSync(path, { recursive: true }));
}

function writeReport(path: string, text: string, flag: 'w' | 'a' = 'w'): void {
  writing(path, () => writeFileSync(path, text, { flag }));
}

function writing(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${failureOf(error).error}`);
  }
}
