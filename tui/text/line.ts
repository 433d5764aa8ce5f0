// A row of the screen as styled pieces of text, and the ways to measure, cut and wrap it in terminal cells.
// Whatever is drawn passes through `printable` first, so no control character reaches the terminal.

import stringWidth from 'string-width';

export type Tone =
  | 'plain'
  | 'faint'
  | 'strong'
  | 'accent'
  | 'good'
  | 'warning'
  | 'bad'
  | 'keyword'
  | 'string'
  | 'number'
  | 'comment'
  | 'call'
  | 'value';

export type Backdrop = 'lit' | 'row' | 'selected' | 'match' | 'word' | 'tab' | 'ember' | 'flame' | 'blaze';

export interface Span {
  readonly text: string;
  readonly tone: Tone;
  readonly backdrop?: Backdrop;
}

export type Line = readonly Span[];

const TAB_STOP = 4;
/** Characters that every terminal draws in one cell: ASCII, and the lines and marks of the screen itself. */
const ONE_CELL_EACH = /^[ -~·×…‹›←-↓↳⇒─-╿▁-█■-◇●○]*$/;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/u;
const EVERY_UNPRINTABLE = new RegExp(`(${UNPRINTABLE.source})`, 'u');
const graphemes = new Intl.Segmenter();

export const span = (text: string, tone: Tone = 'plain', backdrop?: Backdrop): Span => ({ text, tone, backdrop });
export const blank = (width: number): Span => span(' '.repeat(Math.max(0, width)));
export const textOf = (line: Line): string => line.map(({ text }) => text).join('');
export const isOneCellEach = (text: string): boolean => ONE_CELL_EACH.test(text);
export const cellsIn = (text: string): number => (isOneCellEach(text) ? text.length : stringWidth(text));
export const widthOf = (line: Line): number => printable(line).reduce((sum, { text }) => sum + cellsIn(text), 0);

export function characters(text: string): string[] {
  return isOneCellEach(text) ? [...text] : Array.from(graphemes.segment(text), ({ segment }) => segment);
}

function spell(control: string): string {
  const code = control.charCodeAt(0);
  return code < 0x80 ? `^${String.fromCharCode(code ^ 0x40)}` : `<${code.toString(16)}>`;
}

/** Turns tabs into spaces and control characters into text such as `^[`. */
export function printable(line: Line): Line {
  if (!line.some(({ text }) => UNPRINTABLE.test(text))) return line;
  const result: Span[] = [];
  let column = 0;
  for (const piece of line) {
    for (const [index, part] of piece.text.split(EVERY_UNPRINTABLE).entries()) {
      if (index % 2 === 0) result.push({ ...piece, text: part });
      else if (part === '\t') result.push({ ...piece, text: ' '.repeat(TAB_STOP - (column % TAB_STOP)) });
      else result.push({ ...piece, text: spell(part), tone: 'warning' });
      column += cellsIn(result[result.length - 1].text);
    }
  }
  return result;
}

/** The cells from `start` up to `end`. A wide character that is cut in half leaves a space. */
export function slice(line: Line, start: number, end: number): Line {
  const result: Span[] = [];
  let column = 0;
  for (const piece of printable(line)) {
    if (column >= end) break;
    let text = '';
    if (isOneCellEach(piece.text)) {
      text = piece.text.slice(Math.max(0, start - column), end - column);
      column += piece.text.length;
    } else {
      for (const { segment } of graphemes.segment(piece.text)) {
        const next = column + cellsIn(segment);
        if (column >= start && next <= end) text += segment;
        else text += ' '.repeat(Math.max(0, Math.min(next, end) - Math.max(column, start)));
        column = next;
        if (column >= end) break;
      }
    }
    if (text !== '') result.push({ ...piece, text });
  }
  return result;
}

/** At most `width` cells, ending in an ellipsis if something was cut off. */
export function clip(line: Line, width: number): Line {
  if (width <= 0) return [];
  const head = slice(line, 0, width + 1);
  return widthOf(head) <= width ? head : [...slice(head, 0, width - 1), span('…', 'faint')];
}

/** Exactly `width` cells. */
export function fill(line: Line, width: number): Line {
  const clipped = clip(line, width);
  return [...clipped, blank(width - widthOf(clipped))];
}

/** One line at each end of a row. The right one gives way. */
export function spread(left: Line, right: Line, width: number): Line {
  const gap = width - widthOf(left) - widthOf(right);
  return gap < 1 ? left : [...left, blank(gap), ...right];
}

/** Puts a backdrop behind whatever has none yet. */
export function shade(line: Line, backdrop: Backdrop): Line {
  return line.map((piece) => (piece.backdrop ? piece : { ...piece, backdrop }));
}

/** The text between two UTF-16 offsets. */
export function between(line: Line, start: number, end: number): Line {
  let offset = 0;
  return line.flatMap((piece) => {
    const text = piece.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += piece.text.length;
    return text === '' ? [] : { ...piece, text };
  });
}

/** Puts a backdrop behind the text between two UTF-16 offsets. */
export function mark(line: Line, start: number, end: number, backdrop: Backdrop): Line {
  if (end <= start) return line;
  const marked = between(line, start, end).map((piece) => ({ ...piece, backdrop }));
  return [...between(line, 0, start), ...marked, ...between(line, end, Infinity)];
}

/** Breaks a line into rows of at most `width` cells: after a space if `atWords` and there is one, else anywhere. */
export function wrap(line: Line, width: number, atWords = true): Line[] {
  const whole = printable(line);
  if (width < 2 || widthOf(whole) <= width) return [whole];
  const text = textOf(whole);
  const isNarrow = isOneCellEach(text);
  const rows: Line[] = [];
  let [start, offset, cells, space] = [0, 0, 0, 0];
  for (const character of characters(text)) {
    const size = isNarrow ? 1 : cellsIn(character);
    while (cells + size > width && offset > start) {
      const end = atWords && space - start > width / 3 ? space : offset;
      rows.push(between(whole, start, end));
      start = end;
      cells = cellsIn(text.slice(start, offset));
    }
    offset += character.length;
    cells += size;
    if (character === ' ') space = offset;
  }
  return [...rows, between(whole, start, offset)];
}

export function paragraph(text: string, tone: Tone, width: number): Line[] {
  return text.split('\n').flatMap((row) => wrap([span(row, tone)], width));
}
