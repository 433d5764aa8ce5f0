// The programs in fixtures/threads. The first line of each says what a search of its schedules finds:
//
//   fails: PATTERN    The plain run passes, and another schedule fails with such a report.
//   outputs: N        None fails, but they print so many different things.
//   complete, passes  None fails and all print the same. With `complete` the search comes to an end.
//   races on: PLACES  After either of those: its races, which are otherwise none.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { explore } from '../../engine/debug/traces/index.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { Source } from '../../engine/source/source.ts';
import { scratchFolder } from './folders.ts';

const ROOT = fileURLToPath(new URL('../../fixtures/threads', import.meta.url));

export function threadProgram(path) {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const [heading] = text.split('\n', 1);
  return {
    path,
    name: basename(path),
    text,
    fails: /fails: (.*)/.exec(heading)?.[1],
    outputs: Number(/outputs: (\d+)/.exec(heading)?.[1] ?? 1),
    isComplete: !heading.includes('passes'),
    races: /races on: (.*)/.exec(heading)?.[1].split(' ') ?? [],
  };
}

export const THREAD_PROGRAMS = readdirSync(ROOT, { recursive: true })
  .filter((path) => path.includes('.'))
  .sort()
  .map(threadProgram);

/** A search on one core, with no limit on time. */
export async function explored(t, { name, text }, settings = {}) {
  const directory = scratchFolder(t);
  const tracePath = join(directory, 'found.trace');
  const source = new Source(name, text, languageOfPath(name));
  return { tracePath, ...(await explore(source, { tracePath, directory, cores: 1, runs: 10_000, ...settings })) };
}
