// Whatever matters can be read whole in a small window, and the layout is the user's to change.

import test from 'ava';
import { atLine, Sandbox, without } from './sandbox.ts';

test.serial('a value never pushes its code off the screen', async (t) => {
  const terminal = await new Sandbox(t).open('shop.eval');
  await terminal.command('until 15').shows(atLine(15));
  await terminal.press('n', 'i', 'i', 'i').shows('⇒ 270', 'total: function() price * qty,');
});

test.serial('long lines wrap, and an error can be read whole', async (t) => {
  const terminal = await new Sandbox(t).open('long-line.eval');
  await terminal.press('c').shows(/▲ *│.*\n│ +error: car: not a pair/, /very_lo\w*…│/);
  await terminal.press('4', 'G', 'Enter').shows(/↳ .*depth\(5000\)\];/, '8 safe();');
  await terminal.press('c').shows(/ended: long-line.eval:2/, /│ long-line.eval:2:\d+: .*not a pair/);
  await terminal.press('E').shows('Why it stopped', 'at depth');
  await terminal.press('q', 'r').shows('at the start');
  await terminal
    .command('break 3 if a_rather_long_typo > 1')
    .press('1', 'c')
    .shows('E shows all', /│ +.*a_rather_long_typo.*│\n(.*\n)*.*safe/);
});

test.serial('panes are resized by key and by dragging, and hidden; all that is remembered', async (t) => {
  const sandbox = new Sandbox(t);
  const first = await sandbox.open('shop.eval');
  const at = (terminal, title, x, y) => () => terminal.lines[y].indexOf(title) === x;
  await first.shows('2 Scheme');
  await first
    .drag({ x: first.find('3 Variables').x - 2, y: 5 }, { x: 40, y: 5 })
    .shows(at(first, '3 Variables', 42, 1));
  await first.press(']').shows(at(first, '3 Variables', 46, 1));
  await first.drag({ x: 30, y: first.find('2 Scheme').y }, { x: 30, y: 8 }).shows(at(first, '2 Scheme', 2, 8));
  await first.press('1', '+').shows(at(first, '2 Scheme', 2, 10));
  await first.press('4', 'X').shows(without('4 Stack'));
  await first.press('q').exited;

  const second = await sandbox.open('shop.eval');
  await second.shows(at(second, '3 Variables', 46, 1), at(second, '2 Scheme', 2, 10), without('4 Stack'));
  await second.press('=').shows('4 Stack', () => second.find('3 Variables').x !== 46);
});

test.serial('a pane appears when there is something in it', async (t) => {
  const terminal = await new Sandbox(t).open('generators.eval', { columns: 140, rows: 42 });
  t.notRegex(terminal.text, /Threads|Signals|Continuations|Breakpoints/);
  await terminal.command('break 16').press('c').shows('9 Breakpoints', '7 Continuations', '□; print("done")');
  t.notRegex(terminal.text, /Threads|Signals/);
});
