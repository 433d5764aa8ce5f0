// The fixture programs: those with a NAME.out beside them, and those whose comments hold what they should print.

import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, parse, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { languageOfPath } from '../../engine/source/languages.ts';
import { evaltui } from './command.ts';
import { scratchFolder } from './folders.ts';
import { run } from './run.ts';

const FIXTURES = fileURLToPath(new URL('../../fixtures', import.meta.url));

/** The stepper alone; everything translated at once; and that with the stack unwound after every other call. */
export const EXECUTORS = [{ warmUp: Infinity }, { warmUp: 0 }, { warmUp: 0, slice: 2 }];

/** Translated as the longest procedures are: in pieces, with most slots in an array, or with few. */
export const IN_PIECES = [
  { warmUp: 0, pieceSize: 7 },
  { warmUp: 0, pieceSize: 40 },
];

export function programsIn(folder) {
  const paths = readdirSync(join(FIXTURES, folder), { recursive: true }).map((path) => join(FIXTURES, folder, path));
  return paths
    .filter((path) => /\.(eval|scm|hml)$/.test(path))
    .sort()
    .flatMap((path) => {
      const text = readFileSync(path, 'utf8');
      const expected = expectationOf(path, text);
      return expected === undefined ? [] : [{ title: relative(FIXTURES, path), path, text, ...expected }];
    });
}

function expectationOf(path, text) {
  const outPath = path.replace(/\.\w+$/, '.out');
  return existsSync(outPath) ? { stdout: readFileSync(outPath, 'utf8') } : expectationIn(text);
}

/** What a program's comments say that it prints, if they say. */
export function expectationIn(text) {
  const lines = [...text.matchAll(/(?:\/\/|;) =>(?: (.*))?$/gm)].map(([, line = '']) => `${line}\n`);
  const error = /(?:\/\/|;) error: (.*)$/m.exec(text)?.[1];
  return lines.length > 0 || error !== undefined ? { stdout: lines.join(''), error } : undefined;
}

/** How long such a program runs depends on the clock or on other processes, and so do its ticks. */
export const WAITS =
  /sleep|timeout|time|pool|Pool|Tcp|Http|socket|net|random|rand|_join!?\(?[^)]*,|-join!|mutex.lock|mutex.unlock|resource|exec|read.line/;

const USES_POOL = /pool/i;
/** No code has run by then. */
const MACRO_LIMIT = /without end|grows beyond/;
/** A longer program would take seconds under the other executors. */
const MOST_TICKS = 2_000_000;

const neighbours = new Map();

/** What lies in a folder besides expected output. A program with an expectation of its own has a `stem`. */
function neighboursIn(folder) {
  if (!neighbours.has(folder)) {
    const programs = new Set(programsIn(relative(FIXTURES, folder)).map(({ path }) => path));
    const names = readdirSync(folder).filter((name) => !name.endsWith('.out'));
    neighbours.set(
      folder,
      names.map((name) => ({ name, stem: programs.has(join(folder, name)) ? parse(name).name : undefined })),
    );
  }
  return neighbours.get(folder);
}

/** A copy of a program's folder, without the other programs that it does not name: they can be hundreds. */
export function folderOf(t, { path, text }) {
  const directory = scratchFolder(t);
  for (const { name, stem } of neighboursIn(dirname(path))) {
    if (stem === undefined || name === basename(path) || text.includes(stem))
      cpSync(join(dirname(path), name), join(directory, name), { recursive: true });
  }
  return directory;
}

/** Runs a program under each executor, in a copy of its folder. */
export async function checkProgram(t, { path, text, stdout, error }) {
  const name = basename(path);
  const check = async (context, runIn) => {
    const result = await runIn(folderOf(t, { path, text }));
    const message = `${context}\n${result.stderr}`;
    t.is(result.stdout, stdout, message);
    if (error === undefined) t.is(result.status, 0, message);
    else
      t.true(result.status === 1 && result.stderr.replaceAll(/<pool job \d+>/g, '<pool job>').includes(error), message);
    return result;
  };
  const counts = new Set();
  for (const executor of [EXECUTORS[1], EXECUTORS[0], EXECUTORS[2]]) {
    const options = { language: languageOfPath(path), name, workers: 'green', ...executor };
    const { ticks, stderr } = await check(JSON.stringify(executor), (directory) =>
      run(text, { ...options, directory }),
    );
    counts.add(ticks);
    if (ticks > MOST_TICKS || MACRO_LIMIT.test(stderr)) break;
  }
  if (!WAITS.test(text)) t.is(counts.size, 1, `the executors counted ${[...counts].join(', ')} ticks`);
  // Workers on other cores start quickly only from the build.
  if (USES_POOL.test(text)) await check('on other cores', (cwd) => evaltui(['run', name], { cwd }));
}
