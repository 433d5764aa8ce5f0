import test from 'ava';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import { debug, press, printValue } from '../support/session.ts';

const PROGRAM = `define items = #[1, 2];
define scale = function(factor) function(n) {
    define product = n * factor;
    try {
        print(product + factor);
    } finally print(product);
};
scale(3)(5);
print(items);`;

async function stopped(t, options) {
  const opened = await debug(t, PROGRAM, options);
  await opened.session.runTo(undefined, 5);
  return opened;
}

test('variables are shown under their own names, by scope', async (t) => {
  const { session } = await stopped(t);
  const scopes = (await session.scopes()).map(({ variables }) => variables.map(({ name }) => name).join(' '));
  t.deepEqual(scopes, ['n product', 'factor', 'items scale']);
});

test('any variable can be assigned, even one that the program never assigns', async (t) => {
  const { session, printed } = await stopped(t);
  await session.evaluate('product = 100; factor = 1');
  await press(session, 'c');
  t.is(printed.join(''), '101\n100\n#(1 2)\n');
});

test('an error in an entry undoes what it changed', async (t) => {
  const { session } = await stopped(t);
  t.like(await session.evaluate('items->set(0, 9); product = 0; car(1)'), { outcome: 'error' });
  t.is(await printValue(session, '[items, product]'), '[#[1, 2], 15]');
});

test('an endless entry can be cancelled, and leaves the program as it was', async (t) => {
  const { session } = await stopped(t, { open: openWorkerSession });
  const before = await session.status();
  const entry = session.evaluate('while(true) items->set(0, 7)');
  await session.pause();
  t.regex((await entry).text, /cancelled/);
  t.is(await printValue(session, 'items'), '#[1, 2]');
  t.like(await session.status(), { tick: before.tick, place: before.place });
});

test('a redefined function takes effect in hot code', async (t) => {
  const { session, printed } = await debug(
    t,
    `define rate = function() 1;
define sum = function() { define total = 0; for(let i = 0, i < 5000, i++) total += rate(); total; };
print(sum());
print(sum());`,
  );
  await session.runTo(undefined, 4);
  await session.evaluate('define rate = function() 2');
  await press(session, 'c');
  t.is(printed.join(''), '5000\n10000\n');
});

test('an entry has its own output, and may be incomplete', async (t) => {
  const { session, printed } = await stopped(t);
  t.like(await session.evaluate('print(n)'), { outcome: 'void', output: '5\n' });
  t.like(await session.evaluate('[1,'), { outcome: 'incomplete' });
  t.deepEqual(printed, []);
});

test('threads of a finished program go on between entries', async (t) => {
  const { session } = await debug(t, '');
  await session.evaluate('define later = async { thread_sleep(0.01); 42 }');
  t.is(await printValue(session, 'await(later)'), '42');
});

test('a display never evaluates a stale node for good', async (t) => {
  const { session } = await debug(
    t,
    'define runs = 0;\ndefine lazy = Computed(function() { runs++; 7 });\nprint(runs);',
  );
  await session.runTo(undefined, 3);
  await session.setDisplays(['lazy()', 'nothing']);
  t.like(await session.displays(), [{ text: '7' }, { text: '<undefined variable: nothing>' }]);
  t.is(await printValue(session, 'runs'), '0');
});

test('huge and cyclic values are shown a page at a time', async (t) => {
  const { session } = await debug(t, 'define long = iota(1000000);\ndefine ring = circular_list(1, 2);\nprint(1);');
  await session.runTo(undefined, 3);
  const [long, ring] = (await session.scopes({ width: 40 }))[2].variables;
  t.true(long.text.length <= 40 && ring.text.length <= 40);
  t.deepEqual(
    (await session.members(long.handle, 500, 2)).map(({ text }) => text),
    ['500', '501'],
  );
});

test('a deep recursion is folded, and tail calls are noted', async (t) => {
  const { session } = await debug(
    t,
    `define down = function(n) if(n == 0)
    error("bottom") else 1 + down(n - 1);
define start = function() down(100000);
print(start());`,
  );
  await press(session, 'c');
  const rows = await session.stack();
  t.true(rows.length < 20);
  t.is(
    rows.reduce((sum, row) => sum + (row.folded ?? 1), 0),
    100002,
  );
  t.like(rows.at(-2), { name: 'down', args: 'n = 100000', tailCalledFrom: 'start' });
});

test('completion knows locals, built-ins, members and signatures', async (t) => {
  const { session } = await stopped(t);
  t.true((await session.complete('1 + prod')).candidates.includes('product'));
  t.true((await session.complete('thread_j')).candidates.includes('thread_join'));
  t.true((await session.complete('items->to')).candidates.includes('to_list'));
  t.is((await session.complete('scale(')).signature, 'scale(factor)');
});

test('the program reads what the client provides', async (t) => {
  const { session, printed } = await debug(t, 'print(read_line(`current-input-port`()));');
  const running = press(session, 'c');
  await session.provideInput('typed\n');
  await running;
  t.is(printed.join(''), 'typed\n');
});

test('a syntax error is a state of the session, with its place', async (t) => {
  const { session } = await debug(t, 'print(1);\nprint(2 +);');
  t.like(await session.status(), { reason: 'syntax-error', place: { line: 2 } });
  await t.throwsAsync(press(session, 's'), { message: /test\.eval:2:/ });
});
