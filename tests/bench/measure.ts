// Measures whole processes, and prints the benchmark's tables as Markdown.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EVALTUI } from '../support/command.ts';

// Node parses these as it starts, which can take longer than the rest of its start.
delete process.env.NODE_EXTRA_CA_CERTS;

export const RUNS = Number(process.env.BENCH_RUNS ?? 3);
export const scratch = mkdtempSync(join(tmpdir(), 'evaltui-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');

export const evaltui = (...args) => [process.execPath, EVALTUI, ...args];
export const kernel = (name) => fileURLToPath(new URL(`../../fixtures/bench/${name}`, import.meta.url));
export const expectedOf = (name) => readFileSync(kernel(name.replace(/\.\w+$/, '.out')), 'utf8');

export const isInstalled = (name) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;

export function program(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, each) => sum + Math.log(each), 0) / numbers.length);

/** One run. Undefined if it takes longer than `seconds`; throws if its output lacks `expected`. */
function once(command, { expected = '', seconds = 120 }) {
  const memoryFile = join(scratch, 'memory');
  const timed = [...(GNU_TIME ? ['/usr/bin/time', '-f', '%M', '-o', memoryFile] : []), ...command];
  const script = `ulimit -t ${seconds}; TIMEFORMAT='%3U %3S %3R'; time "$@"`;
  const { stdout, stderr, status } = spawnSync('bash', ['-c', script, 'bench', ...timed], {
    encoding: 'utf8',
    input: '',
    cwd: scratch,
  });
  const [user, system, wall] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  if (user + system > seconds - 1) return undefined;
  if (status !== 0 || !stdout.includes(expected))
    throw new Error(`${command.join(' ')} went wrong:\n${stdout}${stderr}`.slice(0, 2000));
  return {
    cpu: user + system,
    wall,
    megabytes: GNU_TIME ? Number(readFileSync(memoryFile, 'utf8')) / 1024 : Number.NaN,
  };
}

/** The medians of several commands, which take turns so that a busy spell hits them alike. `expected` may be a list. */
export function measureAll(commands, { runs = RUNS, expected, seconds } = {}) {
  const samples = commands.map(() => []);
  for (let round = 0; round < runs; round++) {
    for (const [index, command] of commands.entries()) {
      samples[index].push(once(command, { expected: Array.isArray(expected) ? expected[index] : expected, seconds }));
    }
  }
  return samples.map((all) =>
    all.includes(undefined)
      ? undefined
      : Object.fromEntries(['cpu', 'wall', 'megabytes'].map((key) => [key, median(all.map((each) => each[key]))])),
  );
}

export const measure = (command, options) => measureAll([command], options)[0];

export async function elapsed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const fixed = (number, digits = 2) =>
  number === undefined || Number.isNaN(number) ? '' : number.toFixed(digits);

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([`\n## ${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

export const TARGET_HEADER = ['measure', 'result'];

/** The manual has no targets, so the figures that miss theirs are listed apart, on standard error. */
export const misses = [];

export function atMost(name, result, limit, unit, digits = 2) {
  const row = [name, `${fixed(result, digits)}${unit}`];
  if (result > limit) misses.push(`${row.join(': ')}, not at most ${limit}${unit}`);
  return row;
}

export function atLeast(name, result, limit, unit) {
  const row = [name, `${fixed(result)}${unit}`];
  if (result < limit) misses.push(`${row.join(': ')}, not at least ${limit}${unit}`);
  return row;
}
