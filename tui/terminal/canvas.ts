// Gathers what the components draw into whole rows for the terminal. Panes hand over finished strings, because Ink's
// cell-by-cell compositor alone would take most of a frame's time. What Ink lays out itself, a dialog, goes on top.

import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import type { Point } from '../geometry.ts';
import { cellsIn } from '../text/line.ts';
import type { Terminal } from './terminal.ts';

/** Terminal output for part of one row. */
export interface Piece extends Point {
  readonly output: string;
}

export class Canvas {
  private readonly layers = new Map<string, { depth: number; pieces: readonly Piece[] }>();
  private dialog: readonly string[] = [];
  private caret: Point | undefined;
  private isDue = false;

  constructor(private readonly terminal: Terminal) {}

  /** The stream to give Ink. In its debug mode, each write is a whole frame. */
  inkStream(): NodeJS.WriteStream {
    const stream = new Writable({
      decodeStrings: false,
      write: (frame: string, _encoding, done) => {
        this.dialog = frame === '' ? [] : frame.split('\n');
        this.paintSoon();
        done();
      },
    });
    return Object.defineProperty(stream, 'columns', { get: () => this.terminal.size.width }) as NodeJS.WriteStream;
  }

  /** A layer of greater depth covers the others. */
  place(id: string, depth: number, pieces: readonly Piece[]): void {
    this.layers.set(id, { depth, pieces });
    this.paintSoon();
  }

  remove(id: string): void {
    this.layers.delete(id);
    this.paintSoon();
  }

  placeCaret(caret: Point | undefined): void {
    this.caret = caret;
    this.paintSoon();
  }

  private paintSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      this.terminal.paint(this.compose(), this.caret);
    });
  }

  private compose(): string[] {
    const { height } = this.terminal.size;
    const rows = new Array<string>(height).fill('');
    const layers = [...this.layers.values()].sort((a, b) => a.depth - b.depth).map(({ pieces }) => pieces);
    for (const pieces of [...layers, this.centredDialog()]) {
      for (const { x, y, output } of pieces) if (y < height) rows[y] += `\x1b[${x + 1}G${output}`;
    }
    return rows;
  }

  private centredDialog(): Piece[] {
    const { width, height } = this.terminal.size;
    const widest = Math.max(...this.dialog.map((row) => cellsIn(stripVTControlCharacters(row))));
    const x = Math.max(0, (width - widest) >> 1);
    const top = Math.max(0, (height - this.dialog.length) >> 1);
    return this.dialog.map((output, index) => ({ x, y: top + index, output }));
  }
}
