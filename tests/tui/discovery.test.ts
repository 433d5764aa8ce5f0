// Finding out what the screen can do: the palette, the menu, help, and values in full.

import test from 'ava';
import { atLine, Sandbox, without } from './sandbox.ts';

const copied = ({ written }) =>
  Buffer.from([...written.matchAll(/\]52;c;([\w+/=]*)/g)].at(-1)?.[1] ?? '', 'base64').toString();

test.serial('the palette finds commands by a few letters, shows their keys, and completes arguments', async (t) => {
  const terminal = await new Sandbox(t).open('shop.eval');
  await terminal.press(':', 'rvnx').shows(/reverse-next +N +Step back/);
  await terminal.press('Ctrl-U', 'brk').shows(/│ break +Set a breakpoint/);
  await terminal.press('Enter', 'ctot').shows(':break ctot', /Cart->total +shop.eval:12/);
  await terminal.press('Tab', 'Enter').shows('breakpoint 1 at');
  await terminal.command('cntn').shows('breakpoint 1, hit 1');
  await terminal.press(':', 'print ite', 'Tab', '->len', 'Tab').shows(':print items->length');
  await terminal.press('Enter', ':', 'Up', 'Up').shows(':continue');
  await terminal.press('Ctrl-C', 'j', 'j', 'j', 'B', 'su').shows(/│ sum +│/);
});

test.serial('help searches, and no key or paste falls through a dialog', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  await terminal.press('?', '/thread').shows('Select the next thread', /match 1 of \d/, without('Step one expression'));
  await terminal
    .press('Enter', 'n', 'c', 's')
    .paste('1 + 1')
    .shows(/match 2 of \d/);
  await terminal.press('q').shows('at the start', atLine(2), without('1 + 1'));
  await terminal.press('/', 'rest', 'Enter', 'Ctrl-N').shows('match 2 of 2');
});

test.serial('the menu, and the keys in it, act on the row under the cursor at any depth', async (t) => {
  const terminal = await new Sandbox(t).open('fields.eval');
  await terminal.command('until 8').shows(atLine(8));
  await terminal.press('3', '/', 'Box(n:', 'Enter', 'Enter', 'j', 'p').shows(/box ▸ n = 1 *$/);
  await terminal.press('Space').shows('View the value in full', /W +Go back to its last change/);
  await terminal.press('W').shows(atLine(2));
  await terminal.press('>').shows(atLine(8));
  await terminal.press('g', '/', 'hp  ', 'Enter').shows('not found');
  await terminal.press('/', 'dict(', 'Enter', 'Enter', 'j', 'W').shows(atLine(7));
});

test.serial('a value opens in full, pretty-printed, and can be searched and copied', async (t) => {
  const sandbox = new Sandbox(t);
  const text =
    'define rows = [dict(id: n, tags: iota(n)) for n in iota(40)];\ndefine long = f"{make_string(900, "x"[0])}end";\n1;\n';
  const terminal = await sandbox.open(sandbox.write('values.eval', text));
  await terminal.command('until 3').shows(atLine(3));
  await terminal.press('3', 'G', 'Enter').shows('xxend"');
  await terminal.press('y').shows('copied');
  t.is(copied(terminal), `"${'x'.repeat(900)}end"`);
  await terminal.press('q', 'k', 'v').shows(/│ {3}dict\(id: 2, tags: \[0, 1\]\), +│/);
  await terminal.press('/', 'id: 39').shows(/│ {5}id: 39, +│/, 'match 1 of 1');
  await terminal.press('Enter', 'q').command('copy rows[1]').shows('copied 22 characters');
  t.is(copied(terminal), 'dict(id: 1, tags: [0])');
});

test.serial('any file of the project opens before it is loaded, and findings show before the first step', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write('library/notes.eval', '// Not part of the program.\n');
  const terminal = await sandbox.open('library/main.eval');
  await terminal.press('o').shows('member.eval', 'notes.eval', 'Book->title', without('self'));
  await terminal.press('Ctrl-C', '/', 'Member(', 'Enter', 'D').shows('member.eval:1');
  await terminal.command('open notes.eval').shows('Not part of the program');
  await terminal.command('open nowhere.eval').shows('cannot open nowhere.eval');
  await terminal.command('open library/book.eval:7').press('b', 'c').shows(atLine(7), 'Book->check_out(name');

  const faulty = await sandbox.open(sandbox.write('typo.eval', 'define total = 1;\nprint(totl);\n'));
  await faulty.shows(/▲ undefined variable: totl/);
  await faulty.press('n').shows(atLine(2), without('▲'));
});
