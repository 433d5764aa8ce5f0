import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { replayRun } from '../../engine/debug/traces/replay.ts';
import { concurrentProgram } from '../support/concurrent-programs.ts';
import { debug, follow, press, printValue } from '../support/session.ts';

async function everyView(session) {
  const { place, tick, thread, value } = await session.status();
  const scopes = (await session.scopes()).map(({ variables }) => variables.map(({ name, text }) => [name, text]));
  const [stack, threads, signals, continuations, output] = await Promise.all([
    session.stack(),
    session.threads(),
    session.signals(),
    session.continuations(),
    session.output(100),
  ]);
  return { place, tick, thread, value, scopes, stack, threads, signals, continuations, output };
}

test('n steps and n steps back restore every view', async (t) => {
  const keys = fc.array(fc.constantFrom('s', 's', 'n', 'i', 'f'), { minLength: 1, maxLength: 12 });
  const law = fc.asyncProperty(
    concurrentProgram,
    fc.nat(3000),
    keys,
    fc.nat(99),
    async (program, tick, pressed, seed) => {
      const { session } = await debug(t, program, { seed });
      await session.goTo(tick);
      const views = [];
      for (const key of pressed) {
        if ((await session.status()).state === 'ended') break;
        views.push([key, await everyView(session)]);
        await press(session, key);
      }
      for (const [key, view] of views.reverse()) {
        await press(session, key.toUpperCase());
        t.deepEqual(await everyView(session), view);
      }
    },
  );
  await fc.assert(law, { seed: 5, numRuns: 25 });
});

test('searching backwards finds the stops that stepping forwards made', async (t) => {
  const law = fc.asyncProperty(concurrentProgram, async (program) => {
    const { session } = await debug(t, program);
    await session.setBreakpoint({ line: 6 });
    await session.setBreakpoint({ watch: 'total' });
    const views = [];
    while ((await press(session, 'c')).state !== 'ended') views.push(await everyView(session));
    for (const view of views.reverse()) {
      await press(session, 'C');
      t.deepEqual(await everyView(session), view);
    }
    t.is((await press(session, 'C')).reason, 'history-start');
  });
  await fc.assert(law, { seed: 6, numRuns: 10 });
});

test('going back and forward repeats no effect on the world', async (t) => {
  const { session, directory, printed } = await debug(
    t,
    `define port = \`open-output-file/append\`("log.txt");
write_line("once", port);
\`close-output-port\`(port);
define stamp = [current_second(), random_integer(1000000000)];
print("printed");`,
  );
  await press(session, 'c');
  const stamp = await printValue(session, 'stamp');
  await session.goTo('start');
  t.deepEqual(await session.output(10), []);
  await press(session, 'c');
  t.is(await printValue(session, 'stamp'), stamp);
  t.is(readFileSync(join(directory, 'log.txt'), 'utf8'), 'once\n');
  t.deepEqual(printed, ['printed\n']);
});

const BALANCE = `define balance = 10;
define spend = function(amount) {
    define left = balance - amount;
    balance = left;
};
spend(3);
spend(4);
define mood = Signal("calm");
mood->set("tense");
print(balance);`;

test('last goes to the assignment that gave a value', async (t) => {
  const { session } = await debug(t, BALANCE);
  await press(session, 'c');
  t.is((await session.lastChange('mood')).place.line, 9);
  t.is((await session.lastChange('balance')).place.line, 4);
  t.is(await printValue(session, '[amount, balance]'), '[4, 3]');
  t.is((await session.lastChange('left')).place.line, 3);
  await session.lastChange('balance');
  t.is(await printValue(session, '[amount, balance]'), '[3, 7]');
  t.is((await session.lastChange('balance')).place.line, 1);
  await t.throwsAsync(session.lastChange('balance'), { message: /no earlier assignment/ });
});

test('an assignment from the REPL is part of history', async (t) => {
  const { session } = await debug(t, BALANCE);
  await session.runTo(undefined, 7);
  await session.evaluate('balance = 100');
  await press(session, 'c');
  await session.goTo('start');
  await session.runTo(undefined, 6);
  t.is(await printValue(session, 'balance'), '10');
  await press(session, 'c');
  t.like(await session.output(5), [{ stream: 'stdout', text: '96\n' }]);
});

test('an assignment in the past asks first, and then starts a new future', async (t) => {
  const { session, printed } = await debug(t, BALANCE);
  await follow(session, 'c end, S 10');
  t.like(await session.evaluate('print(balance)'), { outcome: 'void', output: '3\n' });
  t.like(await session.evaluate('balance = 0'), { outcome: 'would-fork' });
  t.is(await printValue(session, 'balance'), '3');
  await session.evaluate('balance = 0', { fork: true });
  await press(session, 'c');
  t.is(printed.join(''), '3\n0\n');
});

test('a long run can be walked back from its crash', async (t) => {
  const { session } = await debug(
    t,
    `define items = [];
for(let i = 0, i < 20000000, i++)
    when(i % 100000 == 0) items = cons(i, items);
car(i);`,
  );
  t.is((await press(session, 'c')).reason, 'error');
  await session.lastChange('items');
  t.is(await printValue(session, '[i, length(items)]'), '[19900000, 200]');
});

test('a log that outgrows the budget goes to a file, and all of it replays, forks and is saved', async (t) => {
  const text = `define sum = 0;
for(let i = 0, i < 40000, i++)
    sum += \`current-jiffy\`() % 1000;
print(sum);`;
  const { session, directory, printed } = await debug(t, text, { historyMegabytes: 1 });
  await press(session, 'c');
  t.true((await session.goTo('start')).tick < 5);
  await press(session, 'c');
  t.is(`${await printValue(session, 'sum')}\n`, printed[0]);
  await session.goTo(10_000);
  await session.evaluate('sum = -1000000000', { fork: true });
  await press(session, 'c');
  await session.saveTrace(join(directory, 'long.trace'));
  let replayed = '';
  await replayRun(join(directory, 'long.trace'), (_, piece) => {
    replayed += piece;
  });
  t.is(replayed, printed[1]);
});

test('lines count their hits up to the present', async (t) => {
  const { session } = await debug(t, BALANCE);
  await session.runTo(undefined, 8);
  t.deepEqual(await session.lineCounts('test.eval'), { 1: 1, 2: 1, 3: 2, 4: 2, 6: 1, 7: 1 });
  t.is((await session.status()).place.line, 8);
});

test('the timeline has a lane for each thread', async (t) => {
  const { session } = await debug(
    t,
    'define helper = thread_start(make_thread(function() print(1)));\nthread_join(helper);',
  );
  await press(session, 'c');
  const { lanes, marks } = await session.timeline(20);
  t.deepEqual(
    lanes.map(({ name, busy }) => [name, busy.includes(true), busy.includes(false)]),
    [
      ['main', true, true],
      ['helper', true, true],
    ],
  );
  t.true(marks.some(({ kind }) => kind === 'output'));
});

test('the timeline keeps its lanes apart as the run grows long', async (t) => {
  const { session } = await debug(
    t,
    `define spin = function(rounds) for(let i = 0, i < rounds, i++) i;
spin(250000);
thread_join(thread_start(make_thread(function() spin(300000))));
spin(450000);`,
  );
  await press(session, 'c');
  const { lanes } = await session.timeline(10);
  t.deepEqual(
    lanes.map(({ busy }) => busy.map(Number).join('')),
    ['1110011111', '0011110000'],
  );
});
