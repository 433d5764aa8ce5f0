// Runs test files, each in a process of its own, so that none can crash, block or change another.

import type { ChildProcess } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { clock } from '../../engine/host/clock.ts';
import { nodeModule } from '../../engine/host/node-modules.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import { deepStackFlag } from '../cli/relaunch.ts';
import type { Failure, FileResult, News, Order, Task } from './results.ts';

const CHILD_COMMAND = 'test-file';
/** In milliseconds: how long a process that has been told to stop may take, and how long its pipes may outlast it. */
const GRACE = 3000;
const PIPE_GRACE = 200;

export class TestProcesses {
  private readonly running = new Set<ChildProcess>();
  private isStopped = false;

  constructor(
    private readonly most: number,
    private readonly timeLimit: number,
  ) {}

  /** `finished` hears of the files in their order. After `stop`, only of those that had ended. */
  async runAll(tasks: readonly Task[], finished: (result: FileResult) => void): Promise<FileResult[]> {
    const results: (FileResult | undefined)[] = [];
    let started = 0;
    let reported = 0;
    const work = async (): Promise<void> => {
      while (started < tasks.length && !this.isStopped) {
        const index = started++;
        const result = await this.run(tasks[index], []);
        if (!this.isStopped) results[index] = result;
        for (let next = results[reported]; next !== undefined; next = results[++reported]) finished(next);
      }
    };
    try {
      await Promise.all(Array.from({ length: Math.min(this.most, tasks.length) }, work));
    } catch (error) {
      this.stop();
      throw error;
    }
    for (const result of results.slice(reported)) if (result !== undefined) finished(result);
    return results.filter((result) => result !== undefined);
  }

  stop(): void {
    this.isStopped = true;
    for (const child of this.running) this.interrupt(child, 'an interruption');
  }

  private interrupt(child: ChildProcess, after: string): void {
    order(child, { kind: 'time-up', after });
    const timer = setTimeout(() => child.kill('SIGKILL'), GRACE);
    child.on('exit', () => clearTimeout(timer));
  }

  private async run(task: Task, flags: readonly string[]): Promise<FileResult> {
    const start = clock();
    const child = nodeModule('child_process').fork(process.argv[1], [CHILD_COMMAND], {
      execArgv: [...process.execArgv, ...flags],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    const news: News[] = [];
    const output = tailOf(child);
    const limit = `${this.timeLimit} s`;
    let isLate = false;
    const timeUp = (): void => {
      isLate = true;
      this.interrupt(child, limit);
    };
    const timer = this.timeLimit > 0 ? setTimeout(timeUp, this.timeLimit * 1000) : undefined;
    child.on('message', (piece: News) => news.push(piece));
    order(child, { kind: 'run', task });
    this.running.add(child);
    const ending = await endOf(child);
    this.running.delete(child);
    clearTimeout(timer);
    if (news.some(({ kind }) => kind === 'needs-deep-stack')) return this.run(task, [deepStackFlag()]);

    const failures = news.flatMap((piece) => (piece.kind === 'failure' ? [piece.failure] : []));
    const end = news.find((piece) => piece.kind === 'end');
    const lost: Failure = isLate
      ? { kind: 'timeout', message: `it was still running after ${limit}, and had to be killed` }
      : { kind: 'crash', message: `its process ${ending}` };
    if (end === undefined) failures.push(lost);
    return {
      file: task.file,
      tally: end?.tally ?? { passed: 0, failed: failures.length, skipped: 0 },
      failures,
      cases: end?.cases ?? [],
      output: output(),
      seconds: (clock() - start) / 1000,
      loaded: news.flatMap((piece) => (piece.kind === 'loaded' ? [piece.path] : [])),
      coverage: end?.coverage,
      trace: keptTrace(task.trace, failures),
    };
  }
}

function order(child: ChildProcess, message: Order): void {
  // A process that has gone is noticed by its exit.
  child.send?.(message, () => undefined);
}

/** A file that passes keeps no trace, and one that does not parse has none. */
function keptTrace(trace: string | undefined, failures: readonly Failure[]): string | undefined {
  if (trace === undefined || !existsSync(trace)) return undefined;
  if (failures.length > 0) return trace;
  rmSync(trace, { force: true });
  return undefined;
}

function tailOf({ stdout, stderr }: ChildProcess): () => string {
  let text = '';
  for (const stream of [stdout, stderr]) {
    stream?.setEncoding('utf8').on('data', (piece: string) => {
      text += piece;
      if (text.length > LIMITS.testOutput * 2) text = text.slice(-LIMITS.testOutput - 1);
    });
  }
  return () => (text.length > LIMITS.testOutput ? `…${text.slice(-LIMITS.testOutput)}` : text);
}

/** How it ended, in words. A command that the test left in the background may hold the pipes open for ever. */
function endOf(child: ChildProcess): Promise<string> {
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(`could not be started: ${error.message}`));
    child.on('exit', () => {
      const letGo = (): void => {
        for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      };
      setTimeout(letGo, PIPE_GRACE).unref();
    });
    child.on('close', (status, signal) => resolve(signal ? `was ended by ${signal}` : `ended with status ${status}`));
  });
}
