import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { memoryFor } from '../../engine/host/room/memory-limit.ts';
import { evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const DEEP = `(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define (dive) (do ((i 0 (+ i 1)) (sum 0 (+ sum (depth 20000)))) ((= i 500) sum)))`;

/** Without koffi the stack cannot be deepened in place, so a deep recursion surely starts again. */
const WITHOUT_KOFFI = `const Module = require('module');
const { _load } = Module;
Module._load = (name, ...rest) => _load(name.includes('koffi') ? 'no-koffi' : name, ...rest);`;

/** The folder's `starts` gets a character from each process. */
function folderWith(t, text, setUp = WITHOUT_KOFFI) {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, 'deep.scm'), `${DEEP}\n${text}`);
  writeFileSync(join(cwd, 'note.cjs'), `require('fs').appendFileSync('starts', '.'); ${setUp}`);
  const starts = () => readFileSync(join(cwd, 'starts'), 'utf8').length;
  return { cwd, env: { NODE_OPTIONS: '--require ./note.cjs' }, starts };
}

test('a run that starts again shows its output once, and keeps its input and its clock', async (t) => {
  const { starts, ...options } = folderWith(
    t,
    `(define first (read-line)) (define start (current-jiffy))
(write (list first start)) (newline) (write-string "é" (current-error-port)) (flush-output-port)
(display (dive)) (newline) (write (list first start)) (newline) (display (read-line)) (exit 3)`,
  );
  const { stdout, stderr, status } = await evaltui(['run', 'deep.scm'], { ...options, input: 'one\ntwo\n' });
  t.regex(stdout, /^(\("one" \d+\))\n10000000\n\1\ntwo$/);
  t.deepEqual([stderr, status, starts()], ['é', 3, 2]);
});

test('a recording that starts again replays', async (t) => {
  const { starts, ...options } = folderWith(t, '(display (current-jiffy)) (newline) (display (dive))');
  const recorded = await evaltui(['record', 'deep.scm', '-o', 'deep.trace'], options);
  t.is(starts(), 2);
  t.regex(recorded.stdout, /^\d+\n10000000$/);
  t.deepEqual(await evaltui(['replay', '--print', 'deep.trace'], options), recorded);
});

test('a run that has changed the world stays in its process', async (t) => {
  const { starts, ...options } = folderWith(t, '(close-port (open-output-file "made")) (display (dive))');
  t.like(await evaltui(['run', 'deep.scm'], options), { stdout: '10000000', status: 0 });
  t.is(starts(), 1);
});

test('a deep recursion gets its stack in place on Linux', async (t) => {
  const { starts, ...options } = folderWith(t, '(display (dive))', '');
  t.like(await evaltui(['run', 'deep.scm'], options), { stdout: '10000000', status: 0 });
  if (process.platform === 'linux') t.is(starts(), 1);
});

test('a limit in the environment is checked as the flag is', async (t) => {
  const { stderr, status } = await evaltui(['-e', '1'], { env: { EVALTUI_MEMORY_MB: '64' } });
  t.is(status, 2);
  t.regex(stderr, /EVALTUI_MEMORY_MB.* from 128/);
  t.like(await evaltui(['-e', '1', '--seed', '1'], { env: { EVALTUI_MEMORY_MB: '' } }), { status: 0, stderr: '' });
});

test('--memory-mb sets the limit', async (t) => {
  const runaway = 'define all = []; while(true) all = cons(make_vector(100, 0), all);';
  const { stderr, status } = await evaltui(['--memory-mb', '150', '-e', runaway]);
  t.regex(stderr, /out of memory.*more than 150 MB/s);
  t.is(status, 1);
});

test("the default limit follows the machine's memory", (t) => {
  t.deepEqual([1024, 8192, 65_536].map(memoryFor), [512, 2700, 16_384]);
});
