// Pausing inside a built-in, which only a session in a worker can.

import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { debug, press, printValue } from '../support/session.ts';

// The built one, since each worker would otherwise compile the engine's sources.
const { debug: openWorkerSession } = await import(new URL('../../dist/api.mjs', import.meta.url).href);

/** Each of these would run for minutes at least. */
const ENDLESS = [
  [
    'regex.hml',
    'import { test } from "@stdlib/regex";\nlet n = 50;\nlet found = test("^(a+)+$", "a".repeat(n) + "b");',
  ],
  ['c.hml', 'import "libc.so.6"; extern fn sleep(seconds: u32): u32;\nlet n = 50;\nlet left = sleep(n * 10);'],
  ['gcd.scm', '(define (f n)\n  (let ((a (expt 3 (* n 200000))))\n    (gcd a (+ 1 (expt 5 (* n 100000))))))\n(f 50)'],
  ['digits.eval', 'define f = function(n) {\n    print("in");\n    print(expt(7, n * 900000));\n};\nf(50);'],
];

async function pause(session) {
  const running = press(session, 'c');
  await sleep(200);
  await session.pause();
  return running;
}

for (const [name, text] of ENDLESS) {
  test(`a pause stops at a long call in ${name}, with the run intact`, async (t) => {
    const { session } = await debug(t, text, { name, open: openWorkerSession });
    await session.runTo(undefined, 3);
    t.like(await pause(session), { reason: 'pause', place: { line: 3 } });
    t.is((await session.evaluate('n', { look: true })).text, '50');
    t.like(await pause(session), { reason: 'pause', place: { line: 3 } });
    t.like(await session.goTo('start'), { reason: 'history-start' });
  });
}

test('after such a pause an entry can be cancelled, and the program can be changed and goes on', async (t) => {
  const text = `define digits = function(n) string_length(\`number->string\`(expt(7, n)));
print("once");
print(digits(45000000));`;
  const { session, printed } = await debug(t, text, { open: openWorkerSession });
  await session.setBreakpoint({ line: 1, condition: 'n > 1000000' });
  await press(session, 'c');
  await pause(session);
  const entry = printValue(session, 'digits(46000000)');
  await sleep(200);
  await session.pause();
  t.regex(await entry, /cancelled/);
  await session.evaluate('n = 1000000', { fork: true });
  t.like(await press(session, 'c'), { state: 'ended' });
  t.is(printed.join(''), 'once\n845099\n');
});
