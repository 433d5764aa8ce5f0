// Draws one line of a file as rows of the Source pane: the gutter, the code, and the notes that go under it. The lines
// of the cursor and of the current expression wrap; any other that is too long shows that it is cut.

import type { Breakpoint, CallPath, Place } from '../../../engine/debug/protocol/index.ts';
import { clamp } from '../../geometry.ts';
import {
  between,
  blank,
  clip,
  fill,
  type Line,
  mark,
  paragraph,
  type Span,
  shade,
  span,
  type Tone,
  textOf,
  widthOf,
  wrap,
} from '../../text/line.ts';
import { withMatches } from '../../text/search.ts';
import type { ColouredText } from '../../text/syntax.ts';
import { grouped } from '../../text/wording.ts';

/** A message that points at a place. */
export interface Note {
  readonly place: Place;
  readonly text: string;
  readonly tone: Tone;
}

/** Rows and offsets count from 0. */
export interface Listing {
  readonly text: ColouredText;
  readonly width: number;
  readonly height: number;
  readonly cursor: { readonly row: number; readonly offset: number };
  /** The name to underline in the cursor's row. */
  readonly word: { readonly name: string; readonly offset: number } | undefined;
  readonly current: { readonly place: Place; readonly arrow: string; readonly value: string | undefined } | undefined;
  readonly query: string;
  readonly breakpoints: readonly Breakpoint[];
  readonly notes: readonly Note[];
  /** What goes at the ends of rows. */
  readonly remarks: ReadonlyMap<number, string>;
  readonly rounds: ReadonlyMap<number, string>;
  readonly path: CallPath | undefined;
  /** By line. */
  readonly counts: Readonly<Record<number, number>> | undefined;
}

/** A row of the screen, and where in the text it starts. */
export interface Row {
  readonly line: Line;
  readonly row: number;
  readonly offset: number;
  /** The column at which its code starts. */
  readonly left: number;
}

const LEAST_REMARK = 16;
const MOST_VALUE_ROWS = 3;

/** Places count code points from 1, and strings UTF-16 units from 0. */
export const offsetOf = (text: string, column: number): number =>
  [...text.slice(0, column * 2)].slice(0, column - 1).join('').length;

function breakpointMark(breakpoint: Breakpoint | undefined): Span {
  if (!breakpoint) return span(' ');
  if (!breakpoint.enabled || breakpoint.stale || breakpoint.pending) return span('○', 'faint');
  return breakpoint.condition || breakpoint.hits || breakpoint.log ? span('◆', 'warning') : span('●', 'bad');
}

function gutterOf(
  { text, current, cursor, counts, path }: Listing,
  row: number,
  breakpoint: Breakpoint | undefined,
): Line {
  const tone = row === cursor.row ? 'strong' : path?.lines[row + 1]?.sofar ? 'good' : 'faint';
  const gutter = [
    breakpointMark(breakpoint),
    span(current?.place.line === row + 1 ? current.arrow : ' ', 'warning'),
    span(`${String(row + 1).padStart(String(text.lines.length).length)} `, tone),
  ];
  if (counts === undefined) return gutter;
  const width = grouped(Object.values(counts).reduce((most, count) => Math.max(most, count), 0)).length + 1;
  return [...gutter, span(`${(counts[row + 1] ? `${grouped(counts[row + 1])}×` : '').padStart(width)} `, 'value')];
}

function markedCode({ text, current, word, cursor, path }: Listing, row: number): Line {
  const whole = text.lines[row];
  const place = current?.place;
  // While the call goes on, a line further down may yet run.
  const isPassedBy = path?.lines[row + 1]?.total === 0 && (path.hasEnded || row + 1 < (place?.line ?? 0));
  let line = isPassedBy ? [span(textOf(text.row(row)), 'faint')] : text.row(row);
  if (place && row + 1 >= place.line && row + 1 <= place.endLine) {
    const start = row + 1 === place.line ? offsetOf(whole, place.column) : whole.search(/\S|$/);
    const end = row + 1 === place.endLine ? offsetOf(whole, place.endColumn) : whole.length;
    // Lighting all of a long definition would hide its colours, so its first line stands for it.
    if (row + 1 === place.line || place.endLine - place.line < 2) line = mark(line, start, end, 'lit');
  }
  return word && row === cursor.row ? mark(line, word.offset, word.offset + word.name.length, 'word') : line;
}

