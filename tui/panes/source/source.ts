// The Source pane: the program's text with the current expression lit, breakpoints in the gutter, values at the ends
// of the lines just run, and errors under their line. Its cursor follows each stop and is otherwise the user's.

import { basename } from 'node:path';
import type { Breakpoint, CallPath, Debugger, Finding, Place } from '../../../engine/debug/protocol/index.ts';
import { Interruption } from '../../errands.ts';
import { clamp, type Point, type Size } from '../../geometry.ts';
import { type Line, span, widthOf } from '../../text/line.ts';
import { type Match, offsetsIn } from '../../text/search.ts';
import { ColouredText } from '../../text/syntax.ts';
import { explanationOf, shortPlace } from '../../text/wording.ts';
import { Pane, type Subject } from '../pane.ts';
import { inlineValues } from './inline-values.ts';
import { type Listing, type Note, offsetOf, type Row, rowsOf } from './listing.ts';
import { roundsOf } from './rounds.ts';

export type Target = Pick<Place, 'file' | 'line'> & { readonly column?: number };

const CONTEXT_ROWS = 2;
/** Beside the code: the gutter, and some values at the ends of lines. */
const MARGINS = 18;
const TROUBLES = new Set(['error', 'syntax-error', 'deadlock']);
const MEMBER_OPERATOR = /^(->|\.)$/;

export class SourcePane extends Pane {
  file: string | undefined;
  showsCounts = false;
  /** The search whose matches are lit. */
  query = '';
  /** Whether the cursor has been put on a name, and not just on its line. */
  isOnName = false;
  private text = new ColouredText('', this.program.lexicon());
  private row = 0;
  private offset = 0;
  private top = 0;
  private shown: Row[] = [];
  private followed = '';
  private values = new Map<number, string>();
  private counts: Record<number, number> = {};
  private counted = '';
  private path: (CallPath & { readonly stop: string }) | undefined;
  private findings: readonly Finding[] = [];
  private checked: number | undefined;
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

  get wordPlace(): Place | undefined {
    const { cursor, word } = this;
    return cursor && word && { ...cursor, column: [...this.textAt(this.row).slice(0, word.offset)].length + 1 };
  }

  /** Findings are shown until the first step. */
  get isUnchecked(): boolean {
    const { status, reading } = this.program;
    return status.reason === 'entry' && this.file !== undefined && this.checked !== reading;
  }

  async check(): Promise<void> {
    if (!this.isUnchecked) return;
    this.checked = this.program.reading;
    this.findings = await this.program.session.findings().catch(() => []);
    const [first, ...others] = this.findings;
    const more = others.length > 0 ? `, and ${others.length} more; :findings lists them` : '';
    if (first) this.host.say(`${shortPlace(first.place)}: ${first.message}${more}`, 'warning');
  }

  demand(): Size | undefined {
    return this.file === undefined
      ? undefined
      : { width: this.text.usualWidth + MARGINS, height: this.text.lines.length + 2 + 3 * this.notes().length };
  }

  /** A member comes with the names that lead to it. */
  override subject(): Subject | undefined {
    const { word } = this;
    if (!word) return undefined;
    const text = this.textAt(this.row);
    let start = word.offset;
    for (const { name, offset } of this.text.names(this.row).toReversed()) {
      if (offset < start && MEMBER_OPERATOR.test(text.slice(offset + name.length, start))) start = offset;
    }
    const expression = text.slice(start, word.offset + word.name.length);
    const isMemberOfResult = /(->|\.)$/.test(text.slice(0, start));
    return isMemberOfResult ? undefined : { title: expression, expression };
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
    this.isOnName = false;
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
    this.isOnName = true;
  }

  override point({ x, y }: Point): void {
    if (y >= this.shown.length) return;
    const { row, offset: start, left } = this.shown[y];
    this.move(row - this.row);
    const isLeft = ({ offset }: { offset: number }) =>
      offset < start + this.size.width && left + widthOf([span(this.textAt(row).slice(start, offset))]) <= x;
    if (x >= left) this.offset = this.text.names(row).findLast(isLeft)?.offset ?? 0;
    this.isOnName = x >= left && x < left + widthOf([span(this.textAt(row).slice(start, start + this.size.width))]);
  }

  async click(point: Point, isDrag: boolean): Promise<void> {
    const isInGutter = point.y < this.shown.length && point.x < this.shown[0].left;
    this.point(point);
    if (isInGutter && !isDrag) await this.toggleBreakpoint();
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    this.query = query;
    const all = this.text.lines.flatMap((text, row) => offsetsIn(text, query).map((offset) => ({ row, offset })));
    if (all.length === 0) return undefined;
    const isBeyond = ({ row, offset }: (typeof all)[number]) =>
      (row - this.row || offset - this.offset) * direction > 0;
    const found = direction > 0 ? all.findIndex(isBeyond) : all.findLastIndex(isBeyond);
    const index = found >= 0 ? found : direction > 0 ? 0 : all.length - 1;
    [this.row, this.offset] = [all[index].row, all[index].offset];
    this.isOnName = true;
    this.centreIfOutOfView();
    return { index, rank: index + 1, total: all.length };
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
    this.counts =
      (await program.inTurn(() => program.session.lineCounts(file), 'counting').catch(() => undefined)) ?? {};
    await program.catchUp().catch(() => {});
  }

