// The panes beyond source and stack: threads, signals, continuations, variables, breakpoints, timeline and memory.

import test from 'ava';
import { atLine, Sandbox, SIZES, WIDE, without } from './sandbox.ts';

for (const size of SIZES) {
  const at = `at ${size.columns}×${size.rows}`;

  test.serial(`Threads names a deadlock, and selecting a thread moves the source ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('deadlock.eval', size);
    await terminal.press('c', '5').shows('deadlock', /payer +blocked/, /auditor +blocked/, 'waits for journal');
    await terminal.press('/', 'auditor  ', 'Enter', 'Enter').shows(atLine(12));
    await terminal.press('{').shows(atLine(7));
  });

  test.serial(`Signals draws a diamond and says why a node ran ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('diamond.eval', size);
    await terminal
      .command('until 9')
      .press('6')
      .shows('price = 20', /┌─+┴─+┐/, /tax = 4 .*shipping = 4/, /└─+┬─+┘/);
    await terminal.shows('■ receipt', /receipt effect · clean · 2 runs/, /10.+20/);
    await terminal.press('k', 'k', 'w', 'c').shows('price = 100');
  });

  test.serial(`Continuations shows the hole, and selecting one moves the source ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('continuation.eval', size);
    await terminal.command('until 6').press('7').shows('1 again', 'print(1 + 2 * □)');
    await terminal.press('/', '1 again', 'Enter', 'Enter').shows(atLine(5), 'viewing continuation 1');
  });

  test.serial(`the Timeline has a lane a thread, and moves by key and mouse ${at}`, async (t) => {
    const terminal = await new Sandbox(t).open('bank.eval', size);
    await terminal.press('c', '0').shows('"total" 1000', /│ main +[━·]/, /│ \S+ +·+━/);
    await terminal.press('Left').shows(/tick [\d,]+ of/);
    await terminal.click({ x: size.columns >> 1, y: size.rows - 3 }).shows(without('"total" 1000'), '· thread');
    await terminal.press('g').shows('start of history');
  });
}

test.serial('a thousand signals centre on the selected one', async (t) => {
  const sandbox = new Sandbox(t);
  const links = Array.from({ length: 999 }, (_, n) => `define n${n + 1} = Computed(function() n${n}() + 1);`);
  const terminal = await sandbox.open(
    sandbox.write('chain.eval', `define n0 = Signal(0);\n${links.join('\n')}\nn999();\n1;`),
  );
  await terminal.command('until 1002').shows('reached line 1002');
  await terminal.press('6', '/', 'n500', 'Enter').shows('n499 = 499', 'n500 = 500', 'n501 = 501');
});

test.serial('Variables opens values a page at a time, marks changes and keeps watches', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('big.eval', 'define big = iota(1000000);\ndefine n = 1;\nn = 2;\nn = 3;\n');
  const terminal = await sandbox.open(file, WIDE);
  await terminal.press('n', 'n', 'n').shows(/n +2 +\(was 1\)/);
  await terminal.press('3', '/', 'big', 'Enter', 'Enter', 'G').shows('Enter shows more', /49\]? +49/);
  await terminal.press('k', 'Enter').shows(/50\]? +50/);
  await terminal.press('a', 'n * 50', 'Enter', 'g').shows(/n \* 50 +100/);
  await terminal.press('n').shows(/n \* 50 +150/);
  await terminal.press('j', 'x').shows(without('n * 50'));
});

test.serial('Breakpoints enables, edits and deletes', async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  await terminal.command('break 5').press('9').shows('● 1 factorial.eval:5');
  await terminal.press('B', 'n > 2', 'Enter', 'H', '2', 'Enter').shows('if n > 2 hits 2');
  await terminal.press('c').shows('2 hits');
  await terminal.press('Space').shows('disabled');
  await terminal.press('x').shows('No breakpoints');
});

test.serial('Hemlock: steps through a defer, and walks back from a use after free', async (t) => {
  const sandbox = new Sandbox(t);
  const text = `fn work() {
    let block = alloc(8);
    defer free(block);
    memset(block, 65, 8);
    return block;
}
let kept = work();
memset(kept, 0, 8);
`;
  const terminal = await sandbox.open(sandbox.write('freed.hml', text));
  await terminal.command('until 5').press('m').shows('8 bytes', 'allocated at freed.hml:2', '41 41 41');
  await terminal.press('s').shows(atLine(3));
  await terminal.press('c').shows(atLine(8), 'use after free', 'freed at freed.hml:3');
  await terminal.press('S', 'S').shows(atLine(3), '41 41 41');
});

test.serial('Hemlock: a deadlock on channels is named', async (t) => {
  const terminal = await new Sandbox(t).open('channel-deadlock.hml', WIDE);
  await terminal.press('c').shows('deadlock', /waits for/);
});

test.serial('Stack folds a deep recursion, and its oldest frames can be selected', async (t) => {
  const sandbox = new Sandbox(t);
  const text =
    'define down = function(n) {\n  if(n == 0)\n    print(0)\n  else 1 + down(n - 1);\n};\nprint(down(100000));\n';
  const terminal = await sandbox.open(sandbox.write('deep.eval', text), WIDE);
  await terminal
    .command('break 2 if n == 0')
    .press('c', '4', 'z')
    .shows('hit 1', 'down(n = 0)', /99,9\d\d more frames/);
  await terminal.press('G', 'k', 'Enter').shows('frame 100000', '▶ down(n = 100000)');
});

test.serial('a pool job can be selected, and places in other files than the one shown are named', async (t) => {
  const sandbox = new Sandbox(t);
  sandbox.write('sums.eval', 'define twice = function(n) {\n  define sum = n + n;\n  sum;\n};\n');
  const jobs = 'define pool = Pool(1);\ndefine jobs = [pool->apply(twice, [n]) for n in [20, 30]];\n';
  const main = sandbox.write('jobs.eval', `include("sums.eval");\n${jobs}print(await(jobs[0]));\n`);
  const terminal = await sandbox.open(main, { columns: 120, rows: 36 });
  await terminal
    .command('break sums.eval:3')
    .press('c', '5')
    .shows('hit 1 · pool job 1', /main +blocked +jobs(\.eval)?:4/);
  await terminal.press('g', 'Enter').shows('viewing main', atLine(4), /twice +running +sums(\.eval)?:3/);
  await terminal.press('G', 'Enter').shows('the job has not started');
  await terminal.press('/', 'running', 'Enter', 'Enter').shows(atLine(3), /sum +40/, without('viewing'));
  await terminal.press('!', 'sum + 2', 'Enter').shows('42');
});
