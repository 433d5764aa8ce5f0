// Where a breakpoint ends up, and that it stops there.

import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { debug, follow, press } from '../../support/session.ts';

/** The lines of the stops until the end, with a breakpoint on each of `lines`. */
async function stopsWith(session, lines) {
  for (const line of lines) await session.setBreakpoint({ line });
  const stops = [];
  for (let stop = await session.begin(); stop.state !== 'ended'; stop = await press(session, 'c'))
    stops.push(stop.place.line);
  return stops;
}

for (const [name, text, lines, expected] of [
  [
    'operands.scm',
    `(define g 5)\n(define (f b)\n  (list\n b\n g\n 7\n "s"\n 'q))\n(f 1)`,
    [4, 5, 6, 7, 8],
    [4, 5, 6, 7, 8],
  ],
  ['bindings.scm', '(define (f b)\n  (let ((x 1)\n        (y b))\n    (and x\n         y)))\n(f 1)', [3, 5], [3, 5]],
  ['else.scm', '(define (f b)\n  (cond (b 1)\n        (else\n         2)))\n(f #t)\n(f #f)', [3], [4]],
  ['import.scm', '(define a 1)\n(import (scheme base)\n        (scheme write))\n(display a)', [3], [2]],
  ['items.eval', 'define f = function() {\n  [\n    "red",\n    "blue"\n  ];\n};\nprint(f());', [3, 4], [3, 4]],
  ['items.hml', 'fn f(a) {\n  return [\n    1,\n    a\n  ];\n}\nf(2);', [3, 4], [3, 4]],
  ['do.scm', "(newline)\n(do ((i 0 (+ i 1))) ((= i 2) 'done)\n  (display i))", [2], [2, 2, 2]],
  ['brace.eval', 'define f = function() {\n  print(1);\n};\nprint(2);\nf();', [3], [2]],
  ['brace.hml', 'fn f() {\n  print(1);\n}\nprint(2);\nf();', [3], [2]],
  ['paren.scm', '(define (f)\n  (newline)\n  )\n(newline)\n(f)', [3], [2]],
  ['defer.hml', 'print(0);\ndefer print(1);\nprint(2);', [2, 3], [2, 3, 2]],
  ['try.eval', 'print(0);\ntry print(1) finally print(2);', [2], [2]],
  ['later.eval', 'print(0);\ndefine m = mdo { n <~ get_state(); put_state(n + 1) };\nm->run(1);', [2, 3], [2, 3, 2]],
]) {
  test(`breakpoints on lines ${lines} of ${name} stop at ${expected}`, async (t) => {
    t.deepEqual(await stopsWith((await debug(t, text, { name })).session, lines), expected);
  });
}

async function project(t, main, paths) {
  const opened = await debug(t, main);
  for (const path of paths) {
    mkdirSync(join(opened.directory, path, '..'), { recursive: true });
    writeFileSync(join(opened.directory, path), 'print(0);\nprint(1);\n');
  }
  return opened;
}

async function filesStoppedIn(session) {
  const files = [];
  for (let stop = await press(session, 'c'); stop.state !== 'ended'; stop = await press(session, 'c'))
    files.push(stop.place.file);
  return files;
}

for (const [included, asked] of [
  ['link/part.eval', 'real/part.eval'],
  ['real/part.eval', 'link/part.eval'],
]) {
  test(`a breakpoint in ${asked} stops in ${included}`, async (t) => {
    const { session, directory } = await project(t, `include("${included}");`, ['real/part.eval']);
    symlinkSync('real', join(directory, 'link'));
    await session.setBreakpoint({ file: join(directory, asked), line: 2 });
    t.deepEqual(await filesStoppedIn(session), [included]);
  });
}

test('the exact path wins, whichever file loads first', async (t) => {
  const { session } = await project(t, 'include("a/util.eval");\ninclude("./util.eval");', [
    'a/util.eval',
    'util.eval',
  ]);
  await session.setBreakpoint({ file: 'util.eval', line: 2 });
  t.deepEqual(await filesStoppedIn(session), ['util.eval']);
});

test('files that match equally all stop, and the user is told', async (t) => {
  const paths = ['a/util.eval', 'b/util.eval'];
  const { session } = await project(t, 'include("a/util.eval");\ninclude("b/util.eval");', paths);
  await session.setBreakpoint({ file: 'util.eval', line: 2 });
  t.deepEqual(await filesStoppedIn(session), paths);
  t.regex((await session.breakpoints())[0].note, /names several files, so it also stops at b\/util.eval:2/);
});

const BEFORE = 'define a = 1;\ndefine b = 2;\ndefine c = a - b;\nprint(c);';

for (const [title, after, expected] of [
  [
    'moved and edited',
    `// one\n// two\n${BEFORE.replace('-', '+')}`,
    { line: 5, stale: false, note: 'its line has been edited, and is now line 5' },
  ],
  [
    'moved past another',
    'define a = 1;\ndefine b = 2;\nprint(0);\nprint(1);\ndefine c = a - b;',
    { line: 5, stale: false },
  ],
  ['rewritten', 'define a = 1;\ndefine b = 2;\nnewline();\ndisplay(7);\nnewline();\nprint(c);', { stale: true }],
]) {
  test(`a breakpoint whose line is ${title} is followed, or marked`, async (t) => {
    const { session, directory } = await debug(t, BEFORE);
    await session.setBreakpoint({ line: 3 });
    writeFileSync(join(directory, 'test.eval'), after);
    await session.restart();
    t.like((await session.breakpoints())[0], expected);
    if (!expected.stale) t.is(await follow(session, 'c 5'), 'c 5');
  });
}

test('a function that does not exist is pending, with the nearest name', async (t) => {
  const { session } = await debug(t, 'define square = function(n) n * n;');
  const { pending, note } = await session.setBreakpoint({ function: 'sqare' });
  t.true(pending);
  t.regex(note, /did you mean square\?/);
});

for (const [name, text, log, expected] of [
  ['a.eval', 'define n = 2;\nn;', '{"a}b"} {{ n; n + 1 }}', 'a}b 3'],
  ['a.scm', '(define n 2)\n(list n)', '{(list #\\} "}" n)}', '(#\\} "}" 2)'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is Hemlock's
  ['a.hml', 'let n = 2;\nn;', '{`n=${n}`} {{a: 1}.a}', 'n=2 1'],
]) {
  test(`an expression in a log message ends where the language of ${name} says`, async (t) => {
    const { session, printed } = await debug(t, text, { name });
    await runCommand(session, `break 2 log ${log}`);
    await press(session, 'c');
    t.is(printed.join(''), `${expected}\n`);
  });
}

test('a breakpoint on what only looks like the definition of a function is pending', async (t) => {
  const programs = {
    '(define (f) 1)': false,
    '(define f (lambda () 1))': false,
    '(define f 1)': true,
    '(define-syntax lambda (syntax-rules () ((_ names value) value)))\n(define f (lambda () 1))': true,
  };
  for (const [text, pending] of Object.entries(programs)) {
    const { session } = await debug(t, text, { name: 'test.scm' });
    t.like(await session.setBreakpoint({ function: 'f' }), { pending }, text);
  }
});