  protected override get errand(): string | undefined {
    const { state, reason, selection } = this.program.status;
    return this.place && state === 'stopped' && reason !== 'entry' && selection.kind === 'thread'
      ? this.stop
      : undefined;
  }

  /** Where there is no path to be had, the text is shown without one. */
  protected override async replay(session: Debugger): Promise<void> {
    const { stop } = this;
    const path = await session.callPath().catch((error) => {
      if (error instanceof Interruption) throw error;
    });
    this.path = path ? { ...path, stop } : undefined;
  }

  protected async load(): Promise<void> {
    const { status, session } = this.program;
    if (this.isOnTheMove) {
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
    const { length } = this.text.lines;
    const listing = this.listing(this.file);
    const drawn = new Map<number, Row[]>();
    const rowsAt = (row: number) => drawn.get(row) ?? (drawn.set(row, rowsOf(listing, row)).get(row) as Row[]);
    /** The first line to show, for this one to be the last. */
    const topFor = (last: number) => {
      let top = last;
      for (let used = rowsAt(last).length; top > 0 && used + rowsAt(top - 1).length <= height; )
        used += rowsAt(--top).length;
      return top;
    };
    const lowest = Math.min(this.row, topFor(Math.min(length - 1, this.row + this.margin)));
    this.top = clamp(this.top, lowest, this.row - this.margin);
    if (this.top + height > length) this.top = Math.min(this.top, topFor(length - 1));
    this.shown = [];
    for (let row = this.top; row < length && this.shown.length < height; row++) this.shown.push(...rowsAt(row));
    return this.shown.map(({ line }) => line);
  }

  private listing(file: string): Listing {
    const { text, place, query, row, offset } = this;
    const { selection, value } = this.program.status;
    const path = this.pathHere;
    return {
      path,
      rounds: place && path?.stop === this.stop ? roundsOf(path, text.lines, place.line - 1) : new Map(),
      width: this.size.width,
      height: this.size.height,
      text,
      query,
      cursor: { row, offset },
      word: this.isFocused && (this.isOnName || this.cursor !== place) ? this.word : undefined,
      current: place && { place, value, arrow: selection.frame === 0 ? '▶' : '▷' },
      breakpoints: this.program.breakpointsIn(file),
      notes: this.notes(),
      remarks: place ? this.values : new Map(),
      counts: this.showsCounts ? this.counts : undefined,
    };
  }

  private notes(): Note[] {
    const { status } = this.program;
    const { place } = this;
    if (status.reason === 'entry' && !this.isUnchecked) {
      const here = this.findings.filter((each) => each.place.file === this.file);
      return here.map((each) => ({ place: each.place, text: each.message, tone: 'warning' }));
    }
    const isTrouble = TROUBLES.has(status.reason) || /\bfailed\b/.test(status.message);
    return place && isTrouble && status.selection.frame === 0
      ? [{ place, text: explanationOf(status), tone: 'bad' }]
      : [];
  }

  /** The current expression, if it is in the file on show. */
  private get place(): Place | undefined {
    const { place } = this.program.status;
    return place?.file === this.file && !this.isOnTheMove ? place : undefined;
  }

  /** After a step, the lines keep their look until the next path is known, or they would flicker. */
  private get pathHere(): typeof this.path {
    const { path, place } = this;
    if (!path || !place) return undefined;
    const { file, line, endLine } = path.place;
    const isWithin = place.file === file && place.line >= line && place.line <= endLine;
    return isWithin && (path.stop === this.stop || this.program.status.reason === 'step') ? path : undefined;
  }

  private get isOnTheMove(): boolean {
    return this.program.isRunning && !this.program.status.waitsForInput;
  }

  /** Differs from one stop or selection to the next. */
  private get stop(): string {
    const { place, tick, selection, value, reason, runNumber } = this.program.status;
    return JSON.stringify([place, tick, selection, value, reason, runNumber]);
  }

  private get margin(): number {
    return Math.min(CONTEXT_ROWS, (this.size.height - 1) >> 1);
  }

  private textAt(row: number): string {
    return this.text.lines[row] ?? '';
  }

  private async open({ file, line, column }: Target): Promise<void> {
    this.text = await this.program.text(file);
    this.file = this.program.nameOf(file);
    this.move(line - 1 - this.row);
    if (column !== undefined) this.offset = offsetOf(this.textAt(this.row), column);
    this.centreIfOutOfView();
  }

  private centreIfOutOfView(): void {
    const { height } = this.size;
    if (this.row < this.top || this.row >= this.top + height) this.top = Math.max(0, this.row - (height >> 1));
  }
}
