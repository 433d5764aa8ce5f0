// Puts Ink's frame and the rows that are painted by hand together, into whole rows for the terminal.

import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { SOLID_SPACE } from '../components/surface.tsx';
import type { Point, Rect } from '../geometry.ts';
import { cellsIn, fill, type Line } from '../text/line.ts';
import { encode, type Theme } from '../text/theme.ts';

/** Terminal output for part of one row. */
export interface Piece extends Point {
  readonly output: string;
}

/** Fills a rectangle with rows, cut or padded to fit. */
export function piecesIn({ x, y, width, height }: Rect, rows: readonly Line[], theme: Theme): Piece[] {
  return Array.from({ length: height }, (_, index) => ({
    x,
    y: y + index,
    output: encode(fill(rows[index] ?? [], width), theme, x),
  }));
}

function piecesOfRow(row: string, y: number): Piece[] {
  let x = 0;
  return row.split(/( +)/).flatMap((part) => {
    const output = part.replaceAll(SOLID_SPACE, ' ');
    const piece = { x, y, output };
    x += cellsIn(stripVTControlCharacters(output));
    return part === '' || part[0] === ' ' ? [] : piece;
  });
}

export class Canvas {
  private inked: readonly Piece[] = [];

  /** The stream to give Ink. In its debug mode, each write is a whole frame. */
  inkStream(columns: () => number): NodeJS.WriteStream {
    const stream = new Writable({
      decodeStrings: false,
      write: (frame: string, _encoding, done) => {
        this.inked = frame.split('\n').flatMap(piecesOfRow);
        done();
      },
    });
    return Object.defineProperty(stream, 'columns', { get: columns }) as NodeJS.WriteStream;
  }

  /** Later pieces cover earlier ones, and Ink's cover all. */
  compose(height: number, painted: readonly Piece[]): string[] {
    const rows = new Array<string>(height).fill('');
    for (const { x, y, output } of [...painted, ...this.inked]) if (y < height) rows[y] += `\x1b[${x + 1}G${output}`;
    return rows;
  }
}
