// The Answers pane: the rows of the latest question. Moving to a row moves the program to its moment. There may be
// millions, so only the pages around the cursor are kept.

import type { Answer, AnswerRow, Debugger, Question } from '../../../engine/debug/protocol/index.ts';
import { clamp, type Point, type Size } from '../../geometry.ts';
import { blank, fill, type Line, shade, span, widthOf, wrap } from '../../text/line.ts';
import { findMatch, type Match } from '../../text/search.ts';
import { grouped, placeBeside, withShortPaths } from '../../text/wording.ts';
import { Pane, type Subject } from '../pane.ts';
import { isPlotted, plotOf } from './plot.ts';
import { callLine, phraseOf } from './row-text.ts';

const PAGE = 100;
const MOST_KEPT = 2000;
const MOST_PLOTTED = 300;
/** The text of a row has at least this much, before the tick and the thread get any. */
const LEAST_TEXT = 36;
const CRAMPED = 60;
const MOST_WRAPPED = 4;
const HINT = 'A asks about what is under the cursor, and O where its value came from. : lists the other questions.';

export class AnswersPane extends Pane {
  private answer: Answer | undefined;
  /** The question that the run no longer has an answer to. */
  private outdated: Question | undefined;
  private known = new Map<number, AnswerRow>();
  /** Rows count from 1. Until the user moves, the cursor is on none. */
  private cursor = 0;
  private top = 1;
  private presented: number | undefined;
  private followed: number | undefined;
  private plotRows = 0;
  private drawnHeight = 0;
  /** The last row of an origin is its point, so it wraps on to so many more. */
  private extraRows = 0;

  /** From 0 to 1, while a question is being answered. */
  get progress(): number | undefined {
    return this.answer?.state === 'searching' && this.program.isBusy ? this.answer.progress : undefined;
  }

  /** Differs when the rows do. */
  get stamp(): string {
    return `${this.answer?.id} ${this.answer?.state}`;
  }

  get hasRows(): boolean {
    return this.total > 0;
  }

  async ask(question: Question): Promise<void> {
    const { program } = this;
    const answer = await program.inTurn(() => program.session.ask(question), phraseOf(question));
    if (answer) this.present(answer);
  }

  /** A new answer takes the focus. */
  present(answer: Answer): void {
    const isNew = answer.id !== this.presented;
    this.presented = answer.id;
    this.take(answer);
    if ((answer.rows[0]?.number ?? 1) > 1) this.top = answer.rows[0].number;
    if (isNew) this.host.focusOn('answers');
  }

  demand(): Size | undefined {
    if (!this.answer && !this.outdated) return undefined;
    return { width: 72, height: Math.max(1, this.total) + (this.hasPlot ? 2 : 0) + Number(this.wrapsLastRow) };
  }

  override subject(): Subject | undefined {
    const row = this.known.get(this.cursor);
    return row && { title: `row ${row.number}`, text: async () => row.text };
  }

  override caption(): string {
    const { answer, cursor, progress } = this;
    if (!answer) return '';
    const position = cursor > 0 ? `${grouped(cursor)} of ` : '';
    const summary = answer.summary.replace(/^\d+/, (count) => grouped(Number(count)));
    const done = progress === undefined ? '' : ` · ${Math.floor(progress * 100)}%`;
    return `${position}${summary}${done} · ${withShortPaths(phraseOf(answer.question), this.program.status)}`;
  }

  async move(rows: number): Promise<void> {
    if (this.total === 0)
      throw new Error(this.answer ? 'the answer has no rows' : 'there is no answer to move through');
    this.cursor = clamp(this.cursor + rows, 1, this.total);
    this.reveal();
    if (this.progress === undefined) await this.activate();
  }

  override scroll(rows: number): void {
    this.top = clamp(this.top + rows, 1, this.total + this.extraRows - this.room + 1);
  }

  override async activate(): Promise<void> {
    if (this.outdated) return this.ask(this.outdated);
    if (this.total === 0) return;
    this.cursor ||= this.top;
    const { cursor } = this;
    await this.program.travel((session) => session.pick(cursor));
  }

