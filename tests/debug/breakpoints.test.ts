import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { debug, follow, press, printValue } from '../support/session.ts';

const SQUARES = `define square = function(n) {

    n * n;
};
define total = 0;
for(let i = 1, i <= 500, i++)
    total += square(i) + abs(i);
print(total);`;

test('a condition picks the hit, also once the code is hot', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 3, condition: 'n == 400' });
  t.like(await press(session, 'c'), { reason: 'breakpoint', breakpoint: 1, place: { line: 3 } });
  t.is(await printValue(session, 'n'), '400');
  t.is(await follow(session, 'c end'), 'c end');
});

test('a breakpoint takes effect in code that is already translated', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 7, hits: 300 });
  await press(session, 'c');
  await session.deleteBreakpoint(1);
  await session.setBreakpoint({ function: 'square' });
  await press(session, 'c');
  t.is(await printValue(session, 'n'), '300');
});

test('a line with no code moves the breakpoint, and one past the end is refused', async (t) => {
  const { session } = await debug(t, SQUARES);
  t.like(await session.setBreakpoint({ line: 2 }), { line: 3, note: 'line 2 has no code, so it moved to line 3' });
  await t.throwsAsync(session.setBreakpoint({ line: 99 }), { message: /no code at or after line 99/ });
});

test('a column picks one call of a line', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 7, column: 26 });
  t.like(await press(session, 'c'), { place: { line: 7, column: 26, endColumn: 32 } });
});

test('a log message is printed in place of a stop, and only once', async (t) => {
  const { session, printed } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 3, condition: 'n < 3', log: 'n is {n}' });
  await press(session, 'c');
  await session.goTo('start');
  await press(session, 'c');
  t.is(printed.join(''), 'n is 1\nn is 2\n41917000\n');
});

test('a condition changes neither state nor ticks', async (t) => {
  const plain = await debug(t, SQUARES);
  const { session, printed } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 3, condition: '{ total = 0; false }' });
  t.is((await press(session, 'c')).tick, (await press(plain.session, 'c')).tick);
  t.deepEqual(printed, plain.printed);
});

test('a condition that fails stops and says why', async (t) => {
  const { session } = await debug(t, SQUARES);
  await t.throwsAsync(session.setBreakpoint({ line: 3, condition: 'n ==' + ' )' }), { message: /in the condition/ });
  await session.setBreakpoint({ line: 3, condition: 'missing > 1' });
  t.regex((await press(session, 'c')).message, /its condition failed: undefined variable: missing/);
});

test('hit counts follow the moment', async (t) => {
  const { session } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 3 });
  await follow(session, 'c 3, c 3, c 3, C 3');
  t.is((await session.breakpoints())[0].hitCount, 2);
  t.is((await press(session, 'c')).message, 'breakpoint 1, hit 3');
});

test('a breakpoint waits for a file that is included later', async (t) => {
  const files = { 'part.eval': 'define half = function(n)\n    n / 2;' };
  const { session } = await debug(t, 'include("part.eval");\nprint(half(4));', { files });
  await session.setBreakpoint({ file: 'part.eval', line: 2 });
  t.like(await press(session, 'c'), { place: { file: 'part.eval', line: 2 } });
});

test('breakpoints follow their lines through a restart, or go stale', async (t) => {
  const { session, directory } = await debug(t, SQUARES);
  await session.setBreakpoint({ line: 3 });
  await session.setBreakpoint({ line: 8 });
  writeFileSync(
    join(directory, 'test.eval'),
    '// new\n// lines\ndefine square = function(n) {\n    n * n;\n};\nsquare(2);',
  );
  t.deepEqual(await session.changedFiles(), ['test.eval']);
  await session.restart();
  t.like(await session.breakpoints(), [{ line: 4, stale: false }, { stale: true }]);
  t.is(await follow(session, 'c 4'), 'c 4');
});

test('a watch stops after a change, in both directions', async (t) => {
  const { session } = await debug(t, 'define level = 1;\nlevel = 1;\nlevel = 2;\nlevel = 3;\nprint(level);');
  await press(session, 'n');
  await session.setBreakpoint({ watch: 'level' });
  t.like(await press(session, 'c'), { message: 'watch 1: level = 2, was 1', place: { line: 3 } });
  t.is(await printValue(session, 'level'), '2');
  t.is(await follow(session, 'c 4, c end, C 4, C 3'), 'c 4, c end, C 4, C 3');
});

test('a watch on a closed-over variable ignores its namesakes', async (t) => {
  const { session } = await debug(
    t,
    `define counter = function(count) function() {
    count++;
};
define a = counter(0);
define b = counter(100);
a(); b(); a();`,
  );
  await session.runTo(undefined, 2);
  await session.setBreakpoint({ watch: 'count' });
  await press(session, 'c');
  t.is((await press(session, 'c')).message, 'watch 1: count = 2, was 1');
});

test('a watch on a signal stops at its set', async (t) => {
  const { session } = await debug(
    t,
    'define a = Signal(1);\ndefine b = Signal(1);\nb->set(5);\na->set(2);\nprint(a());',
  );
  await session.setBreakpoint({ watch: 'a' });
  t.like(await press(session, 'c'), { message: 'watch 1: a = 2, was 1', place: { line: 4 } });
});

test('catch decides which errors stop', async (t) => {
  const program = 'try error("soft") catch(e) 0;\nerror("hard");';
  for (const [mode, table] of [
    ['all', 'c 1, c 2, c end'],
    ['uncaught', 'c 2, c end'],
    ['none', 'c end'],
  ]) {
    const { session } = await debug(t, program);
    await session.setCatch(mode);
    t.is(await follow(session, table), table);
  }
});
