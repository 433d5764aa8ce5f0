import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const SUCCESSES = [
  [['run', 'factorial.eval'], '', '(1 6 120)\n'],
  [['-e', '2 ** 100'], '', '1267650600228229401496703205376\n'],
  [['--lang', 'scheme', '-e', '(+ 1 2)'], '', '3\n'],
  [[], 'print(6 * 7);', '42\n'],
  [['run', '-', '--', '-x', 'two words'], 'print(cdr(command_line()));', '("-x" "two words")\n'],
  [['run', '--lang', 'hemlock', '-'], 'print(1 + 1);', '2\n'],
  [['compile', '-'], 'define x = 1 + 2;', '(define x (+ 1 2))\n'],
  [['compile', '--expand', '--lang', 'scheme', '-'], '(when a b)', '(if a b)\n'],
  [['run', '--order', 'right-to-left', '-'], 'cons(print(1), print(2));', '2\n1\n'],
];

for (const [args, input, stdout] of SUCCESSES) {
  test.serial(`evaltui ${args.join(' ')} succeeds`, async (t) => {
    t.deepEqual(await evaltui(args, { input }), { stdout, stderr: '', status: 0 });
  });
}

const FAILURES = [
  [['run', '-'], 'define x = 1\nprint(x);', 1, /^<stdin>:1:13: .*;/],
  [['run', '-'], 'define total = 1;\nprint(totl);', 1, /^<stdin>:2:7: .*totl.*total/s],
  [['run', '-'], 'define f = function(x) 1 / x;\nf(0);', 1, /^<stdin>:1:24: .*\^.*at f .*at top level/s],
  [['run', '-'], 'exit(7);', 7, /^$/],
  [['run', 'deadlock.eval'], '', 1, /(?=.*payer)(?=.*auditor)(?=.*accounts)(?=.*journal)/s],
  [['run', 'missing.eval'], '', 2, /cannot read missing\.eval/],
  [['run', '.'], '', 2, /cannot read \./],
  [['run'], '', 2, /missing required argument/],
  [['--seed', 'x', 'run', 'factorial.eval'], '', 2, /whole number/],
  [['factorial.eval'], '', 2, /needs a terminal.*evaltui run.*evaltui debug/s],
  [['replay', '../formats/bank-v1.trace'], '', 2, /needs a terminal.*\n {2}evaltui replay --print \S+bank-v1\.trace\n/],
  [['replay', '--print', 'factorial.eval'], '', 2, /factorial\.eval: not an evaltui trace/],
  [['record', 'factorial.eval', '-o', 'factorial.eval'], '', 2, /would overwrite/],
];

for (const [args, input, status, message] of FAILURES) {
  test.serial(`evaltui ${args.join(' ')} gives status ${status} for ${JSON.stringify(input)}`, async (t) => {
    const result = await evaltui(args, { input });
    t.is(result.status, status);
    t.regex(result.stderr, message);
  });
}

test.serial('help names every command', async (t) => {
  const { stdout } = await evaltui(['-h']);
  for (const name of ['run', 'compile', 'debug', 'record', 'replay', 'export', 'explore', 'dap']) {
    t.regex(stdout, new RegExp(`^  ${name} `, 'm'));
  }
  t.regex((await evaltui(['-V'])).stdout, /^evaltui \d+\.\d+\.\d+\n$/);
});

const SAVED = {
  'Mon programme é.EVAL': ['#!/usr/bin/env evaltui\ninclude("part.eval");\n\tprint(word);', 'define word = "Zoë";'],
  'Mon programme é.SCM': [
    '#!/usr/bin/env evaltui\n(include "part.scm")\n\t(display word) (newline)',
    '(define word "Zoë")',
  ],
  'Mon programme é.HML': [
    '#!/usr/bin/env evaltui\nimport { word } from "./part.hml";\n\tprint(word);',
    'export let word = "Zoë";',
  ],
};
const asWindowsSaves = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

for (const [name, [main, part]] of Object.entries(SAVED)) {
  test.serial(`${name} runs as Windows saves it, and so does the file that it includes`, async (t) => {
    const cwd = scratchFolder(t, { [name]: asWindowsSaves(main), [/part\.\w+/.exec(main)[0]]: asWindowsSaves(part) });
    t.deepEqual(await evaltui(['run', name], { cwd }), { stdout: 'Zoë\n', stderr: '', status: 0 });
  });
}

test.serial('-I finds an included file', async (t) => {
  const folder = scratchFolder(t, { 'far.eval': 'print("found");' });
  t.like(await evaltui(['run', '-I', folder, '-'], { input: 'include("far.eval");' }), { stdout: 'found\n' });
});

test.serial('a trace is recorded, replayed and exported', async (t) => {
  const cwd = scratchFolder(t, { 'dice.eval': 'define roll = function() random_integer(1000000);\nprint(roll());' });
  const recorded = await evaltui(['record', 'dice.eval', '-o', 'dice.trace'], { cwd });
  t.regex(recorded.stdout, /^\d+\n$/);
  t.deepEqual(readdirSync(cwd).sort(), ['dice.eval', 'dice.trace']);
  t.deepEqual(await evaltui(['replay', '--print', 'dice.trace'], { cwd }), recorded);
  const { traceEvents } = JSON.parse((await evaltui(['export', 'dice.trace', '--format', 'chrome'], { cwd })).stdout);
  t.true(traceEvents.some(({ name }) => name === 'roll'));
  t.true(readFileSync(join(cwd, 'dice.trace')).length < 1000);
});
