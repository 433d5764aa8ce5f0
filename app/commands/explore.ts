// `evaltui explore`: the search for a thread schedule that fails.

import { parse } from 'node:path';
import { type Exploration, explore } from '../../engine/debug/traces/index.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { printable } from '../../engine/source/diagnostic.ts';
import { Interruption } from '../cli/interruption.ts';
import { print } from '../cli/output.ts';
import { programOf } from '../cli/program.ts';
import { readSource, STANDARD_INPUT } from '../cli/read-source.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { shellWord } from '../shells/table.ts';
import { protectProgram } from './traces.ts';

const CLEAR_LINE = '\r\x1b[K';
const MOST_RACES = 10;
const LONGEST_OUTPUT = 60;
/** How much of what all outputs begin with is shown. */
const CONTEXT = 20;

const GAPS = {
  budget: 'more are left, and --runs N tries more',
  long: 'the runs are too long to try every order',
  world: 'the runs depend on the outside world',
};

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

export async function exploreSchedules(
  path: string,
  args: readonly string[],
  settings: Settings & { runs?: number; ticks?: number; races?: boolean; output?: string },
): Promise<number> {
  const { source } = await programOf(readSource(path, settings.lang));
  const { runs, ticks, races, output: tracePath = defaultTracePath(path) } = settings;
  protectProgram(path, tracePath);
  const interruption = new Interruption();
  const showsProgress = isTerminal(2);
  const showProgress = (text: string) => showsProgress && print('stderr', CLEAR_LINE + text);
  showProgress('the plain run');
  const found = await explore(source, {
    ...{ runs, ticks, races, tracePath },
    options: { ...machineOptions(path, args, settings), colour: false },
    signal: interruption,
    progress(so) {
      const findings = [so.outputs > 1 && counted(so.outputs, 'output'), so.races > 0 && counted(so.races, 'race')];
      showProgress([`schedule ${so.runs} of at most ${so.most}`, ...findings.filter(Boolean)].join(', '));
    },
  }).finally(() => showProgress(''));

  const { failure } = found;
  if (failure === undefined) {
    say([...outputLines(found), ...raceLines(found), conclusion(found)]);
    return interruption.status ?? STATUS.success;
  }
  print('stderr', printable(failure.report));
  say([
    ...storyLines(failure),
    ...(failure.kind === 'race' ? [] : raceLines(found)),
    `schedule ${found.runs} fails, with ${counted(failure.switches, 'forced thread switch', 'forced thread switches')}`,
    `to debug it: evaltui replay ${shellWord(tracePath)}`,
  ]);
  return STATUS.failure;
}

function say(lines: readonly string[]): void {
  print('stdout', printable(lines.map((line) => `${line}\n`).join('')));
}

function conclusion({ runs, gap, hasThreads }: Exploration): string {
  const extent =
    gap !== undefined ? `is not complete: ${GAPS[gap]}` : `is complete${hasThreads ? '' : ': no thread starts'}`;
  return `no failure in ${counted(runs, 'schedule')}; the search ${extent}`;
}

function storyLines({ story }: NonNullable<Exploration['failure']>): string[] {
  const width = Math.max(0, ...story.map(({ place }) => place.length));
  const lines = story.flatMap(({ thread, place, text, skipped }, index) => [
    ...(skipped > 0 ? [`    … ${counted(skipped, 'line')} left out`] : []),
    `${String(index + 1).padStart(3)}  ${place.padEnd(width)}  ${thread} ${text}`,
  ]);
  return lines.length > 0 ? ['how it happens:', ...lines] : [];
}

function raceLines({ races }: Exploration): string[] {
  const more = races.length - MOST_RACES;
  return more > 0 ? [...races.slice(0, MOST_RACES), `… ${counted(more, 'more race')}`] : [...races];
}

function outputLines({ outputs, outputCount }: Exploration): string[] {
  if (outputs.length === 0) return [];
  const width = Math.max(...outputs.map(({ tracePath }) => tracePath.length));
  const lines = outputs.map(({ text, runs, tracePath }, index) => {
    const other = outputs[index === 0 ? 1 : 0].text;
    return `  ${tracePath.padEnd(width)}  ${excerpt(text, other)}  (${counted(runs, 'schedule')}${index === 0 ? ', the plain run among them' : ''})`;
  });
  const more = outputCount > outputs.length ? [`  … ${counted(outputCount - outputs.length, 'more kind')}`] : [];
  return [`the output differs between schedules, in ${outputCount} ways:`, ...lines, ...more];
}

/** The text, quoted, from a little before it departs from the other. */
function excerpt(text: string, other: string): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const start = text.length > LONGEST_OUTPUT ? Math.max(0, same - CONTEXT) : 0;
  const end = start + LONGEST_OUTPUT;
  return `${start > 0 ? '…' : ''}${JSON.stringify(text.slice(start, end))}${end < text.length ? '…' : ''}`;
}

function defaultTracePath(path: string): string {
  return `${path === STANDARD_INPUT ? 'stdin' : parse(path).name}.trace`;
}
