// The Timeline pane: history from left to right, a lane for each thread, and a row of marks for stops, output and
// errors. In a small window it is one row until it has the focus. Moving along it moves the program's present.

import type { Mark, TimelineView } from '../../engine/debug/protocol/index.ts';
import { clamp, type Point, type Size } from '../geometry.ts';
import { fill, isOneCellEach, type Line, type Span, span } from '../text/line.ts';
import { findMatch, type Match } from '../text/search.ts';
import { Pane } from './pane.ts';

type Lane = TimelineView['lanes'][number];

const LABEL_WIDTH = 12;
const MARKS = { output: span('▸', 'good'), stop: span('◆', 'warning'), error: span('×', 'bad') } as const;
const ROW = span('▴', 'accent');
const BOOKMARK = span('▼', 'keyword');
const PRESENT = span('●', 'strong');

export class TimelinePane extends Pane {
  private view: TimelineView = { lanes: [], marks: [], column: 0, lastTick: 0 };
  /** How many rows of the answer lie in each column. */
  private answered: readonly number[] = [];
  private bookmarks: readonly Mark[] = [];
  private top = 0;
  /** Where a drag has got to, while the program is still on its way to an earlier point of it. */
  private wanted: number | undefined;

  demand(): Size | undefined {
    return this.host.remembered.hasProgram
      ? { width: 0, height: Math.max(1, this.lanes) + 1 + this.noted.length }
      : undefined;
  }

  override caption(): string {
    const { answered, bookmarks } = this;
    const latest = this.noted[this.latestNoted];
    if (latest && this.noteRows === 0) return `▼ ${latest.note}`;
    return `◆ stop  ▸ output  × error${answered.length > 0 ? '  ▴ answer' : ''}${bookmarks.length > 0 ? '  ▼ mark' : ''}`;
  }

  async move(rows: number): Promise<void> {
    if (Number.isFinite(rows)) this.top = clamp(this.top + rows, 0, this.lanes - this.size.height + 1);
    else await this.travel(rows < 0 ? 'start' : 'end');
  }

  override sideways(direction: 1 | -1): Promise<void> {
    const { tick, lastTick } = this.program.status;
    const target = tick + direction * Math.max(1, Math.ceil(lastTick / this.columns));
    return this.travel(target < 0 ? 'start' : target > lastTick ? 'end' : target);
  }

  async click({ x }: Point): Promise<void> {
    const isOnItsWay = this.wanted !== undefined;
    this.wanted = x - LABEL_WIDTH;
    if (isOnItsWay) return;
    try {
      for (let column: number | undefined; column !== this.wanted; ) {
        column = this.wanted;
        const tick = Math.ceil((column * this.view.lastTick) / this.columns);
        await this.travel(column <= 0 ? 'start' : column >= this.columns - 1 ? 'end' : tick);
      }
    } finally {
      this.wanted = undefined;
    }
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const found = findMatch(
      this.view.lanes.map(({ name }) => name),
      query,
      this.top,
      direction,
    );
    this.top = found?.index ?? this.top;
    return found;
  }

  protected override dependencies(): unknown[] {
    return [...super.dependencies(), this.size.height, this.host.answerStamp];
  }

  protected async load(): Promise<void> {
    const { session } = this.program;
    const { columns } = this;
    const [view, answered, bookmarks] = await Promise.all([
      session.timeline(columns),
      session.rowsByColumn(columns),
      session.marks(),
    ]);
    [this.answered, this.bookmarks] = [answered, bookmarks];
    // In a short run a tick is many columns wide, and the ends of history should still look like ends.
    const { reason, tick, lastTick } = this.program.status;
    const isAtStart = reason === 'entry' || reason === 'history-start';
    // Before a thread is made, the program has no name for it yet.
    const lanes = view.lanes.map((lane) => {
      const known = this.view.lanes.find(({ thread }) => thread === lane.thread);
      return known && lane.name === `thread ${lane.thread}` ? { ...lane, name: known.name } : lane;
    });
    this.view = { ...view, lanes, column: isAtStart ? 0 : tick >= lastTick ? this.columns - 1 : view.column };
    const lane = this.view.lanes.findIndex(({ thread }) => thread === this.program.status.thread.id);
    if (lane >= 0 && this.size.height > 1 && !this.program.isRunning)
      this.top = clamp(this.top, lane - this.size.height + 2, lane);
    this.top = clamp(this.top, 0, this.lanes - this.size.height + 1);
  }

