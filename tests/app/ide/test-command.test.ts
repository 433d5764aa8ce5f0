import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { openSession } from '../../../engine/debug/session.ts';
import { EXAMPLES, evaltui, start } from '../../support/command.ts';
import { scratchFolder } from '../../support/folders.ts';
import { Sandbox } from '../../tui/sandbox.ts';

const SUITE = join(EXAMPLES, '../suite');
const timeless = (text) => text.replace(/, [\d.]+ s\)/g, ')');

test('a suite in four frameworks gives its failures, traces, coverage and JUnit report', async (t) => {
  const cwd = scratchFolder(t);
  cpSync(SUITE, cwd, { recursive: true });
  const flags = ['--traces', 'traces', '--coverage', 'out/lcov.info', '--junit', 'out/junit.xml'];
  const { stdout, stderr, status } = await evaltui(['test', ...flags], { cwd });
  t.deepEqual([stderr, status], ['', 1]);
  const said = timeless(stdout).split('\n');
  t.deepEqual(
    said.filter((line) => /^\S|^ {2}(expected|actual|raised|at)/.test(line)),
    [
      'FAIL tests/double-test.scm (1 passed, 1 failed, 1 skipped)',
      ...['tests/double-test.scm:6:3: failed: of three', '  expected: 7', '  actual:   6'],
      'FAIL tests/lists_test.scm (1 passed, 1 failed)',
      ...['tests/lists_test.scm:3:3: failed: (list 1 3)', '  expected: (1 2)', '  actual:   (1 3)'],
      'ok   tests/test_fine.eval (1 passed)',
      'FAIL tests/test_stats.eval (1 passed, 3 failed)',
      ...['tests/test_stats.eval:4:3: failed: of <two> & "more"', '  expected: 3', '  actual:   2'],
      ...['tests/test_stats.eval:5:3: failed: of a number', '  expected: an error'],
      ...['tests/test_stats.eval:2:1: failed: mean', '  actual:   error: car: not a pair: 1'],
      '  raised at tests/test_stats.eval:6:3',
      'FAIL tests/two_test.hml (1 passed, 1 failed)',
      ...['tests/two_test.hml:2:3: failed: x is two', '  expected: a true value', '  actual:   false'],
      ...['  at check (tests/two_test.hml:2:3)', '  at top level (tests/two_test.hml:6:7)'],
      '4 of 5 files failed (5 passed, 6 failed, 1 skipped)',
      said.at(-2),
    ],
  );

  const lcov = readFileSync(join(cwd, 'out/lcov.info'), 'utf8').replaceAll('\n', ' ');
  t.regex(lcov, /SF:lib\/stats.eval DA:1,1 DA:2,2 DA:3,1 DA:4,1 DA:6,1 DA:7,0 LF:6 LH:5 end_of_record/);
  t.regex(lcov, /SF:tests\/two_test.hml [^S]*DA:8,0 /, 'code after the failure counts as not run');

  const junit = readFileSync(join(cwd, 'out/junit.xml'), 'utf8');
  t.regex(junit, /<testsuites name="evaltui test" tests="12" failures="6" errors="0" skipped="1"/);
  t.regex(junit, /<testcase name="of &lt;two&gt; &amp; &quot;more&quot;" [^>]* line="4"><failure /);

  const opened = {};
  for (const name of readdirSync(join(cwd, 'traces'))) {
    const session = await openSession({ path: join(cwd, 'traces', name) });
    const { place, message, tick } = await session.status();
    opened[name] = `${place.line} ${message}`;
    t.true((await session.move('continue', 'backward')).tick <= tick);
    await session.close();
  }
  t.deepEqual(opened, {
    'double-test.trace': '6 failed: of three: expected 7, got 6',
    'lists_test.trace': '3 failed: (list 1 3): expected (1 2), got (1 3)',
    'test_stats.trace': '4 failed: of <two> & "more": expected 3, got 2',
    'two_test.trace': '2 failed: x is two: expected a true value, got false',
  });
});

