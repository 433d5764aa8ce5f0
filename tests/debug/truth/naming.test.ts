// Stacks, threads and errors are called what the program's author would call them.

import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { debug } from '../../support/session.ts';

async function speaking(t, name: string, text: string) {
  const { session } = await debug(t, text, { name });
  return { session, say: async (line: string) => (await runCommand(session, line)).text };
}

test('a thread that is named by a number is not taken for the one with that id', async (t) => {
  const text =
    '(define (work)\n  (let serve ((n 0))\n    (car n)))\n(thread-join! (thread-start! (make-thread work 1)))';
  const { session, say } = await speaking(t, 'a.scm', text);
  t.regex(await say('continue'), /^stopped at a.scm:3 in thread named 1: error/);
  t.regex(await say('thread 1'), /^thread 1, main/);
  t.like(await session.status(), { viewedThread: 'main' });
  t.regex(await say('thread named 1'), /^thread 2, thread named 1/);
});

test("a loop that is a function's whole body is not its parameter", async (t) => {
  const { say } = await speaking(
    t,
    'a.scm',
    '(define (f) (lambda ()\n  (let serve ((n 0))\n    (car n)\n (serve 1))))\n((f))',
  );
  await say('continue');
  t.regex(await say('backtrace'), /^#0 {2}anonymous function\(\) at a.scm:3/);
});

test('a file with a defer has one top level, and an error says what the value was', async (t) => {
  const { say } = await speaking(t, 'a.hml', 'defer print(1);\nfn f(row) {\n  return row.id;\n}\nf(null);');
  t.regex(await say('continue'), /have properties \(got null\)/);
  t.is(await say('backtrace'), '#0  f(row = null) at a.hml:3\n#1  top level at a.hml:5');
  await t.throwsAsync(say('frame 2'), { message: /no frame 2/ });
  await t.throwsAsync(say('print 1 - "a"'), { message: /got a value of type string/ });
});

test('a pool job goes by its number, and a step says when it has left it', async (t) => {
  const text =
    'define f = function(n)\n  n + 1;\nwith(pool = Pool(1)) [await(j) for j in [pool->apply(f, [n]) for n in [1, 2]]];';
  const { say } = await speaking(t, 'a.eval', text);
  await say('break 2');
  t.regex(await say('continue'), /^stopped at a.eval:2 in pool job 1:/);
  t.regex(await say('threads'), /queued +pool job 2/);
  await say('thread main');
  t.regex(await say('thread pool job 1'), /running at a.eval:2/);
  await say('delete 1');
  t.regex(await say('finish'), /after the end of the thread that it began in/);
});

test('a signal that no variable holds can be watched and asked about', async (t) => {
  const text = `define Shelf = function(count) { define level = Signal(count); interface(take: function() level->set(level() - 1)); };
define shelves = dict(bolts: Shelf(5), nuts: Shelf(9));
define spare = [Signal(1)];
define level = 0;
shelves->nuts->take();
spare[0]->set(2);
shelves->bolts->take();
shelves->nuts->take();`;
  const { session, say } = await speaking(t, 'a.eval', text);
  await say('until 7');
  const [bolts, nuts, spare] = (await session.signals()).map(({ target }) => target);
  t.is(nuts, 'shelves.nuts.level');
  t.regex(await say(`changes ${nuts}`), /9 → 8\n1 change$/);
  t.regex(await say(`changes ${spare}`), /1 → 2\n1 change$/);
  t.regex(await say(`origin ${nuts}`), /8, computed by level\(\) - 1/);
  await say(`watch ${bolts}`);
  t.regex(await say('continue'), /watch 1: shelves.bolts.level = 4, was 5/);
});
