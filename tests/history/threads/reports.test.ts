import { readdirSync } from 'node:fs';
import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { openSession } from '../../../engine/debug/session.ts';
import { replayRun } from '../../../engine/debug/traces/index.ts';
import { evaltui } from '../../support/command.ts';
import { scratchFolder } from '../../support/folders.ts';
import { explored, threadProgram } from '../../support/thread-programs.ts';

const STORIES = {
  'eval/bugs/lock-order.eval': ['4 a takes x and is pre-empted by b', '4 b takes y and waits for x', '4 a waits for y'],
  'scheme/bugs/closure-counter.scm': [
    '3 a reads n (0) and is pre-empted by b',
    '3 b reads n (0), sets n to 1 and reads n (1)',
    '3 a sets n to 1 and reads n (1)',
  ],
  'hemlock/bugs/double-free.hml': [
    '3 release-1 reads shared.users (2), sets shared.users to 1 and is pre-empted by release-2',
    '3 release-2 reads shared.users (1), sets shared.users to 0, reads shared.users (0) and runs `free(shared.block)`',
    '3 release-1 reads shared.users (0) and runs `free(shared.block)`',
  ],
};

for (const [path, lines] of Object.entries(STORIES)) {
  test(`the failure of ${path} is a story, and each line a mark in its trace`, async (t) => {
    const { failure, tracePath } = await explored(t, threadProgram(path));
    t.deepEqual(
      failure.story.map(({ place, thread, text }) => `${place.split(':')[1]} ${thread} ${text}`),
      lines,
    );
    const session = await openSession({ path: tracePath });
    t.teardown(() => session.close());
    for (const [index, { place, thread, text }] of failure.story.entries()) {
      t.like((await session.marks())[index], { name: `story-${index + 1}`, note: `${thread} ${text}` });
      const { text: stop } = await runCommand(session, `goto story-${index + 1}`);
      t.true(stop.includes(`${place}${thread === 'main' ? ':' : ` in thread ${thread}`}`), stop);
    }
  });
}

test('each kind of output has a trace that prints it', async (t) => {
  const { outputs } = await explored(t, threadProgram('hemlock/bugs/print-order.hml'));
  t.is(new Set(outputs.map(({ text }) => text)).size, 6);
  for (const { text, tracePath } of outputs) {
    let printed = '';
    await replayRun(tracePath, (_, piece) => (printed += piece));
    t.is(printed, text);
  }
});

test('a trace has what happened before the first thread', async (t) => {
  const text = `print(random_integer(1000) >= 0); thread_sleep(0.001); define seed = random_integer(1000);
define a = async print("a"); define b = async print("b"); await(a); await(b);`;
  const { outputs } = await explored(t, { name: 'late.eval', text });
  let printed = '';
  await replayRun(outputs[1].tracePath, (_, piece) => (printed += piece));
  t.is(printed, '#t\nb\na\n');
});

test('a literal that one run changes is whole in the next', async (t) => {
  const text = `(import (scheme base) (scheme write) (srfi 18))
(define (start) (thread-start! (make-thread (lambda () (display "")))))
(define threads (list (start) (start) (start)))
(define cell '(0))
(set-car! cell (+ (car cell) 1))
(for-each thread-join! threads)
(display cell)`;
  const { runs, outputCount, failure } = await explored(t, { name: 'literal.scm', text });
  t.like({ outputCount, failure, isVaried: runs > 5 }, { outputCount: 1, failure: undefined, isVaried: true });
});

test('an error that the plain run loses too is no failure', async (t) => {
  t.like(await explored(t, { name: 'lost.eval', text: 'async error("meant"); thread_yield();' }), {
    failure: undefined,
  });
});

test.serial('the command mentions races, and fails for them when asked to', async (t) => {
  const { name, text } = threadProgram('hemlock/correct/spin-wait.hml');
  const cwd = scratchFolder(t, { [name]: text });
  const mentioned = await evaltui(['explore', name], { cwd });
  t.regex(mentioned.stdout, /^race on state.ready: .*\nno failure in \d+ schedules; the search is complete\n$/s);
  t.deepEqual([mentioned.status, readdirSync(cwd)], [0, [name]]);
  const failed = await evaltui(['explore', '--races', name], { cwd });
  t.regex(
    failed.stderr,
    /^race on state.ready: wait-1 reads it at spin-wait.hml:3:\d+, and set-2 writes it at spin-wait.hml:4:/,
  );
  t.deepEqual([failed.status, readdirSync(cwd)], [1, [name, 'spin-wait.trace']]);
});