  protected draw(): Line[] {
    const { lanes, column } = this.view;
    const { thread } = this.program.status;
    const marks = this.marks();
    if (this.size.height === 1) {
      const lane = lanes.find((each) => each.thread === thread.id);
      const track = this.cells((x) => (x === column ? PRESENT : (marks.get(x) ?? this.stretch(lane, x))));
      return [[...fill([span(' 0 Timeline', 'faint')], LABEL_WIDTH), ...track]];
    }
    const rows = lanes.slice(this.top, this.top + this.size.height - 1 - this.noteRows).map((lane) => {
      const isCurrent = lane.thread === thread.id;
      const present = isCurrent ? PRESENT : span('│', 'faint');
      return [
        ...fill([span(` ${lane.name}`, isCurrent ? 'accent' : 'plain')], LABEL_WIDTH - 1),
        span(' '),
        ...this.cells((x) => (x === column ? present : this.stretch(lane, x))),
      ];
    });
    const hidden = lanes.length - rows.length;
    const label = fill([span(hidden > 0 ? ` +${hidden} more` : '', 'faint')], LABEL_WIDTH);
    return [...rows, [...label, ...this.cells((x) => marks.get(x) ?? span(' '))], ...this.notes()];
  }

  private get noted(): Mark[] {
    return this.bookmarks.filter(({ note }) => note !== '');
  }

  /** The last one up to the present. */
  private get latestNoted(): number {
    return this.noted.findLastIndex(({ tick }) => tick <= this.program.status.tick);
  }

  /** Notes get the rows that the lanes leave. */
  private get noteRows(): number {
    return clamp(this.size.height - 1 - this.lanes, 0, this.noted.length);
  }

  private notes(): Line[] {
    const { noted, noteRows, latestNoted } = this;
    const first = clamp(latestNoted - (noteRows >> 1), 0, noted.length - noteRows);
    return noted
      .slice(first, first + noteRows)
      .map(({ name, note }, index) => [
        ...fill([span(` ${name}`, BOOKMARK.tone)], LABEL_WIDTH - 1),
        span(` ${note}`, first + index === latestNoted ? 'accent' : 'plain'),
      ]);
  }

  private get lanes(): number {
    return this.view.lanes.length;
  }

  private get columns(): number {
    return Math.max(1, this.size.width - LABEL_WIDTH - 1);
  }

  private travel(target: number | 'start' | 'end'): Promise<void> {
    return this.program.travel((session) => session.goTo(target));
  }

  /** Later ones cover earlier ones. A bookmark has its name beside it where there is a row to spare. */
  private marks(): Map<number, Span> {
    const { view, columns } = this;
    const marks = new Map<number, Span>();
    const put = (kind: keyof typeof MARKS) => {
      for (const mark of view.marks) if (mark.kind === kind) marks.set(mark.column, MARKS[kind]);
    };
    put('output');
    put('stop');
    for (const [column, count] of this.answered.entries()) if (count > 0) marks.set(column, ROW);
    put('error');
    for (const { name, tick } of this.bookmarks) {
      const column = Math.min(columns - 1, Math.ceil((tick * columns) / (view.lastTick + 1)));
      const letters = this.size.height > 1 && isOneCellEach(name) ? [...name] : [];
      const start = column + letters.length < columns ? column + 1 : column - letters.length;
      if (letters.every((_, index) => !marks.has(start + index)))
        for (const [index, letter] of letters.entries()) marks.set(start + index, span(letter, BOOKMARK.tone));
      marks.set(column, BOOKMARK);
    }
    return marks;
  }

  private stretch(lane: Lane | undefined, x: number): Span {
    return lane?.busy[x] ? span('━', x < this.view.column ? 'call' : 'faint') : span('·', 'faint');
  }

  private cells(cellAt: (x: number) => Span): Line {
    const line: Span[] = [];
    for (let x = 0; x < this.columns; x++) {
      const { text, tone } = cellAt(x);
      line.push(span(line.at(-1)?.tone === tone ? line.pop()?.text + text : text, tone));
    }
    return line;
  }
}