/** The stretches that a line is wrapped into. Of a very long line, only those around an offset. */
function stretchesOf(text: string, room: number, hang: number, focus: number, most: number): [number, number][] {
  const reach = room * most;
  const stretches: [number, number][] = [];
  for (
    let start = focus < 2 * reach ? 0 : focus - (focus % reach) - reach;
    start < Math.min(text.length, focus + reach);
  ) {
    const space = start === 0 ? room : room - hang;
    const ahead = text.slice(start, start + 2 * space + 2);
    let length = textOf(wrap([span(ahead.replace(/\p{Cc}/gu, ' '))], space)[0]).length;
    while (length > 1 && widthOf([span(ahead.slice(0, length))]) > space) length--;
    stretches.push([start, start + length]);
    start += length;
  }
  const at = Math.max(
    0,
    stretches.findLastIndex(([start]) => start <= focus),
  );
  const first = clamp(at - (most >> 1), 0, stretches.length - most);
  return stretches.length === 0 ? [[0, 0]] : stretches.slice(first, first + most);
}

function noteRows({ text, tone }: Note, left: number, cell: number, { width, height }: Listing): Line[] {
  const pointer = [blank(cell), span('▲ ', tone)];
  const isBeside = !text.includes('\n') && (cell + 2 + text.length <= width || cell < width / 3);
  const indent = isBeside ? cell + 2 : left;
  const rows = paragraph(text.slice(0, width * height), tone, width - indent).map((line) => [blank(indent), ...line]);
  const all = isBeside ? [[...pointer, ...rows[0].slice(1)], ...rows.slice(1)] : [pointer, ...rows];
  const most = Math.max(2, height - 2);
  return all.length > most ? [...all.slice(0, most - 1), [blank(indent), span('… E shows all', 'faint')]] : all;
}

export function rowsOf(listing: Listing, row: number): Row[] {
  const { text, width, height, cursor, current, query } = listing;
  const whole = text.lines[row];
  const breakpoint = listing.breakpoints.find(({ line }) => line === row + 1);
  const gutter = gutterOf(listing, row, breakpoint);
  const left = widthOf(gutter);
  const room = width - left;
  const isCurrent = current?.place.line === row + 1;
  const notes = listing.notes.filter(({ place }) => place.line === row + 1);
  const hang = Math.min(whole.search(/\S|$/) + 2, room >> 2);
  const focus = row === cursor.row ? cursor.offset : offsetOf(whole, (notes[0] ?? current)?.place.column ?? 1);
  const wraps = row === cursor.row || isCurrent || notes.length > 0;
  const stretches = wraps ? stretchesOf(whole, room, hang, focus, Math.max(1, height >> 1)) : [[0, 4 * room]];
  const code = markedCode(listing, row);
  const rows = stretches.map(([start, end], index): Row => {
    const head = index === 0 ? gutter : [blank(left - 2), span('↳ ', 'faint')];
    const indent = start === 0 ? [] : [span((index === 0 ? '…' : '').padEnd(hang), 'faint')];
    const rest = index === stretches.length - 1 && end < whole.length ? [span('…', 'faint')] : [];
    const line = [...head, ...indent, ...withMatches(between(code, start, end), query), ...rest];
    return { line: clip(line, width), row, offset: start, left: left + widthOf(indent) };
  });
  const under: Line[] = [];
  const append = (piece: Span) => {
    const last = rows[rows.length - 1];
    rows[rows.length - 1] = { ...last, line: [...last.line, piece] };
  };
  const spare = () => width - widthOf(rows[rows.length - 1].line);
  if (isCurrent && current.value !== undefined) {
    const result = span(` ⇒ ${current.value}`, 'good');
    if (widthOf([result]) <= spare()) append(result);
    else
      under.push(
        ...wrap([result], room - hang)
          .slice(0, MOST_VALUE_ROWS)
          .map((line) => [blank(left + hang), ...line]),
      );
  }
  const round = span(`  ${listing.rounds.get(row)}`, 'warning');
  if (listing.rounds.has(row) && widthOf([round]) <= spare()) append(round);
  else if (listing.rounds.has(row) && isCurrent) under.push([blank(left + hang - 2), round]);
  const remark = [listing.remarks.get(row), breakpoint?.condition && `if ${breakpoint.condition}`]
    .filter(Boolean)
    .join('  ');
  if (remark !== '' && spare() >= Math.min(remark.length + 2, LEAST_REMARK)) append(span(`  ${remark}`, 'value'));
  const shown = rows.map((each) =>
    row === cursor.row ? { ...each, line: shade(fill(each.line, width), 'row') } : each,
  );
  // A note goes under the stretch that it points into.
  const withNotes = shown.flatMap((each, index) => {
    const own = notes.flatMap((note) => {
      const offset = offsetOf(whole, note.place.column);
      if (
        Math.max(
          0,
          rows.findLastIndex((other) => other.offset <= offset),
        ) !== index
      )
        return [];
      const cell = each.left + widthOf([span(whole.slice(each.offset, Math.min(offset, each.offset + room)))]);
      return noteRows(note, left, Math.min(cell, width - 2), listing);
    });
    return [each, ...own.map((line) => ({ ...each, line }))];
  });
  return [...withNotes, ...under.map((line) => ({ ...rows[0], line }))];
}
