// What the laws share: a seeded choice of fixture programs, and sessions on them.

import fc from 'fast-check';
import { openSession } from '../../../engine/debug/session.ts';
import { languageOfPath } from '../../../engine/source/languages.ts';
import { scratchFolder } from '../../support/folders.ts';
import { programsIn, WAITS } from '../../support/programs.ts';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const LONGEST_PROGRAM = 2500;
const NEEDS_FILES = /include|import|load|file|directory|extern|serialize|signal\(|exit/i;

const PROGRAMS = ['programs', 'conformance']
  .flatMap(programsIn)
  .filter(({ text, error }) => !error && text.length < LONGEST_PROGRAM && !WAITS.test(text))
  .filter(({ title }) => !/deep|large|long|huge|tail/.test(title))
  .filter(({ text }) => !NEEDS_FILES.test(text.replace(/^\(import( \((scheme|srfi) [\w-]+\))+\)/m, '')))
  .map((program) => ({ ...program, language: languageOfPath(program.path) }));

/** So many of each language, or with `LAW_PROGRAMS=1000` all of them. `pick` draws from a list. */
export function chosenPrograms(count, salt) {
  return ['eval', 'scheme', 'hemlock'].flatMap((language) => {
    const all = PROGRAMS.filter((program) => program.language === language);
    const chosen = pickSome(all, Number(process.env.LAW_PROGRAMS ?? count), salt);
    return chosen.map((program, index) => ({ ...program, pick: (list, most) => pickSome(list, most, index) }));
  });
}

function pickSome(list, most, salt) {
  const length = Math.min(most, list.length);
  const subsets = fc.shuffledSubarray(list, { minLength: length, maxLength: length });
  return fc.sample(subsets, { seed: SEED + salt, numRuns: 1 })[0];
}

export async function open(t, { path, text }) {
  const name = `law${path.slice(path.lastIndexOf('.'))}`;
  const session = await openSession({ path: name, directory: scratchFolder(t, { [name]: text }) });
  t.teardown(() => session.close());
  await session.provideInput('');
  await session.setCatch('none');
  return session;
}

/** The statuses from here on, one for each step. */
export async function walk(session, motion, most) {
  const stops = [];
  for (let stop = await session.status(); stop.state !== 'ended' && stops.length < most; ) {
    stops.push(stop);
    stop = await session.move(motion);
  }
  return stops;
}
