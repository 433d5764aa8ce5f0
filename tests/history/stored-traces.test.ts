// Traces that release 0.1.0 wrote on Node 20, each beside its output. They are never recorded again: a change that
// makes one depart breaks the traces that users have kept.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { replayRun } from '../../engine/debug/traces/index.ts';
import { debug, press } from '../support/session.ts';

const FOLDER = fileURLToPath(new URL('../../fixtures/formats/traces-v1/', import.meta.url));

async function outputOf(path) {
  let stdout = '';
  await replayRun(path, (stream, text) => (stdout += stream === 'stdout' ? text : ''));
  return stdout;
}

for (const name of readdirSync(FOLDER).filter((name) => name.endsWith('.trace'))) {
  test(`${name} replays`, async (t) => {
    t.is(await outputOf(FOLDER + name), readFileSync(FOLDER + name.replace(/trace$/, 'out'), 'utf8'));
  });
}

test('a trace that is saved again keeps the meaning of its release', async (t) => {
  const { session, directory } = await debug(t, readFileSync(`${FOLDER}reentered-define.trace`), { name: 'old.trace' });
  await press(session, 'c');
  await session.saveTrace('again.trace');
  t.is(await outputOf(join(directory, 'again.trace')), '((5 10) (1 2))\n');
});
