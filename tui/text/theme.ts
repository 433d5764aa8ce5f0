// How tones look on a dark or light background or without colour, and how a line becomes terminal output.

import { type Backdrop, cellsIn, isOneCellEach, type Line, type Tone } from './line.ts';

export type Background = 'dark' | 'light';

export interface Theme {
  readonly background: Background;
  readonly hasColour: boolean;
  readonly hasUnicode: boolean;
}

/** Select Graphic Rendition parameters. */
type Palette = Readonly<Record<Tone | Backdrop, string>>;

const ink = (colour: number) => `38;5;${colour}`;
const paper = (colour: number) => `48;5;${colour}`;

const DARK: Palette = {
  plain: '',
  faint: ink(246),
  strong: '1',
  accent: `1;${ink(75)}`,
  good: ink(114),
  warning: ink(221),
  bad: ink(203),
  keyword: ink(176),
  string: ink(150),
  number: ink(215),
  comment: ink(246),
  call: ink(111),
  value: `3;${ink(73)}`,
  lit: `${ink(231)};${paper(25)}`,
  row: paper(236),
  selected: paper(237),
  match: `${ink(16)};${paper(179)}`,
  word: `4;${paper(236)}`,
  tab: `${ink(16)};${paper(75)}`,
  ember: `${ink(16)};${paper(173)}`,
  flame: `${ink(16)};${paper(179)}`,
  blaze: `${ink(16)};${paper(174)}`,
};

const LIGHT: Palette = {
  plain: '',
  faint: ink(242),
  strong: '1',
  accent: `1;${ink(26)}`,
  good: ink(28),
  warning: ink(130),
  bad: ink(160),
  keyword: ink(90),
  string: ink(22),
  number: ink(130),
  comment: ink(242),
  call: ink(25),
  value: `3;${ink(30)}`,
  lit: `${ink(16)};${paper(153)}`,
  row: paper(255),
  selected: paper(253),
  match: `${ink(16)};${paper(222)}`,
  word: `4;${paper(255)}`,
  tab: `${ink(231)};${paper(26)}`,
  ember: `${ink(16)};${paper(216)}`,
  flame: `${ink(16)};${paper(222)}`,
  blaze: `${ink(16)};${paper(217)}`,
};

const COLOURLESS: Partial<Palette> = {
  faint: '2',
  strong: '1',
  accent: '1',
  bad: '1',
  comment: '2',
  value: '3',
  lit: '7',
  selected: '7',
  match: '1;4',
  word: '4',
  tab: '7',
  ember: '4',
  flame: '4',
  blaze: '4',
};

const ASCII_FOR: Readonly<Record<string, string>> = {
  '-': '─╌·▃▄',
  '=': '━',
  '|': '│┃',
  '+': '┌┐└┘├┤┬┴┼╭╮╰╯◆',
  '*': '●',
  o: '○',
  '>': '▶▷▸→⇒›↳',
  '<': '←‹',
  '^': '▲▴↑',
  v: '▾▼↓',
  '#': '■▅▆▇█',
  _: '□▁▂',
  x: '×',
  '~': '…',
  '?': '◇',
};

function toAscii(text: string): string {
  return text.replace(/[^ -~]/gu, (character) => {
    const stand = Object.keys(ASCII_FOR).find((ascii) => ASCII_FOR[ascii].includes(character));
    return stand ?? '?'.repeat(cellsIn(character));
  });
}

/** The background that the user has asked for by name, if any. */
export function namedBackground(name: unknown): Background | undefined {
  return name === 'dark' || name === 'light' ? name : undefined;
}

export function themeOf(env: NodeJS.ProcessEnv): Theme {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return {
    background: namedBackground(env.EVALTUI_THEME) ?? (/;(7|15)$/.test(env.COLORFGBG ?? '') ? 'light' : 'dark'),
    hasColour: !env.NO_COLOR && env.TERM !== 'dumb',
    hasUnicode: !locale || /utf-?8/i.test(locale),
  };
}

/**
 * A printable line as terminal output. Terminals disagree about the width of emoji and the like, so when the line's
 * `column` on the screen is given, the cursor is put where it belongs after each such piece.
 */
export function encode(line: Line, theme: Theme, column?: number): string {
  const palette = !theme.hasColour ? COLOURLESS : theme.background === 'dark' ? DARK : LIGHT;
  let output = '';
  let style = '';
  let cells = 0;
  for (const piece of line) {
    const text = theme.hasUnicode ? piece.text : toAscii(piece.text);
    const next = [palette[piece.tone], piece.backdrop && palette[piece.backdrop]].filter(Boolean).join(';');
    if (next !== style) output += next === '' ? '\x1b[0m' : `${style === '' ? '' : '\x1b[0m'}\x1b[${next}m`;
    style = next;
    const width = cellsIn(text);
    if (column === undefined || isOneCellEach(text)) output += text;
    else output += `\x1b[${width}X${text}\x1b[${column + cells + width + 1}G`;
    cells += width;
  }
  return style === '' ? output : `${output}\x1b[0m`;
}
