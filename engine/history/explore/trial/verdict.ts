// Whether a run has failed, and the words for that.

import type { Machine } from '../../../machine/machine.ts';
import { describeWait, namesOfThreads } from '../../../machine/threads/deadlock.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import { formatDiagnostic } from '../../../source/diagnostic.ts';
import { Sym } from '../../../values/value.ts';
import type { Site } from '../../races/naming.ts';
import type { Failure } from '../plan.ts';

const MOST_THREADS = 20;
const LAST_LINES = 5;

function lastLines(text: string): string {
  const lines = text.split('\n').filter((line) => line !== '');
  return lines
    .slice(-LAST_LINES)
    .map((line) => `  ${line}\n`)
    .join('');
}

export function failureOf(
  machine: Machine,
  output: { stdout: string; stderr: string },
  last: Site | undefined,
): Failure | undefined {
  const { outcome, threadFailures, store } = machine.state;
  if (outcome?.reason === 'deadlock') return { kind: 'deadlock', report: output.stderr };
  if (outcome?.reason === 'error' || threadFailures > 0) return { kind: 'error', report: output.stderr };
  const failedTests = Number(store.get(Sym.of('failed-tests')) ?? 0);
  if (failedTests > 0) {
    const failures = output.stdout.match(/^ {2}(FAIL|ERROR).*\n( {4}.*\n)*/gm)?.join('') ?? '';
    return {
      kind: 'test',
      report: `${machine.options.args[0] ?? 'the program'}: failed tests: ${failedTests}\n${failures}`,
    };
  }
  if (outcome === undefined || outcome.status === 0) return undefined;
  const report = formatDiagnostic(`the program exits with status ${outcome.status}`, last?.instruction.span, false);
  const said = lastLines(output.stdout) + lastLines(output.stderr);
  return { kind: 'status', report: said === '' ? report : `${report}its output ends with:\n${said}` };
}

/** The report of the first error that has ended a task or a promise among these. A pool keeps its jobs' errors. */
export function lostErrorIn(unawaited: Iterable<Thread>): Failure | undefined {
  const lost = [...unawaited].find(({ status, quiet, realm }) => status === 'failed' && quiet && realm === undefined);
  return lost && { kind: 'error', report: `${lost.failure}nothing waits for this thread, so the error goes unseen\n` };
}

export function endlessFailure(machine: Machine, how: 'spins' | 'runs' | 'waits'): Failure {
  const names = namesOfThreads(machine);
  const isBusy = ({ status }: Thread): boolean => status !== 'blocked';
  const threads = [...machine.state.threads].sort((a, b) => Number(isBusy(b)) - Number(isBusy(a)));
  const headline = {
    spins: 'never ends: every thread that can run spins, and nothing will change what it waits for',
    runs: `does not end: it still runs after ${machine.tick.toLocaleString('en-US')} ticks, under fair turns`,
    waits: 'does not end: it waits for the outside world far longer than the plain run did',
  }[how];
  const lines = threads.slice(0, MOST_THREADS).map((thread) => {
    const request = machine.state.requests.get(thread.request);
    const waits =
      request === undefined
        ? describeWait(names, thread)
        : request.operation === 'timer.sleep'
          ? 'waits for a timer'
          : 'waits for the outside world';
    const place = machine.callSite(thread);
    return `  ${names.of(thread)} ${isBusy(thread) ? (how === 'spins' ? 'spins' : 'runs') : waits}${place ? ` (${place})` : ''}\n`;
  });
  if (threads.length > MOST_THREADS) lines.push(`  … ${threads.length - MOST_THREADS} more threads\n`);
  return { kind: 'endless', report: formatDiagnostic(headline, machine.callSite(threads[0]), false) + lines.join('') };
}
