// A run that only computes is left alone until something needs it. These programs say when they have got that far.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { batch, evaltui, resultOf, start } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const afterComputing = (rest) => `(define log (open-output-file "log.txt"))
(define (count n) (if (> n 0) (count (- n 1))))
(do ((round 0 (+ round 1))) ((= round 100)) (count 1000000))
(write-string "kept" log)
(display "ready\\n")
${rest}`;

async function startAndWait(t, command, rest) {
  const cwd = scratchFolder(t, { 'main.scm': afterComputing(rest) });
  const child = start([...command, 'main.scm'], { cwd });
  t.teardown(() => child.kill('SIGKILL'));
  await once(child.stdout, 'readable');
  return { cwd, child, result: resultOf(child) };
}

for (const [name, endless] of Object.entries({
  'a loop': '(let loop () (loop))',
  "a library's loop": '(let ((ring (list 1))) (set-cdr! ring ring) (for-each - ring))',
  'a loop of slow rounds': '(let loop () (expt 7 5000) (loop))',
})) {
  test.serial(`unflushed output shows, and a signal ends ${name}`, async (t) => {
    const { cwd, child, result } = await startAndWait(t, ['run'], endless);
    child.kill('SIGTERM');
    t.deepEqual(await result, { stdout: 'ready\n', stderr: '', status: 143 });
    t.is(readFileSync(join(cwd, 'log.txt'), 'utf8'), 'kept');
  });
}

test.serial('a run that was stopped and continued still hears a signal, and its trace replays', async (t) => {
  const { cwd, child, result } = await startAndWait(t, ['record', '-o', 'run.trace'], '(let loop () (loop))');
  for (const signal of ['SIGSTOP', 'SIGCONT', 'SIGINT']) {
    await new Promise((resolve) => setTimeout(resolve, 30));
    child.kill(signal);
  }
  t.like(await result, { stdout: 'ready\n', status: 130 });
  t.like(await evaltui(['replay', '--print', 'run.trace'], { cwd }), { stdout: 'ready\n', stderr: '' });
});

test.serial('memory that runs out late is refused', async (t) => {
  const cwd = scratchFolder(t, { 'main.scm': afterComputing("(let loop ((all '())) (loop (cons 0 all)))") });
  const { stderr, status } = await evaltui(['run', 'main.scm'], {
    cwd,
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=200' },
  });
  t.is(status, 1);
  t.regex(stderr, /out of memory[\s\S]*the program needs more than/);
});

test.serial('threads that start late take the same turns as in the debugger', async (t) => {
  const threads = `(import (srfi 18))
(define (worker name) (make-thread (lambda () (do ((i 0 (+ i 1))) ((= i 30)) (count 400) (display name)))))
(for-each thread-join! (map thread-start! (map worker '(a b c))))`;
  const cwd = scratchFolder(t, { 'main.scm': afterComputing(threads) });
  const { stdout } = await evaltui(['record', '--seed', '5', '-o', 'run.trace', 'main.scm'], { cwd });
  t.regex(stdout, /^ready\n(?=.*ab)[abc]{90}$/);
  t.like(await evaltui(['replay', '--print', 'run.trace'], { cwd }), { stdout, stderr: '', status: 0 });
});

test.serial('the debugger goes back exactly, and an entry that computes for long changes nothing', async (t) => {
  const cwd = scratchFolder(t, { 'main.scm': afterComputing('') });
  const commands = [
    'c',
    'break 2 if (= n 1)',
    'rc',
    'rc',
    'delete 1',
    'print (count 200000000)',
    'frame 1',
    'print round',
  ];
  const { stdout, stderr } = await batch('main.scm', commands, { cwd });
  t.is(stderr, '');
  t.regex(stdout, /\n98\n$/);
  t.notRegex(stdout, /changes the past/);
});
