import test from 'ava';
import { continuationViews } from '../../engine/debug/views/continuations.ts';
import { explainSignal, signalViews } from '../../engine/debug/views/signals.ts';
import { threadNames, threadViews } from '../../engine/debug/views/threads.ts';
import { stoppedAtExit } from '../support/stopped.ts';

const continuationsOf = (machine) => continuationViews(machine, machine.thread).map(({ view }) => view);

test('threads show their state, their locks and whom they wait for', async (t) => {
  const machine = await stoppedAtExit(`define till = Mutex();
define clerk = thread_start(make_thread(function() with(g = till->lock()) thread_sleep(60)));
define queue = [async till->lock(), async 6 * 7, async error("closed")];
define boss = thread_start(make_thread(function() thread_join(clerk, 30), "manager"));
define spare = make_thread(function() 1);
thread_yield();
emergency_exit();`);
  t.deepEqual(
    threadViews(machine).map(({ name, kind, state, place, detail }) => [name, kind, state, place?.line, detail]),
    [
      ['main', 'thread', 'running', 7, ''],
      ['clerk', 'thread', 'sleeping', 2, 'holds till; for 60 s'],
      ['queue[0]', 'promise', 'blocked', 3, 'waits for till, held by clerk'],
      ['queue[1]', 'promise', 'done', 3, 'gave 42'],
      ['queue[2]', 'promise', 'failed', 3, 'closed'],
      ['manager', 'thread', 'joining', 4, 'waits for clerk to end, for at most 30 s'],
      ['spare', 'thread', 'new', 5, ''],
    ],
  );
});

test('ten thousand threads all get their names', async (t) => {
  const machine = await stoppedAtExit(`define main = function() {
    define gate = Semaphore(0);
    define crowd = [async gate->acquire() for n in iota(10000)];
    thread_yield();
    emergency_exit();
}; main();`);
  t.is(threadNames(machine).get(10001), 'crowd[9999]');
  t.like(threadViews(machine).at(-1), { detail: 'waits for gate' });
});

const SHOP = `define price = Signal(10);
define tax = Computed(function() price() / 5);
define shipping = Computed(function() if(price() > 50) 0 else 4);
define receipt = Effect(function() print(tax() + shipping()));
define unread = Computed(function() price() * 2);
unread();
price->set(20);
emergency_exit();`;

test('signals show the graph, and leave a stale node stale', async (t) => {
  const machine = await stoppedAtExit(SHOP);
  const { tick } = machine;
  const rows = () =>
    signalViews(machine).map(({ name, value, state, runs, sources }) => [name, value, state, runs, sources]);
  t.deepEqual(rows(), [
    ['price', '20', 'clean', 1, []],
    ['tax', '4', 'clean', 2, [1]],
    ['shipping', '4', 'clean', 2, [1]],
    ['receipt', '', 'clean', 2, [2, 3]],
    ['unread', '20', 'stale', 1, [1]],
  ]);
  t.deepEqual(rows(), rows());
  t.is(machine.tick, tick);
});

test('why leads from the set to the last run', async (t) => {
  const machine = await stoppedAtExit(SHOP);
  t.deepEqual(explainSignal(machine, 'receipt'), [
    'price was set from 10 to 20 at test.eval:7:1',
    'tax went from 2 to 4',
    'receipt ran (run 2) because tax changed',
  ]);
  t.deepEqual(explainSignal(machine, 4), explainSignal(machine, 'receipt'));
  t.regex(explainSignal(machine, 'unread').join('\n'), /unread is stale/);
  t.throws(() => explainSignal(machine, 'cost'), { message: /no signal, computed or effect named cost/ });
});

test('nodes are named after closed-over variables, told apart by their owners', async (t) => {
  const machine =
    await stoppedAtExit(`define Counter = constructor() { define count = Signal(0); interface(count: count); };
define left = Counter();
define right = Counter();
define shown = readonly(Signal(1));
define user = resource(function() 1);
scope(function() { define inner = Signal(2); Effect(function() { shown() + inner(); emergency_exit(); }); });`);
  const views = signalViews(machine);
  t.is(
    views.map(({ name }) => name).join(' '),
    'left.count right.count shown user user.loading user.error inner Effect',
  );
  t.is(views.at(-1).state, 'running');
});

test('a long chain is found whole, and explained briefly', async (t) => {
  const machine = await stoppedAtExit(`define root = Signal(0);
define end = fold(function(n, below) Computed(function() below() + 1), root, iota(10000));
end(); root->set(1); end();
emergency_exit();`);
  t.is(signalViews(machine).length, 10001);
  t.true(explainSignal(machine, 'end').length < 50);
});

test('continuations show their statement with a hole, and their clean-ups', async (t) => {
  const machine = await stoppedAtExit(`define again = false;
define count = generator(n) { for(let i = 0, i < n, i++) print(yield i); };
define numbers = count(3);
numbers();
define main = function() {
    try { print(1 + 2 * callcc(function(k) { again = k; 0; })); } finally print("left");
    for(let n in [1]) map(function(x) { when(x == 2) break; list(emergency_exit(), x); }, [1]);
};
main();`);
  const [current, captured, suspended, ...others] = continuationsOf(machine);
  t.is(current.frames[0].text, 'list(□, x)');
  t.like(captured, { id: 1, kind: 'continuation', name: 'again', place: { line: 6 } });
  t.like(captured.frames[0], { name: 'main', text: 'print(1 + 2 * □)' });
  t.is(captured.cleanUps.length, 1);
  t.like(suspended, { id: 2, kind: 'generator', name: 'numbers' });
  t.deepEqual(
    suspended.frames.map(({ text }) => text),
    ['print(□)'],
  );
  t.deepEqual(others, []);
});

test("Scheme shows the program's continuations and not those of guard", async (t) => {
  const machine = await stoppedAtExit(
    `(import (scheme base) (scheme process-context))
(define saved #f)
(guard (e (#t e)) (list 1 (call/cc (lambda (k) (set! saved k) 2))) (emergency-exit))`,
    'scheme',
  );
  t.deepEqual(
    continuationsOf(machine)
      .slice(1)
      .map(({ name, frames }) => [name, frames[0].text]),
    [['saved', '(list 1 □)']],
  );
});

test('a big heap does not hide what variables hold', async (t) => {
  const machine = await stoppedAtExit(`define big = [[n] for n in iota(300000)];
define main = function() { define kept = callcc(function(k) k); emergency_exit(); }; main();`);
  t.like(continuationsOf(machine)[1], { name: 'kept' });
});
