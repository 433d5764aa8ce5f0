// Terminal manners: every way out, hostile text, wide characters, colours and locales.

import test from 'ava';
import { EVALTUI } from '../support/command.ts';
import type { TestTerminal } from '../support/terminal.ts';
import { atLine, Sandbox } from './sandbox.ts';

const allCells = (terminal: TestTerminal) => terminal.lines.flatMap((_, y) => terminal.cells(y));

for (const [signal, status] of [
  ['SIGTERM', 143],
  ['SIGINT', 130],
  ['SIGHUP', 129],
] as const) {
  test.serial(`${signal} restores the terminal, also while the program runs`, async (t) => {
    const sandbox = new Sandbox(t);
    const terminal = await sandbox.open(sandbox.write('loop.eval', 'while(true) 1;\n'), { env: { CI: 'true' } });
    await terminal.press('c').shows('running');
    terminal.kill(signal);
    t.is(await terminal.exited, status);
    t.true(terminal.isRestored);
  });
}

test.serial('Ctrl-Z returns to the shell with its scrollback, and fg comes back', async (t) => {
  const terminal = new Sandbox(t).start(['--norc', '-i'], { program: 'bash', env: { PS1: 'ready$ ', HISTFILE: '' } });
  await terminal.shows('ready$');
  await terminal
    .press(`echo before$((1+1)); "${process.execPath}" "${EVALTUI}" factorial.eval`, 'Enter')
    .shows(atLine(2));
  await terminal.press('Ctrl-Z').shows('before2', 'Stopped');
  t.is(terminal.emulator.modes.mouseTrackingMode, 'none');
  await terminal.press('fg', 'Enter').shows(atLine(2));
  await terminal.press('n').shows(atLine(7));
  await terminal.press('q').shows('before2');
});

test.serial('control characters are text, and borders stay straight beside wide characters and tabs', async (t) => {
  const sandbox = new Sandbox(t);
  const text = `(define\t名前 "日本語 \x1b]0;title\x07")\n(display 名前)\n(display "\x1b[2J\x9b")\n; ${'漢'.repeat(40)} 😀\n(newline)\n`;
  const terminal = await sandbox.open(sandbox.write('wide.scm', text));
  await terminal.command('until 5').shows('^[]0;title^G^[[2J<9b>', '日本語');
  t.false(terminal.written.includes('\x1b]0;title') || terminal.written.includes('\x9b'));
  const divider = terminal.cells(1).findIndex((cell) => cell.getChars() === '┬');
  for (let y = 2; y < 8; y++)
    t.deepEqual(
      [0, divider, 79].map((x) => terminal.cells(y)[x].getChars()),
      ['│', '│', '│'],
    );
});

test.serial('NO_COLOR uses no colour, and a locale without UTF-8 gets ASCII', async (t) => {
  const terminal = await new Sandbox(t).open('diamond.eval', { env: { NO_COLOR: '1', LANG: 'C' } });
  await terminal.command('until 9').press('b', '6').shows('price = 20', atLine(9));
  t.true(allCells(terminal).every((cell) => cell.isFgDefault() && cell.isBgDefault()));
  t.true(allCells(terminal).some((cell) => cell.isInverse()));
  await terminal.press('?').shows('Keys and commands');
  t.notRegex(terminal.written, /[^\p{ASCII}]/u);
});

test.serial("the theme follows the terminal's background, and T switches it", async (t) => {
  const terminal = await new Sandbox(t).open('factorial.eval');
  const { x, y } = terminal.find('define factorial');
  const isLitIn = (colour: number) => () => terminal.cells(y)[x].getBgColor() === colour;
  await terminal.shows(isLitIn(25));
  await terminal.press('\x1b]11;rgb:ffff/ffff/ffff\x07').shows(isLitIn(153));
  await terminal.press('T').shows(isLitIn(25));
});
