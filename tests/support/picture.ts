// Draws the screen of a test terminal as SVG: one frame, or several as an animation.

import type { IBufferCell } from '@xterm/headless';
import type { TestTerminal } from './terminal.ts';

const CELL = { width: 8.4, height: 17 };
const MARGIN = 10;
const SECONDS_A_FRAME = 3;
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

function luminanceOf(colour: string): number {
  const [red, green, blue] = [1, 3, 5]
    .map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Between a cell's character and what is behind it, as WCAG measures it: from 1 to 21. */
export function contrastOf(cell: IBufferCell, background: keyof typeof COLOURS): number {
  const { ink, paper } = COLOURS[background];
  const levels = [
    cell.isFgDefault() ? ink : colourOf(cell.getFgColor()),
    cell.isBgDefault() ? paper : colourOf(cell.getBgColor()),
  ].map((colour) => luminanceOf(colour) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

const inkOf = (cell: IBufferCell) => (cell.isFgDefault() ? 'currentColor' : colourOf(cell.getFgColor()));
const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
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
    const text = escaped(characters.join(''));
    return `<text x="${across(x)}" y="${top + 13}" textLength="${across(characters.length)}" ${key}>${text}</text>`;
  });
  return [...papers, ...strokes, ...words];
}

/** The SVG of each row. */
export const rowsOf = (terminal: TestTerminal): string[] =>
  terminal.lines.map((_, row) => drawRow(terminal.cells(row), row).join(''));

export function svgOf(
  { cols, rows }: { readonly cols: number; readonly rows: number },
  title: string,
  content: readonly string[],
  background: 'dark' | 'light' = 'dark',
): string {
  const width = across(cols) + 2 * MARGIN;
  const height = rows * CELL.height + 2 * MARGIN;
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

export interface Frame {
  readonly rows: readonly string[];
  /** A key, two spaces, and what it did. */
  readonly caption: string;
}

/** Rows that several frames share are written once. Where nothing animates, the frame `poster` stands still. */
export function animationOf(
  { emulator }: TestTerminal,
  title: string,
  frames: readonly Frame[],
  poster: number,
): string {
  const distinct = [...new Set(frames.flatMap(({ rows }) => rows))];
  const share = (100 / frames.length).toFixed(3);
  const style = `@keyframes show{0%{visibility:visible}${share}%,100%{visibility:hidden}}
@media (prefers-reduced-motion:no-preference){.frame{visibility:hidden;animation:show ${frames.length * SECONDS_A_FRAME}s step-end infinite}}`;
  const groups = frames.map(({ rows, caption }, index) => {
    const [key, text] = caption.split('  ').map(escaped);
    return [
      `<g class="frame" style="animation-delay:${index * SECONDS_A_FRAME}s"${index === poster ? '' : ' visibility="hidden"'}>`,
      ...rows.map((row) => `<use href="#r${distinct.indexOf(row)}"/>`),
      `<text x="${CELL.width}" y="${(emulator.rows + 1.5) * CELL.height}" font-size="17" fill="currentColor">`,
      `<tspan fill="${colourOf(221)}" font-weight="bold">${key}</tspan> ${text}</text></g>`,
    ].join('');
  });
  const definitions = ['<defs>', ...distinct.map((row, index) => `<g id="r${index}">${row}</g>`), '</defs>'];
  return svgOf({ cols: emulator.cols, rows: emulator.rows + 2 }, title, [
    `<style>${style}</style>`,
    ...definitions,
    ...groups,
  ]);
}
