// Whether a run has failed, and the words for that and for its races.

import type { Machine } from '../../../machine/machine.ts';
import { describeWait, namesOfThreads } from '../../../machine/threads/deadlock.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import { formatDiagnostic } from '../../../source/diagnostic.ts';
import { Sym } from '../../../values/value.ts';
import type { Race, Sighting, Site } from '../../races/detector.ts';
import { Naming, placeIn } from '../../races/naming.ts';
import type { Failure, RaceReport } from '../plan.ts';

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

const idOf = ({ first, second }: Race): string =>
  [first, second]
    .map(({ site, isWrite }) => `${site.instruction.span}${isWrite ? 'w' : 'r'}`)
    .sort()
    .join(' ');

/** A search meets the same races in run after run, and finding names is slow. */
export class RaceReports {
  private readonly known = new Map<string, RaceReport>();

  constructor(private readonly machine: Machine) {}

  of(races: readonly Race[]): RaceReport[] {
    const ids = races.map(idOf);
    const news = races.filter((_, index) => !this.known.has(ids[index]));
    if (news.length > 0) {
      const naming = new Naming(this.machine, new Set(news.map(({ holder }) => holder)));
      for (const race of news) this.known.set(idOf(race), { id: idOf(race), text: describeRace(naming, race) });
    }
    return ids.map((id) => this.known.get(id) as RaceReport);
  }
}

function describeRace(naming: Naming, { holder, key, first, second }: Race): string {
  const act = ({ actor, isWrite, site }: Sighting): string =>
    `${naming.of(actor)} ${isWrite ? 'writes' : 'reads'} it at ${site.instruction.span}`;
  return `race on ${naming.place(holder, key, second.site) ?? placeIn(second.site)}: ${act(first)}, and ${act(second)}`;
}
