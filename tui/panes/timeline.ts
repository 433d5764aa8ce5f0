// The Timeline pane: history from left to right, a lane for each thread, and a row of marks for stops, output and
// errors. In a small window it is one row until it has the focus. Moving along it moves the program's present.

import type { TimelineView } from '../../engine/debug/protocol/index.ts';
import { clamp, type Point, type Size } from '../geometry.ts';
import { fill, type Line, type Span, span } from '../text/line.ts';
import { findMatch, type Match } from '../text/search.ts';
import { Pane } from './pane.ts';

type Lane = TimelineView['lanes'][number];

const LABEL_WIDTH = 12;
/** In rising order of importance. */
const MARKS = { output: span('▸', 'good'), stop: span('◆', 'warning'), error: span('×', 'bad') } as const;
const PRESENT = span('●', 'strong');

export class TimelinePane extends Pane {
  private view: TimelineView = { lanes: [], marks: [], column: 0, lastTick: 0 };
  private top = 0;
  /** Where a drag has got to, while the program is still on its way to an earlier point of it. */
  private wanted: number | undefined;

  demand(): Size | undefined {
    return this.host.remembered.hasProgram ? { width: 0, height: Math.max(1, this.lanes) + 1 } : undefined;
  }

  override caption(): string {
    return '◆ stop  ▸ output  × error';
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

  protected async load(): Promise<void> {
    const view = await this.program.session.timeline(this.columns);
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
    if (lane >= 0) this.top = clamp(clamp(this.top, lane - this.size.height + 2, lane), 0, this.lanes - 1);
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
    const rows = lanes.slice(this.top, this.top + this.size.height - 1).map((lane) => {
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
    return [...rows, [...label, ...this.cells((x) => marks.get(x) ?? span(' '))]];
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

  private marks(): Map<number, Span> {
    return new Map(
      Object.entries(MARKS).flatMap(([kind, glyph]) =>
        this.view.marks.filter((mark) => mark.kind === kind).map(({ column }) => [column, glyph] as const),
      ),
    );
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
