// `evaltui explore`: the search for a thread schedule that fails.

import { parse } from 'node:path';
import { DEFAULT_RUNS, explore } from '../../engine/debug/traces/index.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { printable } from '../../engine/source/diagnostic.ts';
import { Interruption } from '../cli/interruption.ts';
import { print } from '../cli/output.ts';
import { programOf } from '../cli/program.ts';
import { readSource, STANDARD_INPUT } from '../cli/read-source.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { protectProgram } from './traces.ts';

const CLEAR_LINE = '\r\x1b[K';

export async function exploreSchedules(
  path: string,
  args: readonly string[],
  settings: Settings & { runs?: number; output?: string },
): Promise<number> {
  const { source } = await programOf(readSource(path, settings.lang));
  const { runs: most = DEFAULT_RUNS, output: tracePath = defaultTracePath(path) } = settings;
  protectProgram(path, tracePath);
  const interruption = new Interruption();
  const showsProgress = isTerminal(2);
  const showProgress = (text: string) => showsProgress && print('stderr', CLEAR_LINE + text);
  const { runs, failure } = await explore(source, {
    runs: most,
    tracePath,
    options: { ...machineOptions(path, args, settings), colour: false },
    signal: interruption,
    progress: (run) => showProgress(`schedule ${run} of ${most}`),
  }).finally(() => showProgress(''));

  if (failure === undefined) {
    print('stdout', `no failure in ${runs} ${runs === 1 ? 'schedule' : 'schedules'}\n`);
    return interruption.status ?? STATUS.success;
  }
  const switches = `${failure.switches} forced thread ${failure.switches === 1 ? 'switch' : 'switches'}`;
  print('stderr', printable(failure.report));
  print('stdout', `schedule ${runs} fails, with ${switches}\nto debug it: evaltui replay ${printable(tracePath)}\n`);
  return STATUS.failure;
}

function defaultTracePath(path: string): string {
  return `${path === STANDARD_INPUT ? 'stdin' : parse(path).name}.trace`;
}
