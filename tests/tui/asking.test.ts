// Questions on the screen: asking with one key, moving through answers, the tree of calls, and the way back.

import test from 'ava';
import { batch } from '../support/command.ts';
import { atLine, Sandbox, without } from './sandbox.ts';

const MEDIUM = { columns: 120, rows: 36 };

test.serial(
  'one key asks about a line, a name, a function or a row, and the other panes follow the rows',
  async (t) => {
    const terminal = await new Sandbox(t).open('shop.eval', MEDIUM);
    await terminal.press('c').shows('finished');
    await terminal
      .command('18')
      .press('A')
      .shows('@ Answers', '2 visits · visits 18', /0 Timeline .*▴.*▴/);
    await terminal.press('j', 'j').shows('2 of 2 visits', atLine(18), /sum +381/, 'round 4 of 4', 'visit 2 of 2');
    await terminal.press('1', 'h', 'A').shows('changes sum', '243.0 → 351.0', /██ +381/, /▁▁ ██ ██ ██ +0 /);
    await terminal.press('1', ')', ')').shows('row 2', atLine(16));
    await terminal.press('U', 'U').shows(atLine(18));
    await terminal.press('Ctrl-R').shows(atLine(13));
    await terminal.command('11').press('A').shows('4 calls · calls Cart->add');
    await terminal.press('3', '/', 'items: [', 'Enter', 'l', 'j', 'l', 'j', 'l', '/', 'qty   ', 'Enter', 'A');
    await terminal.shows('changes self ▸ items ▸ [0] ▸ qty');
    await terminal.press('1', "'", 'sum the total begins', 'Enter', '>', '"').shows('sum  the total begins');
    await terminal.press('Enter').shows('mark sum', atLine(13), /0 Timeline .*●/);
    await terminal.press('>').shows(/0 Timeline .*▼/);
    await terminal.command('goto sum').command('until 21').shows(atLine(21));
    await terminal.press('1', 'O').shows('origin sum', /1 +:18 /);
    await terminal.press('3', '/', 'Cart(items: [Item(name: "item", price: 90', 'Enter', '/', 'qty   ', 'Enter', 'O');
    await terminal.shows('origin self ▸ items ▸ [0] ▸ qty', /:27 /);
    await terminal.press('r').shows('Enter asks again');
  },
);

test.serial('lines that the selected call passes by are faint', async (t) => {
  const sandbox = new Sandbox(t);
  const text =
    'define sign = function(n) {\n  if(n < 0)\n    print("minus")\n  else\n    print("plus");\n  n;\n};\nsign(1);\nsign(-1);\n';
  const terminal = await sandbox.open(sandbox.write('sign.eval', text));
  const isFaint = (word: string) => {
    const { x, y } = terminal.find(`"${word}"`);
    return terminal.cells(y)[x].getFgColor() === 246;
  };
  await terminal
    .command('break 6')
    .press('c')
    .shows(atLine(6), () => isFaint('minus') && !isFaint('plus'));
  await terminal.press('c').shows('hit 2', () => isFaint('plus') && !isFaint('minus'));
});

test.serial('a line of output leads to the statement that printed it, by key and by mouse', async (t) => {
  const sandbox = new Sandbox(t);
  const terminal = await sandbox.open(
    sandbox.write('out.eval', 'print("é", "ins");\nprint(f"zw{"ei"}");\nprint(f"dr{"ei"}");\n'),
  );
  await terminal.press('c', '!', '1 + 1', 'Enter', '\x1b[1;2A', 'Enter').shows('the program did not print that line');
  await terminal.press('Up', 'Up', 'Up', 'Enter').shows('it was printed here', atLine(2));
  await terminal.press('>').shows('drei');
  await terminal.press('n').click(terminal.find('drei')).shows('it was printed here', atLine(3));
});

test.serial('Calls opens the way to the present, folds long runs, and Stack opens dropped frames', async (t) => {
  const sandbox = new Sandbox(t);
  const text = `(define (square n) (* n n))
(define (sum n total)
  (if (= n 0)
      total
      (sum (- n 1) (+ total (square n)))))
(display (sum 300 0))
`;
  const terminal = await sandbox.open(sandbox.write('sum.scm', text), MEDIUM);
  await terminal.press('c', 'K').shows('sum(n = 300, total = 0) ⇒ 9045050', '295 more calls', without('square(n ='));
  await terminal.press('g', 'l').shows('square(n = 300) ⇒ 90000');
  await terminal
    .command('calls square if (= n 150)')
    .press('Enter')
    .shows(/▾ ↳ sum\(n = 150/, '145 more calls');
  const { x, y } = terminal.find('   square(n = 150) ⇒');
  t.is(terminal.cells(y)[x + 3].getBgColor(), 25);
  await terminal.press('K', 'j', 'Enter').shows('stopped: sum(n = 149');
  await terminal.press('4', 'l').shows('151 dropped frames');
  await terminal.press('G').shows('151 of 151', /▶151 .*sum\(n = 150/);
});

test.serial('a long question shows its progress, lets the keys work, and can be cancelled', async (t) => {
  const sandbox = new Sandbox(t);
  const text =
    'define spin = function(n) n < 1 || spin(n - 1);\ndefine f = function(n) n;\nfor(let i = 0, i < 1000000, i++) f(i);\n';
  const terminal = await sandbox.open(sandbox.write('long.eval', text));
  await terminal.press('c').shows('finished');
  await terminal.command('calls f if spin(20000)').shows(/\d+% · Ctrl-C cancels/, 'f(n = 0) ⇒ 0', 'so far');
  await terminal.press('1', 'j', 'j').shows('long.eval:3', 'Ctrl-C cancels');
  await terminal.press('Ctrl-C').shows('until it was cancelled', 'finished');
  await terminal.command('calls f').shows('1,000,000 calls', without('so far'));
  await terminal.press('G').shows('▶1,000,000', 'f(n = 999998)');
  await terminal.press('V').shows('flame graph', /top level.* 100.0%/);
  await terminal.press('V').shows('999,994 more calls');
});

test.serial("a trace's marks tell their story on the Timeline", async (t) => {
  const sandbox = new Sandbox(t);
  const commands = ['next', 'mark one all is well', 'next', 'mark two here it breaks', 'continue', 'save told.trace'];
  await batch('orders.eval', commands, { cwd: sandbox.directory });
  const terminal = sandbox.start(['replay', 'told.trace']);
  await terminal.shows('the trace has 2 marks');
  await terminal.press(')', ')').shows('mark two: here it breaks', atLine(7));
  await terminal.press('(', '0').shows(atLine(2), /one +all is well/, /two +here it breaks/);
});
