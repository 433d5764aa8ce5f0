// The REPL: editing, history, completion, pastes, redefinition and the program's own input.

import test from 'ava';
import { atLine, Sandbox, WIDE } from './sandbox.ts';

test.serial('with no file the REPL has the focus, and edits, recalls and continues lines', async (t) => {
  const sandbox = new Sandbox(t);
  const terminal = sandbox.start([]);
  await terminal.shows('eval REPL');
  await terminal.press('"abc"->', 'Tab', 'Tab', 'Tab').shows(/│ empty\? +│/, /> "abc"->\w+/);
  await terminal.press('Ctrl-U', 'iota(60)', 'Enter').shows(/│ {3}0, 1, 2, .*\d, *│/, '2 Scheme', '(iota 60)');
  await terminal.press('200 + 19', 'Backspace', '1', 'Ctrl-A', '1', 'Enter').shows('1211');
  await terminal.press('junk words', 'Ctrl-W', 'Ctrl-U', 'Up', 'Left', 'Delete', '7', 'Enter').shows('1217');
  await terminal.press('define triple = function(n) {', 'Enter').shows(/│ … +│/);
  await terminal.press('n * 3; };', 'Enter', 'triple(111)', 'Enter').shows('333');
  await terminal.press('Ctrl-R', '+ 11').shows('→ 1200 + 11');
  await terminal.press('Enter', '00', 'Enter').shows('2300');
  await terminal.press('Ctrl-G').command('exit').exited;

  const next = sandbox.start([]);
  await next.shows('eval REPL');
  await next.press('Up').shows('> 1200 + 1100');
});

test.serial('completes names and members, and shows the signature of a built-in', async (t) => {
  const terminal = await new Sandbox(t).open('bank.eval');
  await terminal.command('until 19').press('!', 'sour', 'Tab').shows('> source ');
  await terminal.press('->', 'Tab').shows(/│ owner +│/, /│ balance +│/);
  await terminal.press('ow', 'Tab', 'Enter').shows('> source->owner', /│ "Ada"/);
  await terminal.press('substring(').shows(() => terminal.lines[23].includes('substring('));
});

test.serial('a paste of 10 KB arrives whole, and runs only on Enter', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  const numbers = Array.from({ length: 2000 }, (_, index) => 1000 + index);
  const text = `fold(+, 0, [${numbers.map((n) => (n % 10 ? `${n},` : `\r${n},`)).join('')} 0])`;
  t.true(text.length > 10_000);
  await terminal.paste(text).shows('2999, 0])');
  await terminal.press('Enter').shows(String(numbers.reduce((sum, n) => sum + n)));
});

test.serial(
  'a function redefined in the REPL takes effect, and entries keep their place among the output',
  async (t) => {
    const sandbox = new Sandbox(t);
    const text = 'define word = function() "old";\nprint(word());\nprint(word());\n';
    const terminal = await sandbox.open(sandbox.write('word.eval', text), WIDE);
    await terminal.press('n', 'n', '!', 'define word = function() "new";', 'Enter', 'Ctrl-G', 'c');
    await terminal.shows(/│ old .*\n│ > define word.*\n│ new /);
  },
);

test.serial('the program reads its input from the REPL pane', async (t) => {
  const sandbox = new Sandbox(t);
  const text = '(display (string-upcase (read-line)))\n(display (eof-object? (read-line)))\n';
  const terminal = await sandbox.open(sandbox.write('echo.scm', text));
  await terminal.press('c').shows('waiting for input', 'input>', atLine(1));
  await terminal.press('quiet', 'Enter').shows('QUIET', 'input>');
  await terminal.press('Ctrl-D').shows('#t');
});
