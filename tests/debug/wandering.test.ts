// Whatever the user does in the debugger, short of assigning, a program prints what it prints without one.

import { basename } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { runCommand } from '../../engine/debug/commands/index.ts';
import { openSession } from '../../engine/debug/session.ts';
import { folderOf, programsIn, WAITS } from '../support/programs.ts';
import { press } from '../support/session.ts';

const PROGRAMS = programsIn('conformance').filter(({ text }) => !WAITS.test(text));
const VIEWS = ['backtrace', 'locals', 'threads', 'signals', 'continuations', 'memory'];
const keys = fc.array(fc.constantFrom(...'ssssnnniifSNIF'), { minLength: 20, maxLength: 20 });

for (const [seed, { title, path, text, stdout }] of PROGRAMS.entries()) {
  test.serial(`${title} survives a wander through its run`, async (t) => {
    const directory = folderOf(t, { path, text });
    let printed = '';
    const session = await openSession({ path: basename(path), directory }, (event) => {
      if (event.kind === 'output' && event.stream === 'stdout') printed += event.text;
    });
    t.teardown(() => session.close());
    await session.provideInput('');
    await session.setCatch('none');
    for (const key of fc.sample(keys, { seed, numRuns: 1 })[0]) {
      await press(session, key);
      for (const view of VIEWS) await runCommand(session, view);
    }
    await press(session, 'c');
    t.is(printed, stdout);
  });
}
