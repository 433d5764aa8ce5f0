import { join } from 'node:path';
import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { openSession } from '../../../engine/debug/session.ts';
import { finished } from '../../support/asking.ts';
import { THREAD_PROGRAMS, threadProgram } from '../../support/thread-programs.ts';

const withoutTicks = (rows) => rows.map((row) => row.replace(/, tick \d+$/, ''));

const ROWS = {
  'eval/bugs/write-under-read-lock.eval': [
    '4 reads cells[0]; a wrote it at write-under-read-lock.eval:4',
    '4 writes cells[0]; a wrote it at write-under-read-lock.eval:4',
  ],
  'eval/bugs/flag-before-data.eval': [
    '5 reads ready; a wrote it at flag-before-data.eval:4',
    '5 reads data; a wrote it at flag-before-data.eval:4',
  ],
  'scheme/bugs/record-field.scm': [
    '6 reads shared.balance; threads[0] wrote it at record-field.scm:6',
    '6 writes shared.balance; threads[0] wrote it at record-field.scm:6',
  ],
  'hemlock/bugs/free-before-join.hml': ['7 writes the contents of bytes; fill-1 wrote it at free-before-join.hml:4'],
};

for (const [path, expected] of Object.entries(ROWS)) {
  test(`one passing run of ${path} shows its races`, async (t) => {
    const { name, text } = threadProgram(path);
    t.deepEqual(withoutTicks(await (await finished(t, text, { name })).rows('races')), expected);
  });
}

test('a correct program has no races but those that it means to have', async (t) => {
  for (const { path, name, text, races } of THREAD_PROGRAMS.filter(({ path }) => path.includes('correct'))) {
    const rows = await (await finished(t, text, { name })).rows('races');
    const places = rows.map((row) => /^\d+ \w+ (.*?);/.exec(row)[1]);
    t.deepEqual(
      places.filter((place) => !races.includes(place)),
      [],
      path,
    );
  }
});

const LATE = `define cells = \`make-vector\`(5000, 0);
define fill = function(low, high) for(let i = low, i < high, i++)
    cells->set(i, i);
define a = async fill(0, 3001);
define b = async {
    fill(3001, 5000);
    for(let i = 0, i < 5000, i++) i;
    for(let k in [1, 2]) map(function(i) i, [k]);
    print(cells[3000]);
};
await(b);
await(a);`;

test('both moments of a race in translated code can be visited, also in a trace', async (t) => {
  const { session, say, directory } = await finished(t, LATE, { name: 'late.eval' });
  await say('save late.trace');
  const replayed = await openSession({ path: join(directory, 'late.trace') });
  t.teardown(() => replayed.close());
  for (const each of [session, replayed]) {
    const ask = async (line) => (await runCommand(each, line)).text;
    const [, tick] =
      /^1 {2}tick \d+ {2}late.eval:9 {2}b {2}reads cells\[3000\]; a wrote it at late.eval:3, tick (\d+)\n1 race$/.exec(
        await ask('races'),
      );
    t.regex(await ask('pick 1'), /late.eval:9 in thread b/);
    t.regex(await ask(`goto ${tick}`), /in thread a/);
    t.is(await ask('print i'), '3000');
  }
});

test('a write races with the read of each of many threads that nothing orders', async (t) => {
  const { rows } = await finished(
    t,
    `define cells = #[0];
define first = async cells[0];
define others = [async cells[0] for i in iota(100)];
for(let each in others) await(each);
cells->set(0, 1);`,
    { name: 'many.eval' },
  );
  t.deepEqual(withoutTicks(await rows('races')), ['5 writes cells[0]; first read it at many.eval:2']);
});
