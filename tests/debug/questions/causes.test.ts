import test from 'ava';
import { LIMITS } from '../../../engine/source/limits.ts';
import { finished, finishedFixture } from '../../support/asking.ts';

/** Each program has equal values beside the one that is followed. These are the lines of the rows, and the last row. */
const ORIGINS = [
  ['flow.eval', 'z', '20 19 20 18 17 11 17 16 15 14 12 14 10 9 7 6 4 5 2', '42, computed by 40 + 2'],
  ['flow.eval', 'c', '10 9 7 6 4 5 2', '42, computed by 40 + 2'],
  ['flow.eval', 'total', '22', '3, computed by xs->length, from xs = [42, 42, 42]'],
  ['flow.eval', 'e', '23', '<error: bad: 42>, made by error("bad", z), from z = 42'],
  ['flow.eval', 'now', '21', /, read from outside by current_second\(\)$/],
  ['flow.scm', 'caught', '18 16 15 14 10 8 5 6 4 3', '7, computed by (+ 3 4)'],
  ['flow.scm', '(vector-ref u 3)', '11', '7, written in the source: (make-vector 4 7)'],
  ['flow.hml', 'got', '16 15 14 13 11 10 9 4 1 4 2', '5, computed by 2 + 3'],
  ['tasks.hml', 'p.x', '12 6 3', '3, computed by fib(n - 1) + fib(n - 2), from fib(n - 1) = 2, fib(n - 2) = 1, n = 4'],
  ['tasks.hml', 'p.items[2]', '13 7', '8, computed by k * 2, from k = 4'],
  ['cart.eval', 'cart->total', '13', '10, computed by total += price, from total = 6, price = 4'],
  ['cart.eval', 'car(cart->items)', '12 24', '"ink", written in the source: cart->add("ink", 4)'],
];

for (const [name, expression, lines, last] of ORIGINS) {
  test(`origin ${expression} in ${name}`, async (t) => {
    const { session } = await finishedFixture(t, name);
    const { rows } = await session.ask({ kind: 'origin', expression });
    t.is(rows.flatMap(({ line }, at) => (line === rows[at - 1]?.line ? [] : line)).join(' '), lines);
    if (last instanceof RegExp) t.regex(rows.at(-1).text, last);
    else t.is(rows.at(-1).text, last);
    for (const { number, text } of rows) {
      const [, variable, value] = /^(\w+) = ([\d.]+)(?:,|$)/.exec(text) ?? [];
      if (variable === undefined) continue;
      await session.pick(number);
      t.is((await session.evaluate(variable)).text, value, text);
    }
  });
}

test('origin follows a local through a continuation that is entered again, and into a quoted list', async (t) => {
  const { say, rows } = await finishedFixture(t, 'control.scm');
  await say('visits 16');
  await say('pick 3');
  t.deepEqual(await rows('origin v'), [
    '14 v = 2',
    '9 2, returned by again',
    '17 2, passed to a continuation',
    '15 n = 2',
    '15 2, computed by (+ n 1), from n = 1',
  ]);
  await say('calls check');
  await say('pick 2');
  t.is((await rows('origin x')).at(-1), "12 2, written in the source: (find-first even? '(1 2 3))");
});

test('origin says so where the REPL has given the value', async (t) => {
  const { session, say, rows } = await finished(t, 'define a = 1;\ndefine b = a;\nprint(b);\n');
  await say('goto start');
  await say('next');
  await session.evaluate('a = 5', { fork: true });
  await say('continue');
  t.regex((await rows('origin b')).at(-1), /5, which cannot be followed further: .* REPL/);
});

const CAUSES = [
  ['cart.eval', [], 'cart->total > 7', 13, ['price', '4']],
  ['cart.eval', [], 'grid[1] == 2', 28, ['grid[1]', '2']],
  ['cart.eval', [], 'd->get("hp") > 3', 26, ['d->get("hp")', '3']],
  ['cart.eval', ['calls add', 'pick 2'], 'total > 3', 13, ['price', '6']],
  ['cart.eval', ['calls count', 'pick 4'], 'i < 2', 21, ['i', '2']],
  ['control.scm', [], '(> n 1)', 15, ['n', '1']],
  ['tasks.hml', [], 'p.x == 3', 12, ['p.x', '1']],
];

for (const [name, way, expression, line, [shown, value]] of CAUSES) {
  test(`bisect ${expression} stops before the statement`, async (t) => {
    const { say } = await finishedFixture(t, name);
    for (const command of way) await say(command);
    t.regex(await say(`bisect ${expression}`), new RegExp(`^stopped at ${name}:${line}: this statement makes`));
    t.is(await say(`print ${shown}`), value);
  });
}

test('bisect finds one round of many, and refuses what was always so', async (t) => {
  const text =
    'define xs = #[0, 0];\nfor (let i = 0, i < 300000, i++)\n  if (i == 123456)\n    `vector-set!`(xs, 1, i);\n';
  const { say, session } = await finished(t, text);
  const { tick } = await session.status();
  await t.throwsAsync(say('bisect 1 < 2'), { message: '1 < 2 has been true since the start of history' });
  t.is((await session.status()).tick, tick);
  t.regex(await say('bisect xs[1] > 0'), /test.eval:4/);
  t.is(await say('print i'), '123456');
});

test.serial('an origin that is broken off in a loop can be asked again from where it had come to', async (t) => {
  const { session, say, rows } = await finished(t, 'define s = fold(function(a, b) b, 7 * 6, iota(40));\n');
  const { originSteps } = LIMITS;
  // Nothing else runs in this file meanwhile, and the real limit takes many seconds to reach.
  Object.assign(LIMITS, { originSteps: 100 });
  const first = await session
    .ask({ kind: 'origin', expression: 's' })
    .finally(() => Object.assign(LIMITS, { originSteps }));
  t.regex(first.rows.at(-1).text, /^42 goes back further/);
  t.true(first.rows.at(-1).tick < first.rows.at(-2).tick);
  await say(`pick ${first.total}`);
  t.is((await rows('origin b')).at(-1), '1 42, computed by 7 * 6');
});