test('a file fails by an error, a status, a deadlock or its time, and harms no other', async (t) => {
  const cwd = scratchFolder(t, {
    'test_dead.eval': 'define m = Mutex();\nm->lock();\nawait(async m->lock());',
    'test_deep.scm': `(display ${'(+ 1 '.repeat(1500)}0${')'.repeat(1500)})`,
    'test_exit.eval': 'print("\\x1b[2Jbye");\nexit(3);',
    'test_killed.hml': 'exec("kill -9 $PPID");',
    'test_syntax.eval': 'define x = ;',
    'test_thread.scm': '(import (srfi 18))\n(thread-start! (make-thread (lambda () (car 1))))\n(thread-sleep! 0.01)',
    'loop.eval': 'test(1, 1);\nwhile (true) 1;',
  });
  const [all, late] = await Promise.all([
    evaltui(['test'], { cwd }),
    evaltui(['test', 'loop.eval', '--timeout', '0.5'], { cwd }),
  ]);
  t.regex(all.stdout, /^test_dead.eval:3:\d+: deadlock/m);
  t.regex(all.stdout, /^ok {3}test_deep.scm \(no assertions/m);
  t.regex(all.stdout, /^test_exit.eval:2:1: it ended with status 3/m);
  t.regex(all.stdout, /^test_killed.hml: its process was ended by SIGKILL/m);
  t.regex(all.stdout, /^test_syntax.eval:1:12: expected an expression/m);
  t.regex(all.stdout, /^test_thread.scm:2:40: error: car: not a pair: 1/m);
  t.false(all.stdout.includes('\x1b'));
  t.regex(late.stdout, /^loop.eval.*: it was still running after 0.5 s/m);
  t.deepEqual([all.status, late.status], [1, 1]);
});

test('wrong usage is refused before anything runs or is overwritten', async (t) => {
  const cwd = scratchFolder(t, { 'a.eval': 'test(1, 1);' });
  const refusals = [
    [[], /no test files/],
    [['missing'], /cannot read missing: No such file/],
    [['--junit', 'a.eval', 'a.eval'], /a program's name/],
    [['a.eval', '--junit', 'out', '--coverage', './out'], /would both write out/],
    [['a.eval', '--debug'], /needs a terminal/],
  ];
  for (const [args, message] of refusals) {
    const { stderr, status } = await evaltui(['test', ...args], { cwd });
    t.regex(stderr, message);
    t.is(status, 2);
  }
});

test('--watch runs again what a change concerns', async (t) => {
  const cwd = scratchFolder(t, {
    'n.eval': 'define n = 1;',
    'test_a.eval': 'include("n.eval");\ntest(1, n);',
    'test_b.eval': 'test(1, 1);',
  });
  const child = start(['test', '--watch'], { cwd });
  const pieces = child.stdout.setEncoding('utf8')[Symbol.asyncIterator]();
  const round = async () => {
    let text = '';
    while (!text.includes('waiting for changes')) text += (await pieces.next()).value ?? t.fail(text);
    return timeless(text).match(/^(ok|FAIL|\d).*/gm);
  };
  t.is((await round()).at(-1), '2 files passed (2 passed)');
  writeFileSync(join(cwd, 'n.eval'), 'define n = 2;');
  t.deepEqual(await round(), ['FAIL test_a.eval (0 passed, 1 failed)', '1 of 2 files failed (1 passed, 1 failed)']);
  child.kill('SIGINT');
  t.is((await once(child, 'exit'))[0], 130);
});

test('--debug opens the screen at the first failure', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('test_sum.eval', 'define total = 1 + 1;\ntest("sum", 3, total);\nprint("after");\n');
  const terminal = sandbox.start(['test', file, '--debug']);
  await terminal.shows('Source', 'failed: sum: expected 3, got 2');
  terminal.press('q');
  t.is(await terminal.exited, 1);
});
