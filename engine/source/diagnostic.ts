// How a message about a place in a program is laid out, and how text is made safe for a terminal.

import type { Span } from './source.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]|\p{Emoji_Presentation}/u;
const EXCERPT_WIDTH = 100;

/** Shows control characters, other than tab and line feed, as text. */
export function printable(text: string): string {
  return text.replace(CONTROL, (char) => {
    const code = char.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
  });
}

export function paint(text: string, code: number, colour: boolean): string {
  return colour ? `\x1b[${code}m${text}\x1b[0m` : text;
}

/** `FILE:LINE:COLUMN: message`, the source line, and a caret under the span. */
export function formatDiagnostic(message: string, span: Span | undefined, colour: boolean = false): string {
  const headline = paint(printable(message), 31, colour);
  if (span === undefined) return `${headline}\n`;
  const { source, start, end, line } = span;
  const lineStart = source.lineStart(line);
  const lineEnd = lineStart + source.lineText(line).length;
  const from = Math.max(
    lineStart,
    start - EXCERPT_WIDTH / 2 > lineStart + EXCERPT_WIDTH / 4 ? start - EXCERPT_WIDTH / 2 : 0,
  );
  const to = Math.min(lineEnd, from + EXCERPT_WIDTH * 1.5);
  const shown = (first: number, last: number): string =>
    printable(source.text.slice(first, last)).replaceAll('\t', '    ');
  const before = (from > lineStart ? '…' : '') + shown(from, start);
  const excerpt = before + shown(start, to) + (to < lineEnd ? '…' : '');
  const caret = '^'.padEnd(widthOf(shown(start, Math.min(end, to))), '~');
  const gutter = ` ${line} | `;
  return (
    `${paint(`${printable(span.toString())}:`, 1, colour)} ${headline}\n${paint(gutter, 2, colour)}${excerpt}\n` +
    `${paint('| '.padStart(gutter.length), 2, colour)}${' '.repeat(widthOf(before))}${paint(caret, 31, colour)}\n`
  );
}

/** Near enough for a caret, without the start-up cost of a full width table. */
function widthOf(text: string): number {
  let width = 0;
  for (const char of text) width += WIDE.test(char) ? 2 : /\p{Mark}/u.test(char) ? 0 : 1;
  return width;
}
