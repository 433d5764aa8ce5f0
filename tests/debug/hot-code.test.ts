// Translated code settles most passes of a breakpoint or a watch in place. These are the passes that it must not.

import test from 'ava';
import { debug, follow, press, printValue } from '../support/session.ts';

const MIXED = `define look = function(x, i) {
    i;
};
for(let i = 0, i < 900, i++) look(if(i == 400) -0.5 else if(i == 500) -(2 ** 80) else if(i == 600) "text" else i, i);`;

test('a condition meets values of other types than it has seen', async (t) => {
  const { session } = await debug(t, MIXED);
  await session.setBreakpoint({ line: 2, condition: 'i > 10 && (x < 0 || i == 700)' });
  for (const round of ['400', '500', '600', '700']) {
    const { message } = await press(session, 'c');
    t.is(await printValue(session, 'i'), round);
    t.is(message.includes('its condition failed'), round === '600');
  }
  t.is(await follow(session, 'c end'), 'c end');
});

const REDEFINED = `(define (look n)
  (+ n 1))
(define (count from) (do ((n from (+ n 1))) ((= n (+ from 500))) (look n)))
(count 1)
(define (zero? n) (= n 900))
(count 501)`;

test('a condition follows a built-in that the program redefines', async (t) => {
  const { session } = await debug(t, REDEFINED, { name: 'test.scm' });
  await session.setBreakpoint({ line: 2, condition: '(zero? n)' });
  await press(session, 'c');
  t.is(await printValue(session, 'n'), '900');
});

const DEEP = `define down = function(a, b, n)
    if(n == 0) 0 else 1 + down(a, b, n - 1);
print(down(1, 2, 400000));`;

test('a long condition leaves room for a deep recursion', async (t) => {
  const { session, printed } = await debug(t, DEEP);
  await session.setBreakpoint({ line: 2, condition: 'a + (b + (a + (b + (a + (b + n))))) < 0' });
  t.is(await follow(session, 'c end'), 'c end');
  t.deepEqual(printed, ['400000\n']);
});

const ROUNDS = `define total = 0;
for(let i = 1, i <= 300000, i++)
    total += i % 7;
print(total);`;

test('hits that only count are all counted', async (t) => {
  const { session } = await debug(t, ROUNDS);
  await session.setBreakpoint({ line: 3, hits: 123_457 });
  t.is((await press(session, 'c')).message, 'breakpoint 1, hit 123457');
  t.is(await printValue(session, 'i'), '123457');
  t.is((await press(session, 'c')).message, 'breakpoint 1, hit 123458');
  await session.goTo(50_000);
  const [{ hitCount }] = await session.breakpoints();
  t.true([0, 1].includes(Number(await printValue(session, 'i')) - hitCount));
  t.is((await press(session, 'c')).message, 'breakpoint 1, hit 123457');
});

for (const round of [1, 150_000, 299_990]) {
  test(`going back over a long stretch finds its only stop, in round ${round}`, async (t) => {
    const { session } = await debug(t, ROUNDS);
    await press(session, 'c');
    await session.setBreakpoint({ line: 3, condition: `i == ${round}` });
    await press(session, 'C');
    t.is(await printValue(session, 'i'), `${round}`);
    t.like(await press(session, 'C'), { reason: 'history-start' });
  });
}

test('going back over a long stretch finds the last of many stops', async (t) => {
  const { session } = await debug(t, ROUNDS);
  await press(session, 'c');
  await session.setBreakpoint({ watch: 'total', condition: 'new - old == 6' });
  for (const round of ['299998', '299991']) {
    await press(session, 'C');
    t.is(await printValue(session, 'i'), round);
  }
});

const BECOMING = `define cells = #[0];
define held = 0;
define outer = #[0, 0];
for(let i = 1, i <= 900, i++) {
    when(i == 500) { held = cells; \`vector-set!\`(outer, 1, cells); };
    when(i == 502) { held = 0.5; \`vector-set!\`(outer, 1, 0.5); };
    \`vector-set!\`(cells, 0, i);
    \`vector-set!\`(outer, 0, i);
};`;

for (const place of ['held', 'outer[1]']) {
  test(`a watch on ${place} sees writes in place just while that holds a container`, async (t) => {
    const { session } = await debug(t, BECOMING);
    await follow(session, 'n 2, n 3, n 4');
    await session.setBreakpoint({ watch: place });
    const changes = ['#[499], was 0', '#[500], was #[499]', '#[501], was #[500]', '0.5, was #[501]'];
    const told = async (key) => (await press(session, key)).message.replace(`watch 1: ${place} = `, '');
    for (const change of changes) t.is(await told('c'), change);
    t.is(await follow(session, 'c end'), 'c end');
    for (const change of changes.toReversed()) t.is(await told('C'), change);
  });
}

test('a watch whose condition has not held still knows what its place holds', async (t) => {
  const { session } = await debug(t, BECOMING);
  await session.setBreakpoint({ watch: 'held', condition: '`vector?`(new) && `vector-ref`(new, 0) == 501' });
  t.is((await press(session, 'c')).message, 'watch 1: held = #[501], was #[500]');
});