  override point({ y }: Point): void {
    if (y >= this.plotRows) this.cursor = Math.min(this.total, this.top + y - this.plotRows);
  }

  async click(point: Point, isDrag: boolean): Promise<void> {
    if (isDrag || point.y < this.plotRows || this.top + point.y - this.plotRows > this.total) return;
    this.point(point);
    await this.activate();
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const rows = this.stretchAround(this.cursor || 1, MOST_KEPT);
    const texts = rows.map(({ text }) => text);
    const found = findMatch(texts, query, this.cursor - (rows[0]?.number ?? 1), direction);
    const isPartial = rows.length < this.total;
    const within = isPartial ? ` in rows ${grouped(rows[0]?.number ?? 1)} to ${grouped(rows.at(-1)?.number ?? 1)}` : '';
    if (!found && isPartial) throw new Error(`not found${within}; a question with if searches all of the run`);
    if (found) this.cursor = rows[found.index].number;
    this.reveal();
    return found && { ...found, within };
  }

  protected override get errand(): string | undefined {
    const first = this.firstMissing;
    return first === undefined ? undefined : `${this.stamp} ${first} ${this.program.edition}`;
  }

  protected override async replay(session: Debugger): Promise<void> {
    const first = this.firstMissing;
    if (first) this.take(await session.rows(first - ((first - 1) % PAGE)));
  }

  protected override dependencies(): unknown[] {
    return [this.program.edition];
  }

  protected async load(): Promise<void> {
    const answer = await this.program.session.answer();
    if (answer) this.take(answer);
    else [this.answer, this.outdated] = [undefined, this.answer?.question ?? this.outdated];
    const { picked } = this;
    if (picked !== undefined && picked !== this.followed) {
      this.cursor = picked;
      this.reveal();
    }
    this.followed = picked;
  }

  protected draw(): Line[] {
    const { answer, outdated, total } = this;
    const { width, height } = this.size;
    if (outdated) return this.notice(`The run has changed. Enter asks again: ${phraseOf(outdated)}`);
    if (!answer) return this.notice(HINT);
    if (total === 0) return this.notice(answer.state === 'searching' ? 'Searching…' : `${answer.summary}.`);
    const plotted = this.hasPlot ? this.stretchAround(this.cursor || this.top, MOST_PLOTTED) : [];
    const plotHeight = height < 4 ? 0 : clamp(Math.max(height - total, height >> 2), 1, 4);
    const plot = plotted.length > 0 ? plotOf(plotted, this.cursor, { width, height: plotHeight }) : [];
    if (plot.length !== this.plotRows || this.drawnHeight !== height) {
      [this.plotRows, this.drawnHeight] = [plot.length, height];
      this.reveal();
    }
    const wholeRowOf = this.wrapsLastRow ? this.rowMaker([...this.known.values()]) : undefined;
    const extraRows = wholeRowOf ? wholeRowOf(total, MOST_WRAPPED).length - 1 : 0;
    if (extraRows !== this.extraRows) {
      this.extraRows = extraRows;
      this.reveal();
    }
    this.scroll(0);
    const numbers = Array.from({ length: Math.min(this.room, total - this.top + 1) }, (_, index) => this.top + index);
    const rowOf = wholeRowOf ?? this.rowMaker(numbers.flatMap((number) => this.known.get(number) ?? []));
    const rows = numbers.flatMap((number, index) =>
      rowOf(number, this.room - index).map((row) =>
        number === this.cursor && this.isFocused ? shade(fill(row, width), 'selected') : row,
      ),
    );
    return [...plot, ...rows];
  }

  private get wrapsLastRow(): boolean {
    return this.answer?.question.kind === 'origin' && this.answer.state !== 'searching';
  }

  private get total(): number {
    return this.answer?.total ?? 0;
  }

  /** The row that the program stands at. */
  private get picked(): number | undefined {
    const { message, tick } = this.program.status;
    const number = Number(/^row (\d+)$/.exec(message)?.[1]);
    // The program may stand at a row of an earlier answer.
    const isOurs = this.known.has(number) ? this.known.get(number)?.tick === tick : number <= this.total;
    return isOurs ? number : undefined;
  }

