import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { openSession } from '../../engine/debug/session.ts';
import { debug, follow, printValue } from '../support/session.ts';

const name = 'test.hml';
const example = (file: string) => readFileSync(`fixtures/examples/${file}.hml`, 'utf8');

const DEFERRING = `fn work(n: i32) {
  let state = "open";
  defer print(state);
  state = "closed";
  return n + 1;
}
let answer = work(1);
print(answer);`;

const BRANCHING = `let total = 0;
for (let i = 0; i < 2; i++) {
  try {
    if (i == 1) {
      throw "odd";
    }
    total += 1;
  } catch (e) {
    total += 10;
  }
}
for (let v in [1, 2]) {
  switch (v) {
    case 2:
      total++;
  }
}
print(total);`;

const STEPS: Record<string, [program: string, table: string]> = {
  'a defer': [DEFERRING, 's 7, s 2, s 3, s 4, s 5, s 3, s 8, S 3, S 5, c end'],
  'over a call': [DEFERRING, 'n 7, n 8, N 7'],
  'loops and a catch': [
    BRANCHING,
    'n 2, n 2, n 3, n 4, n 7, n 2, n 2, n 3, n 4, n 5, n 9, n 2, n 2, n 12, n 13, n 13, n 15, n 18',
  ],
  'a file that defers': ['defer print(1);\nprint(2);\nprint(3);', 's 2, s 3, s 1, s end'],
};

for (const [title, [program, table]] of Object.entries(STEPS)) {
  test(`stepping through ${title}`, async (t) => {
    const { session } = await debug(t, program, { name });
    t.is(await follow(session, table), table);
  });
}

test('the REPL speaks Hemlock, and reads and assigns the variables of a method', async (t) => {
  const program = 'let o = { n: 2, scale: fn(by: u8, byte?: 1) {\n  return self.n * by;\n} };\nprint(o.scale(3));';
  const { session, printed } = await debug(t, program, { name });
  await session.setBreakpoint({ line: 2, condition: 'by' });
  await session.move('continue');
  t.is(
    await printValue(session, '[self.n, typeof(by), byte, sizeof(i64), 7 / 2, by + "!"]'),
    '[2, "u8", 1, 8, 3, "3!"]',
  );
  t.is(await printValue(session, 'fresh = { a: 1.0 }'), '{ a: 1.0 }');
  t.is(await printValue(session, 'by = 50'), '50');
  t.regex(await printValue(session, 'fresh.b'), /Object has no field 'b'/);
  await session.move('continue');
  t.is(printed.join(''), '100\n');
});

test('a use after free stops, and history leads back to the free', async (t) => {
  const { session } = await debug(t, example('use-after-free'), { name });
  const stop = await session.move('continue');
  t.like(stop, { reason: 'error', place: { line: 9 } });
  t.regex(stop.message, /use after free.* allocated at test\.hml:15:18 and freed at test\.hml:16:11/);
  t.like((await session.memory())[0], { size: 4, allocatedAt: { line: 15 }, freedAt: { line: 16 } });
  await session.setBreakpoint({ line: 16, column: 11 });
  t.like(await session.move('continue', 'backward'), { reason: 'breakpoint', place: { line: 16, column: 11 } });
  t.like((await session.memory())[0], { freedAt: undefined });
  t.is(await printValue(session, 'packet[0]'), '7');
});

test('a deadlock on channels stops and names them', async (t) => {
  const { session } = await debug(t, example('channel-deadlock'), { name });
  t.like(await session.move('continue'), { reason: 'deadlock' });
  const threads = (await session.threads()).map((thread) => `${thread.name} ${thread.detail}`);
  t.deepEqual(threads, ['main waits for replies', 'server-1 waits for requests']);
});

test('a breakpoint in an imported file is hit', async (t) => {
  const files = { 'lib.hml': 'let calls = 0;\nexport fn bump() {\n  calls++;\n}' };
  const { session } = await debug(t, 'import { bump } from "./lib";\nbump();\nbump();', { name, files });
  await session.setBreakpoint({ file: 'lib.hml', line: 3, hits: 2 });
  t.like(await session.move('continue'), { place: { file: 'lib.hml', line: 3 } });
  t.is(await printValue(session, 'calls'), '1');
});

test('a trace replays C calls, commands and random numbers', async (t) => {
  const program = `import { rand } from "@stdlib/math";
    import "libc.so.6";
    extern fn getrandom(to: ptr, size: u64, flags: u32): i64;
    let noise = buffer(8);
    getrandom(noise, 8, 0);
    print([noise[0], noise[1], noise[7], rand(), exec("echo $$").output.trim()]);`;
  const { session, directory } = await debug(t, program, { name });
  await session.move('continue');
  await session.saveTrace(join(directory, 'run.trace'));
  const replay = await openSession({ path: 'run.trace', directory }, () => undefined);
  t.teardown(() => replay.close());
  await replay.goTo('end');
  t.regex((await session.output(9))[0].text, /^\[\d+, /);
  t.deepEqual(await replay.output(9), await session.output(9));
});

test('the stack names methods, and shows typed and optional arguments', async (t) => {
  const program = `fn typed(n: u8) { return optional(n, 2); }
    fn optional(a, b?: 1) { return o.method(a); }
    let o = { method: fn(x) { return [x].map(fn(v) {
      return v;
    }); } };
    typed(7);`;
  const { session } = await debug(t, program, { name });
  await session.setBreakpoint({ line: 4 });
  await session.move('continue');
  const calls = (await session.stack()).map((row) => ('folded' in row ? '' : `${row.name}(${row.args})`));
  t.deepEqual(calls.slice(0, 4), ['anonymous function(v = 7)', 'method(x = 7)', 'optional(7, 2)', 'typed(n = 7)']);
  const functions = (await session.definitions()).filter(({ isFunction }) => isFunction).map(({ name }) => name);
  t.deepEqual(functions, ['typed', 'optional', 'method']);
});

test('an exception stops the task that it leaves, and then whoever joins it', async (t) => {
  const program = 'async fn job(n) {\n  throw n;\n}\nlet task = spawn(job, 4);\njoin(task);';
  const { session } = await debug(t, program, { name });
  t.like(await session.move('continue'), { reason: 'error', place: { line: 2 } });
  t.is(await printValue(session, 'n'), '4');
  t.regex((await session.move('continue')).message, /4 \(thrown in task job-1\)/);
  t.like((await session.threads())[1], { name: 'job-1', kind: 'thread', state: 'failed' });
});
