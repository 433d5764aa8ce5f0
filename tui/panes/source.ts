// The Source pane: the program's text with the current expression lit, breakpoints in the gutter, values at the ends
// of the lines just run, and errors under their line. Its cursor follows each stop and is otherwise the user's.

import { basename } from 'node:path';
import type { Breakpoint, Place } from '../../engine/debug/protocol/index.ts';
import { clamp, findAround, type Point } from '../geometry.ts';
import { blank, clip, fill, type Line, mark, paragraph, type Span, shade, slice, span, widthOf } from '../text/line.ts';
import { ColouredText } from '../text/syntax.ts';
import { explanationOf, findIn, grouped } from '../text/wording.ts';
import { inlineValues } from './inline-values.ts';
import { Pane } from './pane.ts';

type Target = Pick<Place, 'file' | 'line'> & { readonly column?: number };

const CONTEXT_ROWS = 2;
const TROUBLES = new Set(['error', 'syntax-error', 'deadlock']);

/** Places count code points from 1, and strings UTF-16 units from 0. */
const offsetOf = (text: string, column: number) => [...text.slice(0, column * 2)].slice(0, column - 1).join('').length;

function breakpointMark(breakpoint: Breakpoint | undefined): Span {
  if (!breakpoint) return span(' ');
  if (!breakpoint.enabled || breakpoint.stale) return span('○', 'faint');
  return breakpoint.condition || breakpoint.hits || breakpoint.log ? span('◆', 'warning') : span('●', 'bad');
}

export class SourcePane extends Pane {
  file: string | undefined;
  showsCounts = false;
  /** The search whose matches are lit. */
  query = '';
  private text = new ColouredText('', this.program.lexicon());
  private row = 0;
  private offset = 0;
  private top = 0;
  /** For each row on the screen, the row of the text that it shows or annotates. */
  private shownRows: number[] = [];
  private left = 0;
  private followed = '';
  private values = new Map<number, string>();
  private counts: Record<number, number> = {};
  private counted = '';
  private readonly jumps: Target[] = [];

  /** The cursor as a place, which is the current expression's own while the cursor is at its start. */
  get cursor(): Place | undefined {
    if (this.file === undefined) return undefined;
    const line = this.row + 1;
    const column = [...this.textAt(this.row).slice(0, this.offset)].length + 1;
    const { place } = this;
    if (place?.line === line && place.column === column) return place;
    return { file: this.file, line, column, endLine: line, endColumn: column };
  }

  /** The name under the cursor, or else the next on its line. */
  get word(): { name: string; offset: number } | undefined {
    return this.text.names(this.row).find(({ name, offset }) => offset + name.length > this.offset);
  }

  override caption(): string {
    return this.file === undefined ? '' : `${basename(this.file)}:${this.row + 1}`;
  }

  async jumpTo(target: Target): Promise<void> {
    const from = this.cursor;
    await this.open(target);
    if (from) this.jumps.push(from);
  }

  async jumpBack(): Promise<void> {
    const target = this.jumps.pop();
    if (!target) throw new Error('there is no earlier place to go back to');
    await this.open(target);
  }

  move(rows: number): void {
    this.row = clamp(this.row + rows, 0, this.text.lines.length - 1);
    this.offset = Math.max(0, this.textAt(this.row).search(/\S/));
  }

  override scroll(rows: number): void {
    const last = this.text.lines.length - 1;
    this.top = clamp(this.top + rows, 0, last + 1 - this.size.height);
    const highest = this.top === 0 ? 0 : this.top + this.margin;
    const lowest = this.top + this.size.height > last ? last : this.top + this.size.height - 1 - this.margin;
    if (this.row < highest || this.row > lowest) this.move(clamp(this.row, highest, lowest) - this.row);
  }

  override sideways(direction: 1 | -1): void {
    const stops = [0, ...this.text.names(this.row).map(({ offset }) => offset), this.textAt(this.row).length];
    const from = direction > 0 ? (this.word?.offset ?? this.offset) : this.offset;
    const next = direction > 0 ? stops.find((stop) => stop > from) : stops.findLast((stop) => stop < from);
    // A long stretch without names is crossed half a pane at a time.
    const reach = this.size.width >> 1;
    this.offset = clamp(next ?? this.offset, this.offset - reach, this.offset + reach);
  }

  override activate(): Promise<void> {
    return this.goToDefinition();
  }

  async goToDefinition(name = this.word?.name): Promise<void> {
    if (name === undefined) throw new Error('there is no name under the cursor');
    const places = (await this.program.session.definitions()).filter((each) => each.name === name).map((d) => d.place);
    const above = places.findLast(({ file, line }) => file === this.file && line <= this.row + 1);
    if (places.length === 0) throw new Error(`the program's files have no definition of ${name}`);
    await this.jumpTo(above ?? places[0]);
  }

