// A sheet of box-drawing lines that join where they meet, for the borders of panes and the edges of a graph.

import { type Span, span, type Tone } from './line.ts';

const UP = 1;
const DOWN = 2;
const LEFT = 4;
const RIGHT = 8;
/** Indexed by the sum of a cell's arms. */
const GLYPHS = ' │││─┘┐┤─└┌├─┴┬┼';

export interface Run {
  readonly x: number;
  readonly y: number;
  readonly spans: Span[];
}

export class Strokes {
  private readonly rows: { arms: number; tone: Tone }[][] = [];

  horizontal(y: number, from: number, to: number, tone: Tone): void {
    for (let x = from; x <= to; x++) this.add(x, y, (x > from ? LEFT : 0) | (x < to ? RIGHT : 0), tone);
  }

  /** With `bridges`, it passes over the horizontal lines on its way without joining them. */
  vertical(x: number, from: number, to: number, tone: Tone, bridges = false): void {
    for (let y = from; y <= to; y++) {
      const cell = this.rows[y]?.[x];
      if (bridges && y > from && y < to && cell?.arms === (LEFT | RIGHT)) this.rows[y][x] = { arms: 0, tone };
      this.add(x, y, (y > from ? UP : 0) | (y < to ? DOWN : 0), tone);
    }
  }

  at(x: number, y: number): Span | undefined {
    const cell = this.rows[y]?.[x];
    return cell && span(GLYPHS[cell.arms], cell.tone);
  }

  /** The unbroken stretches of each row. */
  runs(): Run[] {
    const runs: Run[] = [];
    this.rows.forEach((row, y) => {
      row.forEach(({ arms, tone }, x) => {
        if (!row[x - 1]) runs.push({ x, y, spans: [] });
        const { spans } = runs[runs.length - 1];
        const text = spans.at(-1)?.tone === tone ? spans.pop()?.text : '';
        spans.push(span(text + GLYPHS[arms], tone));
      });
    });
    return runs;
  }

  private add(x: number, y: number, arms: number, tone: Tone): void {
    this.rows[y] ??= [];
    const cell = this.rows[y][x];
    this.rows[y][x] = { arms: arms | (cell?.arms ?? 0), tone: cell && tone === 'faint' ? cell.tone : tone };
  }
}
