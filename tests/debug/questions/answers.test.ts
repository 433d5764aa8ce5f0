import { join } from 'node:path';
import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { openSession } from '../../../engine/debug/session.ts';
import { finished, finishedFixture } from '../../support/asking.ts';

const ANSWERS = {
  'cart.eval': {
    'calls factorial if n > 3': ['2 factorial(n = 5) ⇒ 120', '2 factorial(n = 4) ⇒ 24'],
    'calls factorial if result > 100 show result + n': ['2 factorial(n = 5) ⇒ 120  result + n = 125'],
    'calls risky': ['18 risky(x = 0) ⇒ 0', '18 risky(x = 1) ⇒ 1', '18 risky(x = 2) raised too big: 2'],
    'calls count if i < 2': ['21 count(i = 1) ⇒ "done"', '21 count(i = 0) ⇒ "done"'],
    'calls add if price == 4': ['12 Cart->add(name = "ink", price = 4) ⇒ void'],
    'visits 13': ['13 total = 0, price = 6', '13 total = 6, price = 4'],
    'visits 30 show i * 2 if i > 0': ['30 i * 2 = 2', '30 i * 2 = 4'],
    'visits 19 if x == 1 show car(x)': ['19 car(x) = <car: not a pair: 1>'],
    'changes cart->total if new > 0': ['13 0 → 6', '13 6 → 10'],
    'changes d->get("hp")': ['26 3 → 7'],
    'changes grid[1]': ['28 2 → 120'],
    'printed total': ['35 total 10'],
    errors: ['18 too big: 2, caught at cart.eval:30'],
  },
  'control.scm': {
    'calls sum if (> result 3) show (length l)': [
      '4 sum(l = (1 2 3)) ⇒ 6  (length l) = 3',
      '4 sum(l = (2 3)) ⇒ 5  (length l) = 2',
    ],
    'calls check if (= x 2)': [
      '8 check(pred = #<opcode "even?">, x = 2, return = #<continuation>) left by a continuation',
    ],
    'changes (point-x p)': ['11 1 → 6'],
    'changes n if (> old 0)': ['15 1 → 2', '15 2 → 3'],
    'visits 16 show v': ['16 v = 0', '16 v = 1', '16 v = 2'],
    printed: ['12 2', '16 0', '16 1', '16 2', '19 bad'],
    errors: ['19 car: not a pair: 1, caught at control.scm:19'],
  },
  'tasks.hml': {
    'calls fib if n > 2': ['2 fib(n = 4) ⇒ 3', '2 fib(n = 3) ⇒ 2'],
    'changes p.x': ['12 1 → 3'],
    'changes p.items': ['13 [1, 2] → [1, 2, 8]'],
    printed: ['14 bad', '15 3'],
  },
};

for (const [name, answers] of Object.entries(ANSWERS)) {
  test(`${name} answers alike live and from its trace, and stays where it is`, async (t) => {
    const { session, directory, rows, printed } = await finishedFixture(t, name);
    const before = [await session.status(), printed.length];
    for (const [question, expected] of Object.entries(answers)) t.deepEqual(await rows(question), expected, question);
    t.deepEqual([await session.status(), printed.length], before);

    await session.saveTrace('run.trace');
    const replay = await openSession({ path: join(directory, 'run.trace') });
    t.teardown(() => replay.close());
    for (const [question, expected] of Object.entries(answers)) {
      // A place is found in the selected frame, so it has to exist there.
      if (question.startsWith('changes')) await replay.goTo('end');
      const { answer } = await runCommand(replay, question);
      t.deepEqual(
        answer.rows.map((row) => `${row.line} ${row.text}`),
        expected,
        question,
      );
    }
  });
}

test('pick goes to a row, where callees and dropped tell of that call', async (t) => {
  const { say, rows } = await finishedFixture(t, 'cart.eval');
  await say('calls factorial if n > 3');
  t.regex(await say('pick 2'), /^stopped at cart.eval:2: row 2/);
  t.is(await say('print n'), '4');
  t.deepEqual(await rows('callees'), ['2 factorial(n = 3) ⇒ 6']);
  await say('calls count');
  await say('pick 3');
  t.deepEqual(await rows('dropped'), ['21 count(i = 3)', '21 count(i = 2)']);
  await t.throwsAsync(say('pick 3'), { message: 'there is no row 3: the answer has 2' });
  for (const moment of ['start', 'end']) {
    await say(`goto ${moment}`);
    t.true((await rows('callees')).includes('2 factorial(n = 5) ⇒ 120'));
  }
});

const COUNTING = 'define f = function(n) n * 2;\nfor (let i = 0, i < 25000, i++)\n  f(i);\n';

