// Searches thread schedules for one that fails, and shortens it.

import { clock } from '../../host/clock.ts';
import { LiveHost } from '../../host/live-host.ts';
import { createMachine } from '../../languages/program.ts';
import type { Machine } from '../../machine/machine.ts';
import type { MachineOptions } from '../../machine/options.ts';
import { giveWay, type StopSignal, turnTimer } from '../../machine/runner.ts';
import type { Strategy, Switch } from '../../machine/threads/schedule.ts';
import type { Source } from '../../source/source.ts';
import { Sym } from '../../values/value.ts';
import { Journal } from '../journal.ts';
import { endingOf, writeTrace } from '../trace/save.ts';

export const DEFAULT_RUNS = 500;
/** A schedule is abandoned after this many times the ticks of the plain run, or after the least, if that is more. */
const TICK_ALLOWANCE = 50;
const LEAST_TICKS = 1_000_000;
const SHORTENING_RUNS = 300;
const SHORTENING_TIME = 15_000;
const KEPT_OUTPUT = 64 * 1024;

export interface ExploreOptions {
  readonly runs?: number;
  readonly tracePath: string;
  readonly options?: Partial<MachineOptions>;
  readonly directory?: string;
  readonly signal?: StopSignal;
  progress?(run: number): void;
}

export interface Exploration {
  readonly runs: number;
  /** `switches` counts the departures from round robin that its trace needs. */
  readonly failure?: { readonly report: string; readonly switches: number };
}

interface Trial {
  readonly machine: Machine;
  readonly journal: Journal;
  readonly report: string | undefined;
}

/** Throws `SourceError` or `TraceError`. The first run has the schedule of a plain `run`. */
export async function explore(source: Source, settings: ExploreOptions): Promise<Exploration> {
  const { runs = DEFAULT_RUNS, tracePath, options = {}, signal } = settings;
  let tickLimit = Infinity;
  for (let run = 1; run <= runs; run++) {
    if (signal?.aborted) return { runs: run - 1 };
    settings.progress?.(run);
    const seed = run === 1 ? options.seed : (options.seed ?? 0) + run;
    const attempt = (strategy: Strategy): Promise<Trial> =>
      runOnce(source, { ...options, seed, strategy }, tickLimit, settings);
    const trial = await attempt(run === 1 ? 'fair' : 'explore');
    if (run === 1) tickLimit = Math.max(LEAST_TICKS, trial.machine.tick * TICK_ALLOWANCE);
    if (trial.report === undefined) continue;
    const { shortest, switches } = await shorten(trial, attempt);
    const { machine, journal, report = '' } = shortest;
    writeTrace(tracePath, source, machine, journal, endingOf(machine, journal));
    return { runs: run, failure: { report, switches } };
  }
  return { runs };
}

/** Leaves out ever smaller groups of switches for as long as the run still fails. */
async function shorten(
  found: Trial,
  attempt: (strategy: Strategy) => Promise<Trial>,
): Promise<{ shortest: Trial; switches: number }> {
  const deadline = clock() + SHORTENING_TIME;
  let shortest = found;
  let switches: readonly Switch[] = found.machine.state.schedule.taken;
  let tries = 0;
  for (let size = Math.ceil(switches.length / 2); size >= 1; ) {
    const before = switches.length;
    for (let start = 0; start < switches.length && tries++ < SHORTENING_RUNS && clock() < deadline; ) {
      const fewer = switches.toSpliced(start, size);
      const trial = await attempt(fewer);
      if (trial.report === undefined) start += size;
      else [shortest, switches] = [trial, fewer];
    }
    size = size === 1 && switches.length < before ? 1 : size >> 1;
  }
  return { shortest, switches: switches.length };
}

async function runOnce(
  source: Source,
  options: Partial<MachineOptions>,
  tickLimit: number,
  { directory, signal }: ExploreOptions,
): Promise<Trial> {
  const output = { stdout: '', stderr: '' };
  const host = new LiveHost({
    directory,
    input: async () => new Uint8Array(),
    write(stream, text) {
      output[stream] += text;
      if (output[stream].length > KEPT_OUTPUT * 2) output[stream] = output[stream].slice(-KEPT_OUTPUT);
    },
  });
  const journal = new Journal(host);
  const machine = await createMachine(source, journal, options);
  journal.machine = machine;
  for (let pause = 'interrupted'; pause !== 'ended' && pause !== 'limit' && !signal?.aborted; ) {
    await giveWay(machine, pause === 'waiting');
    pause = machine.run(tickLimit, turnTimer(machine));
  }
  host.close();
  await host.closed();
  const { outcome, threadFailures, store } = machine.state;
  const hasFailed = outcome?.reason === 'error' || outcome?.reason === 'deadlock' || threadFailures > 0;
  const failedTests = Number(store.get(Sym.of('failed-tests')) ?? 0);
  const failures = output.stdout.match(/^ {2}(FAIL|ERROR).*\n( {4}.*\n)*/gm)?.join('') ?? '';
  const report = hasFailed
    ? output.stderr
    : failedTests > 0
      ? `${source.name}: failed tests: ${failedTests}\n${failures}`
      : undefined;
  return { machine, journal, report };
}