  private get room(): number {
    return Math.max(1, this.size.height - this.plotRows);
  }

  private get hasPlot(): boolean {
    return (this.answer?.rows.filter(isPlotted).length ?? 0) > 1;
  }

  private get firstMissing(): number | undefined {
    const last = Math.min(this.total, this.top + this.room - 1);
    for (let number = this.top; number <= last; number++) if (!this.known.has(number)) return number;
    return undefined;
  }

  private take(answer: Answer): void {
    if (answer.id !== this.answer?.id) {
      [this.known, this.cursor, this.top] = [new Map(), 0, 1];
    } else if (this.known.size > MOST_KEPT) {
      this.known = new Map([...this.known].filter(([number]) => Math.abs(number - this.top) < MOST_KEPT / 4));
    }
    for (const row of answer.rows) this.known.set(row.number, row);
    [this.answer, this.outdated] = [answer, undefined];
  }

  private reveal(): void {
    const end = this.cursor + (this.cursor === this.total ? Math.min(this.extraRows, this.room - 1) : 0);
    if (this.cursor > 0) this.top = clamp(this.top, end - this.room + 1, this.cursor);
  }

  /** The rows at hand on either side of one, as far as there is no gap. */
  private stretchAround(centre: number, reach: number): AnswerRow[] {
    let first = centre;
    while (first > centre - reach && this.known.has(first - 1)) first--;
    const rows: AnswerRow[] = [];
    for (let row = this.known.get(first); row && row.number < centre + reach; row = this.known.get(row.number + 1))
      rows.push(row);
    return rows;
  }

  /** Columns are as wide as the rows in view need. */
  private rowMaker(shown: readonly AnswerRow[]): (number: number, height: number) => Line[] {
    const { status } = this.program;
    const lexicon = this.program.lexicon();
    // Moving through rows of several files changes the one in Source, and the column should stay as it is.
    const { shownFile } = this;
    const isOneFile = shown.every(({ place }) => place === undefined || place.file === shownFile);
    const columns = [
      ({ place }: AnswerRow) => placeBeside(isOneFile ? shownFile : undefined, place, this.size.width < CRAMPED),
      ...([...this.known.values()].some(({ thread }) => thread !== 'main') ? [({ thread }: AnswerRow) => thread] : []),
      ({ tick }: AnswerRow) => `tick ${grouped(tick)}`,
    ].map((textOf) => ({ textOf, width: 2 + Math.max(0, ...shown.map((row) => textOf(row).length)) }));
    const numberWidth = grouped(Math.min(this.total, this.top + this.room)).length;
    const textRoom = () => columns.reduce((room, { width }) => room - width, this.size.width - numberWidth - 5);
    while (columns.length > 1 && textRoom() < LEAST_TEXT) columns.pop();
    return (number, height) => {
      const row = this.known.get(number);
      const head = [span(number === this.picked ? ' ▶' : '  ', 'warning'), span(grouped(number).padStart(numberWidth))];
      if (!row) return [[...head, span('  …', 'faint')]];
      const text = withShortPaths(row.text, status);
      const kind = this.answer?.question.kind;
      const isProse = kind === 'printed' || kind === 'errors';
      const facts = columns.map(({ textOf, width }) => span(textOf(row).padEnd(width), 'faint'));
      const line = isProse ? [span(text)] : callLine(text, lexicon, textRoom());
      const parts = this.wrapsLastRow && number === this.total ? wrap(line, textRoom()) : [line];
      // What has no room stays on the last line, which is then seen to be cut.
      const last = Math.min(parts.length, height, MOST_WRAPPED) - 1;
      const [first, ...more] = [...parts.slice(0, last), parts.slice(last).flat()];
      const start = [...head, blank(2), ...facts];
      return [[...start, ...first], ...more.map((each) => [blank(widthOf(start)), ...each])];
    };
  }
}