test('an answer comes a hundred rows at a time, and any of them can be picked', async (t) => {
  const { say, session } = await finished(t, COUNTING);
  const lines = (await say('calls f if n % 2 == 1')).split('\n');
  t.deepEqual([lines.length, lines[100]], [101, '12500 calls; more shows the next 100']);
  t.regex(await say('more'), /^101 .* f\(n = 201\) ⇒ 402\n/);
  await say('pick 12345');
  t.is(await say('print n'), '24689');
  await say('calls f if result % 3 == 0');
  t.like((await session.rows(8001)).rows[0], { number: 8001, text: 'f(n = 24000) ⇒ 48000' });
});

test('printing a value is no change of it, and a line without code says which one answers', async (t) => {
  const { say, rows } = await finished(
    t,
    'define xs = [1.5];\n\ndefine x = 2.5;\nprint(xs);\nprint(x);\ndisplay(xs);\n',
  );
  t.deepEqual([await rows('changes xs'), await rows('changes x')], [['1 nothing → [1.5]'], ['3 nothing → 2.5']]);
  t.regex(await say('visits 2'), /1 visit of line 3, as line 2 has no code of its own$/);
});

test("a condition on a one-line loop's or function's variable holds where that exists", async (t) => {
  const { rows } = await finished(t, 'for (let j = 1 + 1, j < 5, j++) print(j);\n[1, 2]->map(function(x) x * 2);\n');
  t.deepEqual([await rows('visits 1 if j == 4'), await rows('visits 2 if x > 1')], [['1 j = 4'], ['2 x = 2']]);
});

test('what names nothing known gets the nearest name', async (t) => {
  const { say } = await finishedFixture(t, 'cart.eval');
  await t.throwsAsync(say('calls factorail'), { message: /did you mean factorial\?/ });
  await t.throwsAsync(say('changes gird'), { message: /did you mean grid\?/ });
  await t.throwsAsync(say('calls car'), { message: /car has no code in the program/ });
  await t.throwsAsync(say('visits 2 if n >'), { message: /^in n >: / });
});

test('an endless show is cut off, and the session goes on', async (t) => {
  const { say, rows } = await finished(t, `define spin = function() { while (true) 1; };\n${COUNTING}`);
  const [first, second] = await rows('calls f if n < 2 show spin()');
  for (const row of [first, second]) t.regex(row, /spin\(\) = <evaluation stopped/);
  t.is(await say('print f(4)'), '8');
});

test('a pause cancels a question and keeps the rows that it has', async (t) => {
  const { session } = await finished(t, COUNTING.replace('25000', '3000000'));
  const before = await session.status();
  const asked = session.ask({ kind: 'calls', function: 'f', condition: 'n < 3' });
  while (((await session.answer())?.total ?? 0) < 3) await new Promise(setImmediate);
  await session.pause();
  t.like(await asked, { state: 'cancelled', total: 3 });
  t.deepEqual(await session.status(), before);
});

test('marks are kept in a trace, and undo returns to the moment and frame before a jump', async (t) => {
  const { say, directory } = await finishedFixture(t, 'cart.eval');
  await say('calls factorial if n == 4');
  await say('pick 1');
  await say('mark deep the fourth call');
  await say('frame 1');
  await say('goto start');
  await say('undo');
  t.is(await say('print n'), '5');
  t.regex(await say('redo'), /cart.eval:1: start of history/);
  await t.throwsAsync(say('redo'), { message: 'there is no motion to redo' });
  await say('save run.trace');
  const replay = await openSession({ path: join(directory, 'run.trace') });
  t.teardown(() => replay.close());
  t.regex((await runCommand(replay, 'goto deep')).text, /cart.eval:2: mark deep: the fourth call/);
  t.is((await replay.evaluate('n')).text, '4');
});

test('the tree of calls opens a level at a time, and a call knows its path', async (t) => {
  const { session } = await finishedFixture(t, 'cart.eval');
  const top = await session.callsUnder({ thread: 1 });
  const call = top.rows.find(({ text }) => text === 'factorial(n = 5) ⇒ 120');
  t.true(call.hasCallees);
  t.deepEqual(
    top.rows.filter(({ isTail }) => isTail).map(({ text }) => text),
    [2, 1, 0].map((i) => `count(i = ${i}) ⇒ "done"`),
  );
  t.like((await session.callsUnder({ call: call.tick })).rows, [{ text: 'factorial(n = 4) ⇒ 24' }]);
  await session.goToCall(call.tick);
  t.like(await session.callPath(), { hasEnded: true, lines: { 2: { sofar: 1, total: 1 }, 3: { sofar: 0, total: 1 } } });
});

test('a piece of output leads to the statement that wrote it', async (t) => {
  const { session } = await finishedFixture(t, 'cart.eval');
  const [{ text, offset }] = await session.output(100);
  t.is((await session.goToOutput(offset + text.indexOf('total'))).place.line, 35);
});
