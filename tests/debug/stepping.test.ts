import test from 'ava';
import { debug, follow, press, printValue } from '../support/session.ts';

const CALLS = `define double = function(n) {
    define twice = n * 2;
    twice;
};
define main = function() {
    define a = double(1);
    define b = double(a);
    print(b);
};
main();
print("done");`;

const CALLBACKS = `define tens = [1, 2]->map(function(x) {
    define y = x * 10;
    y;
});
print(tens);`;

const LOOP = `define total = 0;
for(let x in [1, 2]) {
    total += x;
};
while(total < 4) {
    total++;
};
print(total);`;

const CLEAN_UP = `define risky = function() {
    error("no");
};
define guarded = function() {
    try {
        risky();
    } catch(e) {
        print("caught");
    } finally {
        print("always");
    };
    print("after");
};
guarded();`;

const TAIL_CALL = `define last = function(n) {
    n + 1;
};
define first = function(n) {
    last(n * 2);
};
print(first(1));
print("done");`;

const ESCAPE = `define leave = function(k) {
    k(1);
    print("never");
};
define got = callcc(function(k) {
    leave(k) + 1;
});
print(got);`;

const GENERATOR = `define count = generator() {
    yield 1;
    yield 2;
};
define next = count();
print(next());
print(next());`;

const THREADS = `define work = function() {
    thread_yield();
    print("worker");
};
define worker = thread_start(make_thread(work));
thread_yield();
print("main");
thread_join(worker);`;

const SCHEME = `(define-syntax twice
  (syntax-rules ()
    ((_ form)
     (begin form
            form))))
(define (greet)
  (twice
    (display "hi")))
(greet)
(newline)`;

const TABLES = [
  ['step enters calls', CALLS, 's 5, s 10, s 6, s 2, s 3, s 7, s 2, s 3, s 8, s 11, s end'],
  ['next stays in the call, and shows its return', CALLS, 'n 5, n 10, s 6, n 7, n 8, n 10, n 11, n end'],
  ['next in a callee comes back to the caller', CALLS, 'n 5, n 10, s 6, s 2, n 3, n 6, n 7'],
  ['finish leaves the call', CALLS, 'n 5, n 10, s 6, s 2, f 6, f 10'],
  ['reverse steps without a trail', CALLS, 'c end, S 11, S 8, N 7, S 3, F 6, N 6, N 10, N 5, N 1, N 1'],
  ['step goes through callbacks and shows no library code', CALLBACKS, 's 2, s 3, s 2, s 3, s 5'],
  ['next goes over callbacks', CALLBACKS, 'n 5'],
  ['next in a callback goes to its next call', CALLBACKS, 's 2, n 3, n 2, n 3, n 1, n 5'],
  ['next walks the rounds of loops', LOOP, 'n 2, n 3, n 3, n 5, n 5, n 6, n 5, n 8'],
  ['next walks try, catch and finally', CLEAN_UP, 'n 4, n 14, s 5, n 6, n 8, n 10, n 12, n 14, n end'],
  ['next follows an error out of its frame', CLEAN_UP, 'n 4, n 14, s 5, s 6, s 2, n 8'],
  ['finish follows an error out of its frame', CLEAN_UP, 'n 4, n 14, s 5, s 6, s 2, f 8'],
  ['next goes over a tail call', TAIL_CALL, 'n 4, n 7, s 5, n 7, n 8'],
  ['finish goes over a tail call', TAIL_CALL, 'n 4, n 7, s 5, s 2, f 7'],
  ['next follows a continuation out of its frame', ESCAPE, 'n 5, s 6, s 2, n 5, n 8'],
  ['step enters and leaves a generator', GENERATOR, 's 5, s 6, s 2, s 7, s 3, s end'],
  ['next goes over a generator, and out of one at a yield', GENERATOR, 'n 5, n 6, n 7, s 3, n 7'],
  ['a step stays in its thread', THREADS, 's 5, s 6, s 7, s 8, s end'],
];

for (const [title, program, table] of TABLES) {
  test(title, async (t) => {
    const { session } = await debug(t, program);
    t.is(await follow(session, table), table);
  });
}

test('code from a Scheme macro is steppable', async (t) => {
  const { session } = await debug(t, SCHEME, { name: 'test.scm' });
  const table = 'n 6, n 9, s 7, s 8, s 8, s 10';
  t.is(await follow(session, table), table);
});

test('stepping by expression shows each value', async (t) => {
  const { session } = await debug(t, 'print((1 + 2) * (3 + 4));');
  const seen = [];
  for (let count = 0; count < 3; count++) {
    const { place, value } = await press(session, 'i');
    seen.push([place.endColumn - place.column < 8, value]);
  }
  t.deepEqual(seen, [
    [true, '3'],
    [true, '7'],
    [false, '21'],
  ]);
});

test('next belongs to the selected frame', async (t) => {
  const { session } = await debug(t, CALLS);
  await session.setBreakpoint({ line: 2, hits: 2 });
  await press(session, 'c');
  await session.select({ frame: 1 });
  t.is(await follow(session, 'n 8'), 'n 8');
});

test("another thread's breakpoint interrupts a step, and says so", async (t) => {
  const { session } = await debug(t, THREADS);
  await session.setBreakpoint({ line: 2 });
  await follow(session, 's 5, s 6');
  const status = await press(session, 'n');
  t.regex(status.message, /another thread/);
  t.is(status.thread.name, 'worker');
  t.is(await follow(session, 'n 3'), 'n 3');
});

test('run to a line', async (t) => {
  const { session } = await debug(t, CALLS);
  t.is((await session.runTo(undefined, 8)).place.line, 8);
  t.is(await printValue(session, 'b'), '4');
});

for (const [kind, program] of Object.entries({
  loop: 'define n = 0;\nwhile(true) n++;',
  'tail call': 'define spin = function() spin();\nspin();',
  wait: 'define n = 0;\nthread_sleep(1000);',
  'library loop': 'define ring = circular_list(1);\n`for-each`(abs, ring);',
})) {
  test(`an endless ${kind} can be paused, and goes on`, async (t) => {
    const { session } = await debug(t, program);
    for (let round = 0; round < 2; round++) {
      const running = press(session, 'c');
      await new Promise((resolve) => setTimeout(resolve, 20));
      await session.pause();
      t.like(await running, { state: 'stopped', reason: 'pause' });
    }
  });
}

test('an error in translated code stops with the frames that the stepper has', async (t) => {
  const { session } = await debug(
    t,
    `define share = function(n) {
    define rest = 5000 - n;
    100 / rest + 1;
};
define total = 0;
for(let i = 0, i < 9000, i++) total += share(i) * 0;`,
  );
  const status = await press(session, 'c');
  t.like(status, { reason: 'error', message: 'error: divide by zero', place: { line: 3, column: 5, endColumn: 15 } });
  t.deepEqual(
    (await session.stack()).map(({ name, args }) => [name, args]),
    [
      ['share', 'n = 5000'],
      ['top level', ''],
    ],
  );
  t.is(await printValue(session, 'rest'), '0');
  await session.select({ frame: 1 });
  t.is(await printValue(session, 'i'), '5000');
  t.like(await press(session, 'c'), { state: 'ended', exitStatus: 1 });
});
