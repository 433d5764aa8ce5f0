// Scheme programs of many kinds, beside whichever of Guile and Chez Scheme are installed, and under the debugger.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { largeProgram } from './large-program.ts';
import {
  atMost,
  evaltui,
  expectedOf,
  fixed,
  geometricMean,
  isInstalled,
  kernel,
  measureAll,
  printTable,
  program,
  RUNS,
  scratch,
  TARGET_HEADER,
} from './measure.ts';

const MOST_AGAINST_GUILE = { deep: 1.2, trees: 1, rewriting: 2 };
const MOST_MEGABYTES = { trees: 400, rewriting: 700 };
const DEBUGGED = ['deep', 'interpreter', 'large', 'trees'];
/** Each takes seconds, so it gets fewer runs than a kernel. */
const runs = Math.ceil(RUNS / 3);

const namesIn = (folder) =>
  readdirSync(kernel(folder))
    .filter((file) => file.endsWith('.out'))
    .map((file) => file.replace('.out', ''))
    .filter((name) => process.env.BENCH_PROGRAMS?.split(',').includes(name) ?? true);

const TUNED = namesIn('scheme');
const UNTUNED = namesIn('untuned');

const pathOf = (name) => `${UNTUNED.includes(name) ? 'untuned' : 'scheme'}/${name}.scm`;
const textOf = (name) => (name === 'large' ? largeProgram() : readFileSync(kernel(pathOf(name)), 'utf8'));

/** Each gives the command that runs a program. */
const PEERS = {
  Guile: {
    executable: 'guile',
    // Its compiler is left out of its time.
    commandFor(name) {
      const path = program(`${name}.scm`, textOf(name));
      const guile = ['GC_MARKERS=1', `XDG_CACHE_HOME=${scratch}`, 'guile', '--r7rs'];
      spawnSync('env', [...guile, '-c', '(compile-file (cadr (command-line)))', path]);
      return ['env', ...guile, path];
    },
  },
  Chez: {
    executable: 'chezscheme',
    // As one body, which Chez compiles much better than a series of definitions.
    commandFor(name) {
      const prelude = readFileSync(new URL('chez.scm', import.meta.url), 'utf8');
      const body = textOf(name)
        .replace(/^\(import .*$/m, '')
        .replaceAll('#\\null', '#\\nul');
      return ['chezscheme', '--script', program(`${name}.ss`, `${prelude}\n(let ()\n${body})`)];
    },
  },
};

export function programs() {
  const peers = Object.keys(PEERS).filter((name) => isInstalled(PEERS[name].executable));
  const untuned = compare('Scheme programs that the engine has not been tuned with', UNTUNED, peers);
  const tuned = compare('Scheme programs that it has', TUNED, peers);
  if (peers[0] === 'Guile') printTable('Against Guile', TARGET_HEADER, summary(untuned, tuned));
}

function compare(title, names, peers) {
  const results = names.map((name) => {
    const own = evaltui('run', program(`${name}.scm`, textOf(name)));
    const commands = [own, ...peers.map((peer) => PEERS[peer].commandFor(name))];
    const [ours, ...theirs] = measureAll(commands, { runs, expected: expectedOf(pathOf(name)) });
    return { name, ours, theirs, ratio: peers[0] === 'Guile' ? ours.cpu / theirs[0].cpu : Number.NaN };
  });
  printTable(
    title,
    ['program', ...['evaltui', ...peers].flatMap((name) => [`${name}, CPU s`, 'peak MB']), 'against Guile'],
    results.map(({ name, ours, theirs, ratio }) => [
      name,
      ...[ours, ...theirs].flatMap(({ cpu, megabytes }) => [fixed(cpu), fixed(megabytes, 0)]),
      fixed(ratio),
    ]),
  );
  return results;
}

function summary(untuned, tuned) {
  const results = [...untuned, ...tuned];
  const mean = (some) => geometricMean(some.map(({ ratio }) => ratio));
  const [worst] = results.toSorted((a, b) => b.ratio - a.ratio);
  for (const { name, ours, ratio } of results) {
    atMost(`${name} against Guile`, ratio, MOST_AGAINST_GUILE[name] ?? Infinity, '×');
    atMost(`peak memory of ${name}`, ours.megabytes, MOST_MEGABYTES[name] ?? Infinity, ' MB', 0);
  }
  return [
    atMost('programs not tuned with, geometric mean', mean(untuned), 0.8, '×'),
    atMost('all the programs, geometric mean', mean(results), Infinity, '×'),
    atMost(`the worst (${worst.name})`, worst.ratio, 2.5, '×'),
  ];
}

export function debuggedPrograms() {
  return TUNED.filter((name) => DEBUGGED.includes(name)).map((name) => {
    const file = program(`${name}.scm`, `${textOf(name)}\n(define (cold) 0)\n`);
    const commands = [
      evaltui('run', file),
      evaltui('record', file, '-o', join(scratch, 'program.trace')),
      evaltui('debug', file, '-x', 'break cold', '-x', 'continue'),
    ];
    const [run, record, debug] = measureAll(commands, { runs, expected: expectedOf(pathOf(name)) });
    return { name: `${name}.scm`, record: record.cpu / run.cpu, debug: debug.cpu / run.cpu, extra: 0 };
  });
}
