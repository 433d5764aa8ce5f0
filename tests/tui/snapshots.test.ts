// Six kinds of program at three sizes, on both backgrounds. With SCREENS=FOLDER the snapshots are written anew, and a
// picture of each goes into that folder to be looked at.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { SCREENS } from '../support/command.ts';
import { contrastOf, rowsOf, svgOf } from '../support/picture.ts';
import type { TestTerminal } from '../support/terminal.ts';
import { Sandbox } from './sandbox.ts';

const PICTURES = process.env.SCREENS;
const QUIET_MS = 2000;
const LEAST_CONTRAST = 3;
const BETWEEN_SCREENS = '\n\n';
// biome-ignore format: a table
const SIZES = [[200, 50], [120, 36], [80, 24]] as const;

/** The file, the commands that set the scene, and what shows that they are done. */
// biome-ignore format: a table
const SCENES: Readonly<Record<string, readonly [string, readonly string[], string]>> = {
  classes: ['library/main.eval', ['break member.eval:7 hits 2', 'continue'], 'hit 2'],
  signals: ['signals.eval', ['until 34'], 'reached line 34'],
  threads: ['workers.eval', ['break 6 hits 3', 'continue'], 'hit 3'],
  generators: ['five-generators.eval', ['until 17'], 'reached line 17'],
  interpreter: ['interpreter.scm', ['continue', 'calls call if (eq? procedure *) show result', 'pick 2', 'pane-calls'], 'row 2'],
  hemlock: ['inventory.hml', ['break 4 hits 6', 'continue'], 'hit 6'],
};

/** Ticks change with the libraries, and so does whatever is drawn to their scale. */
function steadyPartOf(screen: string): string {
  return screen
    .replace(/ +tick [\d,]+( of [\d,]+)? *$/m, '')
    .replace(/(?<=tick )[\d,]+/g, (digits) => '#'.repeat(digits.length))
    .replace(/[━·●│◆▸▴× ]{60,}/g, (track) => (/━|··|^│? +[◆▸▴]/.test(track) ? '~'.repeat(track.length) : track))
    .replace(/ +$/gm, '');
}

function faintestOn(terminal: TestTerminal, background: 'dark' | 'light'): number {
  const cells = terminal.lines.flatMap((_, y) => terminal.cells(y)).filter((cell) => cell.getChars().trim() !== '');
  return Math.min(...cells.map((cell) => contrastOf(cell, background)));
}

for (const [name, [file, commands, ready]] of Object.entries(SCENES)) {
  test.serial(name, async (t) => {
    const path = join(SCREENS, 'snapshots', `${name}.txt`);
    const screens = PICTURES ? [] : readFileSync(path, 'utf8').trimEnd().split(BETWEEN_SCREENS);
    const terminal = await new Sandbox(t).open(file, { columns: SIZES[0][0], rows: SIZES[0][1] });
    for (const command of commands) terminal.command(command);
    await terminal.shows(ready);
    for (const [index, [columns, rows]] of SIZES.entries()) {
      terminal.resize(columns, rows);
      if (PICTURES) screens.push(await terminal.settles(QUIET_MS).then(() => steadyPartOf(terminal.text)));
      for (const background of ['light', 'dark'] as const) {
        const isReadable = () => faintestOn(terminal, background) >= LEAST_CONTRAST;
        await terminal.press('T').shows((screen) => steadyPartOf(screen) === screens[index], isReadable);
        const picture = () => svgOf(terminal.emulator, name, rowsOf(terminal), background);
        if (PICTURES) writeFileSync(join(PICTURES, `${name}-${columns}-${background}.svg`), picture());
      }
    }
    if (PICTURES) writeFileSync(path, `${screens.join(BETWEEN_SCREENS)}\n`);
  });
}