  async click({ x, y }: Point, isDrag: boolean): Promise<void> {
    const row = this.shownRows[y];
    if (row === undefined) return;
    this.move(row - this.row);
    const text = this.textAt(row);
    const cell = x - this.gutterWidth + this.left;
    if (x >= this.gutterWidth) {
      const names = this.text.names(row);
      this.offset = names.findLast(({ offset }) => widthOf([span(text.slice(0, offset))]) <= cell)?.offset ?? 0;
    } else if (!isDrag) await this.toggleBreakpoint();
  }

  search(query: string, direction: 1 | -1): boolean {
    this.query = query;
    const { lines } = this.text;
    const later = direction > 0 ? findIn(this.textAt(this.row), query, this.offset + 1) : -1;
    const matches = (row: number) => findIn(lines[row], query) >= 0;
    const row = later >= 0 ? this.row : findAround(lines.length, this.row, direction, matches);
    if (row === undefined) return false;
    this.row = row;
    this.offset = later >= 0 ? later : findIn(lines[row], query);
    this.centreIfOutOfView();
    return true;
  }

  breakpointAtCursor(): Breakpoint | undefined {
    return this.program.breakpointsIn(this.file ?? '').find(({ line }) => line === this.row + 1);
  }

  async toggleBreakpoint(): Promise<void> {
    const existing = this.breakpointAtCursor();
    if (!existing) return this.setBreakpoint();
    await this.program.session.deleteBreakpoint(existing.id);
    this.program.invalidate();
  }

  async setBreakpoint(condition?: string): Promise<void> {
    if (this.file === undefined) throw new Error('there is no file to set a breakpoint in');
    const { id, note, line } = await this.program.session.setBreakpoint({
      file: this.file,
      line: this.row + 1,
      condition,
    });
    if (note) this.host.say(`breakpoint ${id}: ${note}`, 'warning');
    if (line !== undefined && line !== this.row + 1) this.move(line - 1 - this.row);
    this.program.invalidate();
  }

  /** Counting replays the run, so no other view may be fetched meanwhile. */
  async countLines(): Promise<void> {
    const { program } = this;
    if (!this.showsCounts || program.isBusy) return;
    const file = (this.stop === this.followed ? this.file : program.status.place?.file) ?? this.file;
    if (file === undefined || this.counted === file + this.stop) return;
    this.counted = file + this.stop;
    this.counts = (await program.inTurn(() => program.session.lineCounts(file)).catch(() => undefined)) ?? {};
    await program.catchUp().catch(() => {});
  }

  protected async load(): Promise<void> {
    const { status, session, isRunning } = this.program;
    if (isRunning) {
      this.followed = '';
      return;
    }
    const scopes = this.program.scopes().catch(() => []);
    const hasMoved = this.stop !== this.followed;
    this.followed = this.stop;
    if (hasMoved && status.place) await this.open(status.place);
    else {
      this.file ??= (await session.files())[0];
      if (this.file !== undefined) this.text = await this.program.text(this.file);
      this.row = Math.min(this.row, this.text.lines.length - 1);
    }
    const text = status.place && (await this.program.text(status.place.file));
    this.values = text && status.place ? inlineValues(text, status.place.line - 1, await scopes) : new Map();
  }

  protected draw(): Line[] {
    if (this.file === undefined) return this.notice('No file is open. To debug one, start with: evaltui FILE');
    const { height } = this.size;
    const trouble = this.trouble();
    const below = this.place?.line === this.row + 1 ? trouble.length : 0;
    const lowest = Math.min(this.row, this.row + below + this.margin - height + 1);
    this.top = clamp(this.top, lowest, Math.max(lowest, this.row - this.margin));
    this.top = clamp(this.top, 0, this.text.lines.length + trouble.length - height);
    this.left = this.leftEdge();
    const breakpoints = this.program.breakpointsIn(this.file);
    const rows: Line[] = [];
    this.shownRows = [];
    for (let row = this.top; row < this.text.lines.length && rows.length < height; row++) {
      const breakpoint = breakpoints.find(({ line }) => line === row + 1);
      rows.push(this.drawRow(row, breakpoint), ...(this.place?.line === row + 1 ? trouble : []));
      while (this.shownRows.length < rows.length) this.shownRows.push(row);
    }
    return rows;
  }

  /** The current expression, if it is in the file on show. */
  private get place(): Place | undefined {
    const { place } = this.program.status;
    return place?.file === this.file && !this.program.isRunning ? place : undefined;
  }

  /** Differs from one stop or selection to the next. */
  private get stop(): string {
    const { place, tick, selection, value, reason } = this.program.status;
    return JSON.stringify([place, tick, selection, value, reason]);
  }

