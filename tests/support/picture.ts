// Draws the screen of a test terminal as SVG: one frame, or several as an animation.

import type { IBufferCell } from '@xterm/headless';
import type { TestTerminal } from './terminal.ts';

const CELL = { width: 8.4, height: 17 };
const MARGIN = 10;
const COLOURS = { dark: { paper: '#16181d', ink: '#d8dee9' }, light: { paper: '#ffffff', ink: '#1c1c1c' } };
/** The arms of each box-drawing character. They are drawn as lines, which meet whatever the viewer's font. */
// biome-ignore format: a table
const ARMS: Readonly<Record<string, string>> = {
  '─': 'lr', '━': 'lr', '│': 'ud', '┌': 'dr', '┐': 'dl', '└': 'ur', '┘': 'ul', '├': 'udr', '┤': 'udl', '┬': 'dlr', '┴': 'ulr', '┼': 'udlr',
  '╭': 'dr', '╮': 'dl', '╰': 'ur', '╯': 'ul',
};

/** A colour of the 256-colour palette, from 16 up. */
function colourOf(index: number): string {
  const level = (step: number) => (step === 0 ? 0 : 55 + 40 * step);
  const cube = index - 16;
  const channels =
    index >= 232 ? Array(3).fill(8 + 10 * (index - 232)) : [36, 6, 1].map((unit) => level(Math.floor(cube / unit) % 6));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

const inkOf = (cell: IBufferCell) => (cell.isFgDefault() ? 'currentColor' : colourOf(cell.getFgColor()));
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
      const columns = Array.from({ length: ARMS[key[0]] === 'lr' ? 1 : length }, (_, index) => x + index);
      const path = columns.flatMap((column) =>
        [...ARMS[key[0]]].map(
          (arm) => `M${across(column + 0.5)} ${top + CELL.height / 2}${arms[arm as keyof typeof arms]}`,
        ),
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

/** The SVG of each row. */
export const rowsOf = (terminal: TestTerminal): string[] =>
  terminal.lines.map((_, row) => drawRow(terminal.cells(row), row).join(''));

export function svgOf(
  { emulator }: TestTerminal,
  title: string,
  content: readonly string[],
  background: 'dark' | 'light' = 'dark',
): string {
  const width = across(emulator.cols) + 2 * MARGIN;
  const height = emulator.rows * CELL.height + 2 * MARGIN;
  const { paper, ink } = COLOURS[background];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="${paper}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" color="${ink}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">`,
    ...content,
    '</g></svg>\n',
  ].join('\n');
}
