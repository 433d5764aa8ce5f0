// The main job, at both sizes: stepping, breakpoints, the REPL, history, resizing, pausing and quitting.

import test from 'ava';
import type { TestTerminal } from '../support/terminal.ts';
import { atLine, Sandbox, SIZES, without } from './sandbox.ts';

const LIT_BACKGROUND = 25;

function litTexts(terminal: TestTerminal): string[] {
  return terminal.lines.flatMap((_, y) => {
    const row = terminal.cells(y).map((cell) => (cell.getBgColor() === LIT_BACKGROUND ? cell.getChars() : '\n'));
    return row.join('').split('\n').filter(Boolean);
  });
}

for (const size of SIZES) {
  const at = `at ${size.columns}×${size.rows}`;

  test.serial(`steps into, by expression, out and back ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('factorial.eval', size);
    await terminal.shows(atLine(2), '2 Scheme', '(define factorial', '3 Variables', '4 Stack', '8 REPL', '? help');
    await terminal.press('n').shows(atLine(7));
    await terminal.press('s').shows(atLine(8), /x +1/);
    await terminal.press('s').shows(atLine(3), 'factorial(n = 1)');
    await terminal.press('i').shows(() => litTexts(terminal).includes('n <= 1'));
    t.true(litTexts(terminal).includes('(<= n 1)'));
    await terminal.press('i').shows('⇒ true');
    await terminal.press('f').shows(without('factorial(n = 1)'));
    await terminal.press('<').shows(atLine(2));
    await terminal.press('n', 'n').shows(atLine(10));
    await terminal.press('N').shows(atLine(7));
    await terminal.press('c').shows('[1, 6, 120]');
    await terminal.press('<').shows(atLine(2), without('[1, 6, 120]'));
    t.is(await terminal.press('q').exited, 0);
    t.true(terminal.isRestored);
  });

  test.serial(`stops at a conditional breakpoint, and evaluates in each frame ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('factorial.eval', size);
    await terminal.press('j', 'j', 'j', 'B', 'n == 4', 'Enter').shows(/◆ +5 /);
    await terminal.press('c').shows('breakpoint 1', atLine(5), /rest +6/, 'n = 4, rest = 6');
    await terminal.press('!', 'n * 1000 + rest', 'Enter').shows('4006');
    await terminal.press('Ctrl-G', 'u').shows(atLine(4), 'frame 1');
    await terminal.press('!', 'n * 111', 'Enter').shows('555');
    await terminal.press('Ctrl-G', 'd', '!', 'rest = 100', 'Enter', 'Ctrl-G', 'c').shows('[1, 6, 2000]');
  });

  test.serial(`pauses an endless loop, with live panes until then ${at}`, async (t) => {
    const sandbox = new Sandbox(t);
    const file = sandbox.write('loop.eval', 'define turns = 0;\nwhile(true) {\n  turns++;\n  print(turns);\n};\n');
    const terminal = await sandbox.open(file, size);
    await terminal.press('c').shows('running', /turns +\d{3,}/, /│ \d{3,} /);
    await terminal.press('Ctrl-C').shows('stopped');
    await terminal.press('!', 'while(true) 1', 'Enter').shows('evaluating · Ctrl-C cancels');
    await terminal.press('Ctrl-C').shows('cancelled');
    await terminal.press('Ctrl-G', 'c').shows('running');
    t.is(await terminal.press('q').exited, 0);
  });
}

test.serial('repaints for each size, and says when the window is too small', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  const fills = (columns: number) => () => terminal.lines[1].length === columns && terminal.lines[1].endsWith('┐');
  await terminal.resize(200, 60).shows(fills(200));
  await terminal.resize(40, 10).shows('too small', without('Source'));
  await terminal.resize(60, 16).shows(fills(60), atLine(2), without('too small'));
  t.false(terminal.written.includes('\x1b[3J'), 'the scrollback is never cleared');
});

test.serial('function keys and run to cursor', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  await terminal.press('F10').shows(atLine(7));
  await terminal.press('F11').shows(atLine(8));
  await terminal.command('5').press('F9', 'F5').shows('breakpoint 1', 'factorial(n = 2)');
  await terminal.press('F9', 'Shift-F11').shows(without('factorial(n = 2)'));
  await terminal.press('G', 't').shows(atLine(10));
});

test.serial('an error stops in place with its frames, and the past can be changed after a question', async (t) => {
  const sandbox = new Sandbox(t);
  const text = 'define parts = 0;\ndefine share = function(sum) {\n  sum / parts;\n};\nprint(share(84));\n';
  const terminal = await sandbox.open(sandbox.write('share.eval', text));
  await terminal.press('c').shows(atLine(3), '▲', 'zero', 'share(sum = 84)');
  await terminal.press('<', 'n', '!', 'parts = 2', 'Enter').shows('changes the past');
  await terminal.press('n').shows(without('changes the past'), /parts +0/);
  await terminal.press('Up', 'Enter', 'y').shows(/parts +2/);
  await terminal.press('Ctrl-G', 'c').shows(/│ 42 /);
});

test.serial('a recorded trace opens on the screen', async (t) => {
  const sandbox = new Sandbox(t);
  t.is(await sandbox.start(['record', 'factorial.eval', '-o', 'run.trace']).exited, 0);
  const terminal = sandbox.start(['replay', 'run.trace']);
  await terminal.shows('(trace)', atLine(2));
  await terminal.press('c').shows('[1, 6, 120]');
});
