import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { batch, evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const SESSIONS = [
  ['factorial.eval', ['break 5 if n == 5', 'continue', 'print rest'], /stopped at factorial\.eval:5.*\n24\n$/s],
  ['factorial.eval', ['watch results', 'watch result'], /^watch 1 on results\n.*nothing here is named result yet/],
  ['factorial.eval', ['break 1'], /factorial\.eval:2.*line 1/],
  ['factorial.eval', ['break factorial log n is {n}', 'continue'], /n is 1\nn is 3\n.*finished/s],
  ['factorial.eval', ['until 10', 'print results = [0]', 'continue'], /^\(0\)$/m],
  ['factorial.eval', ['continue', 'reverse-step', 'goto start'], /factorial\.eval:10.*factorial\.eval:2/s],
  ['diamond.eval', ['break 9', 'continue', 'signals', 'why receipt'], /receipt .*price was set from 10 to 20/s],
  ['diamond.eval', ['break 6 hits 2', 'continue', 'print receipt'], /^Effect \(running\)$/m],
  ['continuation.eval', ['break 6', 'continue', 'continuation 1'], /print\(1 \+ 2 \* □\)/],
  ['deadlock.eval', ['continue', 'threads'], /deadlock.*payer +blocked.*auditor +blocked/s],
  ['channel-deadlock.hml', ['continue'], /deadlock.*channel/s],
  ['use-after-free.hml', ['continue', 'memory'], /use after free.*allocated at .*freed at /s],
];

for (const [file, commands, printed] of SESSIONS) {
  test.serial(`${file}: ${commands.join('; ')}`, async (t) => {
    const { stdout, stderr } = await batch(file, commands);
    t.regex(stdout, printed, stderr);
  });
}

test.serial('a command that fails says why, and the rest still run', async (t) => {
  const { stdout, stderr, status } = await batch('factorial.eval', ['contineu', 'print 1 + 1']);
  t.regex(stderr, /contineu.*continue/);
  t.deepEqual([stdout, status], ['2\n', 1]);
});

test.serial('--json prints one object a command, with what the program printed', async (t) => {
  const { stdout } = await evaltui([
    'debug',
    'factorial.eval',
    '--json',
    '-b',
    '10',
    '-x',
    'c',
    '-x',
    'c',
    '-x',
    'frame 9',
  ]);
  t.like(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
    [{ ok: true, status: { place: { line: 10 } } }, { stdout: '(1 6 120)\n' }, { command: 'frame 9', ok: false }],
  );
});

test.serial('batch mode remembers nothing', async (t) => {
  const home = scratchFolder(t);
  await batch('factorial.eval', ['break 5', 'print 1'], { env: { XDG_STATE_HOME: home } });
  t.deepEqual(readdirSync(home), []);
});

test.serial('the expansion of a trace comes from its own files, not from those on disk', async (t) => {
  const macro = (body) => `(define-syntax answer (syntax-rules () ((_) ${body})))`;
  const cwd = scratchFolder(t, { 'main.scm': '(include "macro.scm")\n(display (answer))', 'macro.scm': macro('42') });
  await evaltui(['record', 'main.scm', '-o', 'main.trace'], { cwd });
  writeFileSync(join(cwd, 'macro.scm'), macro('0'));
  const { stdout } = await batch('main.trace', ['sexp expanded', 'until 2', 'sexp expanded'], { cwd });
  t.regex(stdout, /\(display 42\)/);
});
