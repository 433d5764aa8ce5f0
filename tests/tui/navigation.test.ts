// Finding one's way: help, the command line, search, jumps, the picker, hit counts and the mouse.

import test from 'ava';
import { atLine, Sandbox, WIDE, without } from './sandbox.ts';

test.serial('help lists keys and commands, and the command line completes and complains', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  await terminal.press('?').shows('Keys and commands', 'F10');
  await terminal.press('G').shows('The mouse');
  await terminal.press('Esc').shows(without('The mouse'), atLine(2));
  await terminal.press(':', 'unt', 'Tab', ' 5', 'Enter').shows(atLine(5));
  await terminal.command('print rest + 776').shows('777');
  await terminal.command('backtrace').shows('Esc closes');
  await terminal.press('q').command('frobnicate').shows('frobnicate', without('Esc closes'));
});

test.serial('search, go to line, go to definition and the picker cross files', async (t) => {
  const sandbox = new Sandbox(t);
  const filler = '// filler\n'.repeat(10_000);
  sandbox.write('helpers.eval', '// Helpers.\ndefine double = function(n) n * 2;\n');
  const file = sandbox.write('main.eval', `include("helpers.eval");\n${filler}print(double(4));\n`);
  const terminal = await sandbox.open(file);
  await terminal.press('n').shows(atLine(10_002));
  await terminal.command('5000').shows('main.eval:5000');
  await terminal.press('/', 'double', 'Enter').shows('main.eval:10002');
  await terminal.press('D').shows('helpers.eval:2', '// Helpers.');
  await terminal.press('Backspace').shows('main.eval:10002');
  await terminal.press('/', 'absent', 'Enter').shows('not found: absent');
  await terminal.press('o', 'dbl').shows('Files and functions', /│ +double +helpers.eval:2/);
  await terminal.press('Enter').shows('// Helpers.', without('Files and functions'));
});

test.serial('hit counts, macro expansion and zoom', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  await terminal.press('c', '#', 'g').shows(/ 5 +6× /);
  await terminal.press('2', 'M', 'z').shows('macros expanded', without('1 Source'));
  await terminal.press('z').shows('1 Source');
});

test.serial('the mouse sets breakpoints, selects, scrolls and focuses', async (t) => {
  const terminal = await new Sandbox(t).open('bank.eval');
  await terminal.click({ x: 1, y: terminal.find('define lock').y }).shows(/● +6 /);
  await terminal.press('c').shows('breakpoint 1');
  await terminal.click({ x: 60, y: terminal.find('4 Stack').y + 2 }).shows(atLine(16), 'frame 1');
  await terminal.wheelDown({ x: 20, y: 5 }).wheelDown({ x: 20, y: 5 }).shows('define second');
  const { x, y } = terminal.find('4 Stack');
  await terminal.click({ x: terminal.lines[y].indexOf('9', x), y }).shows('9 Breakpoints', '1 hit');
});

test.serial('Scheme programs are coloured and stepped too', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('twice.scm', '(define (twice x)\n  (* x 2))\n(display (twice 21))\n');
  const terminal = await sandbox.open(file, WIDE);
  await terminal.command('until 2').shows(atLine(2), 'x = 21');
  const colourOf = (text: string) => terminal.cells(terminal.find(text).y)[terminal.find(text).x].getFgColor();
  t.not(colourOf('define'), colourOf('21))'));
  await terminal.press('!', '(list x (twice x))', 'Enter').shows('(21 42)');
});
