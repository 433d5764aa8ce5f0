// `npm run screenshot`: runs the built debugger on an example, and writes its screen to docs/screen.svg.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { IBufferCell } from '@xterm/headless';
import { EXAMPLES } from './command.ts';
import { TestTerminal } from './terminal.ts';

const CELL = { width: 8.4, height: 17 };
const MARGIN = 10;
const PAPER = '#16181d';
const INK = '#d8dee9';
/** The arms of each box-drawing character. They are drawn as lines, which meet whatever the viewer's font. */
// biome-ignore format: a table
const ARMS: Readonly<Record<string, string>> = {
  '─': 'lr', '━': 'lr', '│': 'ud', '┌': 'dr', '┐': 'dl', '└': 'ur', '┘': 'ul', '├': 'udr', '┤': 'udl', '┬': 'dlr', '┴': 'ulr', '┼': 'udlr',
};

/** A colour of the 256-colour palette, from 16 up. */
function colourOf(index: number): string {
  const level = (step: number) => (step === 0 ? 0 : 55 + 40 * step);
  const cube = index - 16;
  const channels =
    index >= 232 ? Array(3).fill(8 + 10 * (index - 232)) : [36, 6, 1].map((unit) => level(Math.floor(cube / unit) % 6));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

const inkOf = (cell: IBufferCell) => (cell.isFgDefault() ? INK : colourOf(cell.getFgColor()));
const across = (columns: number) => +(columns * CELL.width).toFixed(1);

/** Groups neighbouring cells that have the same key, and leaves out those with none. */
function runsOf(cells: readonly IBufferCell[], keyOf: (cell: IBufferCell) => string | undefined) {
  const runs: { key: string; x: number; characters: string[] }[] = [];
  for (const [x, cell] of cells.entries()) {
    const key = keyOf(cell);
    const last = runs.at(-1);
    if (key === undefined) continue;
    if (last?.key === key && last.x + last.characters.length === x) last.characters.push(cell.getChars());
    else runs.push({ key, x, characters: [cell.getChars()] });
  }
  return runs;
}

function drawRow(cells: readonly IBufferCell[], row: number): string[] {
  const top = row * CELL.height;
  const papers = runsOf(cells, (cell) => (cell.isBgDefault() ? undefined : colourOf(cell.getBgColor()))).map(
    ({ key, x, characters }) =>
      `<rect x="${across(x)}" y="${top}" width="${across(characters.length)}" height="${CELL.height}" fill="${key}"/>`,
  );
  const strokes = runsOf(cells, (cell) => (ARMS[cell.getChars()] ? `${cell.getChars()}${inkOf(cell)}` : undefined)).map(
    ({ key, x, characters: { length } }) => {
      const arms = { l: `H${across(x)}`, r: `H${across(x + length)}`, u: `V${top}`, d: `V${top + CELL.height}` };
      const path = [...ARMS[key[0]]].map(
        (arm) => `M${across(x + 0.5)} ${top + CELL.height / 2}${arms[arm as keyof typeof arms]}`,
      );
      return `<path d="${path.join('')}" stroke="${key.slice(1)}"${key[0] === '━' ? ' stroke-width="3"' : ''}/>`;
    },
  );
  const styleOf = (cell: IBufferCell) =>
    cell.getChars().trim() === '' || ARMS[cell.getChars()]
      ? undefined
      : `fill="${inkOf(cell)}"${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isItalic() ? ' font-style="italic"' : ''}`;
  const words = runsOf(cells, styleOf).map(({ key, x, characters }) => {
    const text = characters.join('').replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    return `<text x="${across(x)}" y="${top + 13}" textLength="${across(characters.length)}" ${key}>${text}</text>`;
  });
  return [...papers, ...strokes, ...words];
}

function svgOf(terminal: TestTerminal): string {
  const width = across(terminal.emulator.cols) + 2 * MARGIN;
  const height = terminal.emulator.rows * CELL.height + 2 * MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}">`,
    '<title>evaltui, stopped at a breakpoint inside a computed signal</title>',
    `<rect width="${width}" height="${height}" rx="8" fill="${PAPER}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">`,
    ...terminal.lines.map((_, row) => drawRow(terminal.cells(row), row).join('')),
    '</g></svg>\n',
  ].join('\n');
}

const stateHome = mkdtempSync(join(tmpdir(), 'evaltui-'));
const terminal = new TestTerminal(['diamond.eval'], { columns: 120, rows: 36, cwd: EXAMPLES, stateHome });
try {
  await terminal.shows('1 Source');
  await terminal
    .command('break 6')
    .press('c', 'c', '!', 'tax() + shipping()', 'Enter', 'Ctrl-G', '6')
    .shows('hit 2', '■ receipt');
  writeFileSync(new URL('../../docs/screen.svg', import.meta.url), svgOf(terminal));
} finally {
  terminal.kill('SIGTERM');
  await terminal.exited;
  rmSync(stateHome, { recursive: true });
}
