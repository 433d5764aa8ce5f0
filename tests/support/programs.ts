// The fixture programs: those with a NAME.out beside them, and those whose comments hold what they should print.

import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { languageOfPath } from '../../engine/source/languages.ts';
import { scratchFolder } from './folders.ts';
import { run } from './run.ts';

const FIXTURES = fileURLToPath(new URL('../../fixtures', import.meta.url));

/** The stepper alone; everything translated at once; and that with the stack unwound after every other call. */
export const EXECUTORS = [{ warmUp: Infinity }, { warmUp: 0 }, { warmUp: 0, slice: 2 }];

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

/** Runs a program under each executor, in a copy of its folder. */
export async function checkProgram(t, { path, text, stdout, error }) {
  const ticks = new Set();
  for (const executor of EXECUTORS) {
    const directory = scratchFolder(t);
    cpSync(dirname(path), directory, { recursive: true });
    const name = relative(dirname(path), path);
    // Workers on other cores are slow to start, and do not take these settings.
    const workers = executor === EXECUTORS[0] ? 'parallel' : 'green';
    const result = await run(text, { language: languageOfPath(path), name, directory, workers, ...executor });
    const context = `${JSON.stringify(executor)}\n${result.stderr}`;
    t.is(result.stdout, stdout, context);
    if (error === undefined) t.is(result.status, 0, context);
    else
      t.true(result.status === 1 && result.stderr.replaceAll(/<pool job \d+>/g, '<pool job>').includes(error), context);
    ticks.add(result.ticks);
  }
  if (!WAITS.test(text)) t.is(ticks.size, 1, `the executors counted ${[...ticks].join(', ')} ticks`);
}