  private get margin(): number {
    return Math.min(CONTEXT_ROWS, (this.size.height - 1) >> 1);
  }

  private get gutterWidth(): number {
    return widthOf(this.gutter(0, undefined));
  }

  private textAt(row: number): string {
    return this.text.lines[row] ?? '';
  }

  private async open({ file, line, column }: Target): Promise<void> {
    this.text = await this.program.text(file);
    this.file = file;
    this.move(line - 1 - this.row);
    if (column !== undefined) this.offset = offsetOf(this.textAt(this.row), column);
    this.centreIfOutOfView();
  }

  private centreIfOutOfView(): void {
    const { height } = this.size;
    if (this.row < this.top || this.row >= this.top + height) this.top = Math.max(0, this.row - (height >> 1));
  }

  /** Long lines scroll sideways only as far as it takes to keep the cursor well in view. */
  private leftEdge(): number {
    const room = this.size.width - this.gutterWidth;
    const cell = widthOf([span(this.textAt(this.row).slice(0, this.offset))]);
    const fits = widthOf(slice(this.text.row(this.row), 0, room + 1)) <= room;
    return fits || cell < room - 10 ? 0 : cell - (room >> 1);
  }

  private gutter(row: number, breakpoint: Breakpoint | undefined): Line {
    const isCurrent = this.place?.line === row + 1;
    const number = String(row + 1).padStart(String(this.text.lines.length).length);
    const count = this.counts[row + 1];
    return [
      breakpointMark(breakpoint),
      span(isCurrent ? (this.program.status.selection.frame === 0 ? '▶' : '▷') : ' ', 'warning'),
      span(`${number} `, row === this.row ? 'strong' : 'faint'),
      span(this.showsCounts ? `${(count ? `${grouped(count)}×` : '').padStart(this.countWidth())} ` : '', 'value'),
    ];
  }

  private countWidth(): number {
    return grouped(Object.values(this.counts).reduce((most, count) => Math.max(most, count), 0)).length + 1;
  }

  private drawRow(row: number, breakpoint: Breakpoint | undefined): Line {
    const room = this.size.width - this.gutterWidth;
    const code = slice(this.markedRow(row), this.left, this.left + room + 1);
    const { value } = this.program.status;
    const result =
      value !== undefined && this.place?.line === row + 1 ? clip([span(` ⇒ ${value}`, 'good')], room >> 1) : [];
    const values = this.place && this.values.get(row);
    const remark = [values, breakpoint?.condition && `if ${breakpoint.condition}`].filter(Boolean).join('  ');
    const body = [...clip(code, room - widthOf(result)), ...result];
    if (remark !== '' && room - widthOf(body) > 6) body.push(span(`  ${remark}`, 'value'));
    const line = [...this.gutter(row, breakpoint), ...body];
    return row === this.row ? shade(fill(line, this.size.width), 'row') : line;
  }

  private markedRow(row: number): Line {
    const text = this.textAt(row);
    const { place, query } = this;
    let line = this.text.row(row);
    const word = row === this.row && this.isFocused && this.cursor !== place ? this.word : undefined;
    if (place && row + 1 >= place.line && row + 1 <= place.endLine) {
      const start = row + 1 === place.line ? offsetOf(text, place.column) : text.search(/\S|$/);
      const end = row + 1 === place.endLine ? offsetOf(text, place.endColumn) : text.length;
      // Lighting all of a long definition would hide its colours, so its first line stands for it.
      if (row + 1 === place.line || place.endLine - place.line < 2) line = mark(line, start, end, 'lit');
    }
    if (word) line = mark(line, word.offset, word.offset + word.name.length, 'word');
    for (let at = query ? findIn(text, query) : -1, left = 50; at >= 0 && left > 0; left--) {
      line = mark(line, at, at + query.length, 'match');
      at = findIn(text, query, at + query.length);
    }
    return line;
  }

  /** An error's message, to go under its line. */
  private trouble(): Line[] {
    const { reason, selection } = this.program.status;
    const { place, gutterWidth } = this;
    if (!place || !TROUBLES.has(reason) || selection.frame !== 0) return [];
    const message = explanationOf(this.program.status);
    const text = this.textAt(place.line - 1);
    const room = this.size.width - gutterWidth;
    const cell = clamp(widthOf([span(text.slice(0, offsetOf(text, place.column)))]) - this.leftEdge(), 0, room - 1);
    const pointer = [blank(gutterWidth + cell), span('▲ ', 'bad')];
    if (!message.includes('\n') && cell + 2 + message.length <= room) return [[...pointer, span(message, 'bad')]];
    const rows = paragraph(message.slice(0, 2000), 'bad', room).map((line) => [blank(gutterWidth), ...line]);
    return [pointer, ...rows].slice(0, Math.max(2, this.size.height - 2));
  }
}
