import { cpSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import test from 'ava';
import { runCommand } from '../../engine/debug/commands/index.ts';
import { openSession } from '../../engine/debug/session.ts';
import { recordRun } from '../../engine/history/trace/record.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { Source } from '../../engine/source/source.ts';
import { scratchFolder } from '../support/folders.ts';
import { programsIn } from '../support/programs.ts';
import { run } from '../support/run.ts';
import { debug, follow, printValue } from '../support/session.ts';

for (const { title, path, text, stdout, error } of [
  ...programsIn('programs/eval'),
  ...programsIn('conformance/eval'),
]) {
  if (!/Pool\(|make_pool/.test(text)) continue;
  test(`${title} does the same with green workers`, async (t) => {
    const directory = scratchFolder(t);
    cpSync(path, join(directory, basename(path)));
    const result = await run(text, { name: basename(path), directory, workers: 'green', debugs: true });
    t.like(result, { stdout, status: error === undefined ? 0 : 1 }, result.stderr);
    t.true(result.stderr.replaceAll(/<pool job \d+>/g, '<pool job>').includes(error ?? ''), result.stderr);
  });
}

const SQUARES = `define total = 0;
define seen = #[0];
define square = function(n) {
    define m = n * n;
    total = total + m;
    seen->set(0, n);
    m;
};
define work = function(range) {
    define sum = 0;
    for(let i = range[0], i < range[1], i++) {
        sum = sum + square(i);
    };
    range->set(0, sum);
    sum;
};
define pool = Pool(2);
define low = pool->apply(work, [#[1, 3]]);
define high = pool->apply(work, [#[5, 7]]);
define late = pool->submit("1;");
print([await(low), await(high), total]);`;

async function recorded(t, text) {
  const path = join(scratchFolder(t), 'test.trace');
  const host = new LiveHost({ write() {} });
  await recordRun(new Source('test.eval', text, 'eval'), host, {}, path);
  host.close();
  const session = await openSession({ path, directory: dirname(path) }, () => undefined);
  t.teardown(() => session.close());
  return session;
}

const OPENERS = { live: async (t, text) => (await debug(t, text)).session, 'in a trace': recorded };

for (const [where, open] of Object.entries(OPENERS)) {
  test(`a job stops, shows its own heap and steps both ways, ${where}`, async (t) => {
    const session = await open(t, SQUARES);
    await session.setBreakpoint({ line: 7, condition: 'n == 6' });
    t.like(await session.move('continue'), { place: { line: 7 }, thread: { name: 'pool job 2' } });
    t.like(await session.stack(), [{ name: 'square' }, { name: 'work' }]);
    t.is(await printValue(session, '[m, total]'), '[36, 61]');
    await session.select({ kind: 'thread', id: 1 });
    t.is(await printValue(session, 'total'), '0');
    await session.select({ kind: 'thread', id: 3 });
    const table = 'S 6, S 5, S 4, F 12, S 12, n 7, f 12, n 11';
    t.is(await follow(session, table), table);
  });

  test(`an error stops where a job raises it, ${where}`, async (t) => {
    const session = await open(t, 'define f = function(x)\n  car(x);\nwith(pool = Pool(1)) pool->apply(f, [7]);');
    t.like(await session.move('continue'), { reason: 'error', place: { line: 2 }, thread: { name: 'pool job 1' } });
    t.is(await printValue(session, 'x'), '7');
    t.like(await session.move('continue'), { state: 'ended', exitStatus: 0 });
  });
}

test("an assignment in a job changes only its worker's copy, also after going back and on", async (t) => {
  const { session, printed } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 14 });
  await session.move('continue');
  await session.evaluate('sum = 99');
  await session.evaluate('total = 1000');
  await session.move('continue');
  await session.move('continue', 'backward');
  await follow(session, 'c 14, c end');
  t.is(printed.join(''), '(99 61 0)\n');
});

test('what a job was given can be followed into the past', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 15, condition: 'sum == 61' });
  await session.move('continue');
  t.like(await session.lastChange('range[0]'), { thread: { id: 3 }, place: { line: 14 } });
  t.like(await session.lastChange('seen[0]'), { thread: { id: 3 }, place: { line: 6 } });
});

