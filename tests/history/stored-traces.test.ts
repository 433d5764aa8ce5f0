// Traces that release 0.1.0 wrote on Node 20, each beside its output. They are never recorded again: a change that
// makes one depart breaks the traces that users have kept.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { replayRun } from '../../engine/debug/traces/index.ts';

const FOLDER = fileURLToPath(new URL('../../fixtures/formats/traces-v1/', import.meta.url));

for (const name of readdirSync(FOLDER).filter((name) => name.endsWith('.trace'))) {
  test(`${name} replays`, async (t) => {
    let stdout = '';
    await replayRun(FOLDER + name, (stream, text) => (stdout += stream === 'stdout' ? text : ''));
    t.is(stdout, readFileSync(FOLDER + name.replace(/trace$/, 'out'), 'utf8'));
  });
}