test("questions and watches keep each worker's globals apart", async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 14, condition: 'total == 61' });
  t.like(await session.move('continue'), { thread: { name: 'pool job 2' } });
  const texts = async (question) => (await runCommand(session, question)).data.rows.map(({ text }) => text);
  t.deepEqual(await texts('visits 7 show total'), ['total = 1', 'total = 5', 'total = 25', 'total = 61']);
  t.deepEqual(await texts('changes total'), ['0 → 25', '25 → 61']);
  t.deepEqual(await texts('changes seen'), ['#[0] → #[5]', '#[5] → #[6]']);
  await session.setBreakpoint({ watch: 'total' });
  t.regex((await session.move('continue', 'backward')).message, /total = 61, was 25/);
});

test('origin follows a value into a job and out of it', async (t) => {
  const { session } = await debug(
    t,
    `define counter = function() {
      define count = 2 + 3;
      function(v) {
        count = count + v[0];
        #[count];
      };
    };
    define v = #[0];
    v->set(0, 6 * 7);
    define pool = Pool(1);
    define future = pool->apply(counter(), [v]);
    v->set(0, 42);
    define got = await(future);`,
  );
  const last = async (question) => {
    const { thread, text } = (await runCommand(session, question)).data.rows.at(-1);
    return `${thread}: ${text}`;
  };
  await session.runTo(undefined, 4);
  t.is(await last('origin v[0]'), 'main: 42, computed by 6 * 7');
  t.is(await last('origin count'), 'main: 5, computed by 2 + 3');
  await session.move('next');
  t.is(await last('changes count'), 'pool job 1: 5 → 47');
  await session.move('continue');
  t.regex(await last('origin got[0]'), /^pool job 1: 47, computed by count \+ v\[0]/);
});

test('jobs are listed, and those that run can be selected', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ function: 'square' });
  await session.move('continue');
  t.like(await session.threads(), [
    { name: 'main', detail: 'waits for low' },
    { id: 2, kind: 'job', name: 'work', state: 'running', detail: 'pool job 1' },
    { id: 3, kind: 'job', state: 'ready' },
    { id: -3, kind: 'job', state: 'queued' },
  ]);
});

test("a job's text stops where it stands in the file", async (t) => {
  const { session } = await debug(
    t,
    `define text = """
      define double = function(n)
          n * 2;

      double(4);""";
    with(pool = Pool(1)) {
      pool->submit(text);
      pool->submit("""define a = 1;
        a + double(a);""");
    };`,
  );
  for (const line of [4, 9]) await session.setBreakpoint({ line });
  const table = 'c 5, s 3, c 9, s 3, C 9, C 5';
  t.is(await follow(session, table), table);
  t.like(await session.status(), { place: { file: 'test.eval' }, thread: { name: 'pool job 1' } });
});

test('a green worker has its own directory', async (t) => {
  const program = `with(pool = Pool(1)) await(pool->submit("change_directory(\\"/\\");"));
    print(file_exists("here.txt"));`;
  const directory = scratchFolder(t, { 'here.txt': '' });
  t.like(await run(program, { directory, workers: 'green' }), { stdout: '#t\n', stderr: '' });
});

for (const [name, line, text] of [
  ['test.eval', 2, 'thread_start(make_thread(function()\n  car(1)));\nthread_sleep(0.01);'],
  ['test.eval', 2, 'async\n  car(1);\nthread_sleep(0.01);'],
  ['test.eval', 2, 'with(pool = TaskPool(1)) pool->submit(function()\n  car(1));'],
  ['test.scm', 2, '(thread-start! (make-thread (lambda ()\n  (car 1))))\n(thread-yield!)'],
  ['test.hml', 2, 'async fn f() {\n  throw "no";\n}\nasync fn g() {}\ndetach(f);\njoin(spawn(g));'],
]) {
  test(`an error that nobody waits for stops where it is raised: ${text.slice(0, 25)}`, async (t) => {
    const { session } = await debug(t, text, { name });
    t.like(await session.move('continue'), { reason: 'error', place: { line }, thread: { id: 2 } });
  });
}
