// The leaves of the component tree, which put lines at fixed places on the canvas.

import { createContext, useContext, useId, useLayoutEffect, useMemo } from 'react';
import type { Point, Rect } from '../geometry.ts';
import type { Canvas } from '../terminal/canvas.ts';
import { fill, type Line } from '../text/line.ts';
import { encode, type Theme } from '../text/theme.ts';

export interface Placed extends Point {
  readonly spans: Line;
}

export const Easel = createContext<{ canvas: Canvas; theme: Theme } | undefined>(undefined);

export function useEasel(): { canvas: Canvas; theme: Theme } {
  const easel = useContext(Easel);
  if (!easel) throw new Error('a surface needs an Easel above it');
  return easel;
}

/** Printable lines, each at its own place. Greater depths cover lesser ones. */
export function Scatter({ lines, depth = 0 }: { lines: readonly Placed[]; depth?: number }) {
  const { canvas, theme } = useEasel();
  const id = useId();
  const pieces = useMemo(
    () => lines.map(({ x, y, spans }) => ({ x, y, output: encode(spans, theme, x) })),
    [lines, theme],
  );
  useLayoutEffect(() => canvas.place(id, depth, pieces), [canvas, id, depth, pieces]);
  useLayoutEffect(() => () => canvas.remove(id), [canvas, id]);
  return null;
}

/** Fills a rectangle with rows, cut or padded to fit. */
export function Rows({ rect, rows, depth }: { rect: Rect; rows: readonly Line[]; depth?: number }) {
  const lines = Array.from({ length: rect.height }, (_, index) => ({
    x: rect.x,
    y: rect.y + index,
    spans: fill(rows[index] ?? [], rect.width),
  }));
  return <Scatter lines={lines} depth={depth} />;
}

/** Shows the terminal's cursor for as long as it is mounted. */
export function Caret({ x, y }: Point) {
  const { canvas } = useEasel();
  useLayoutEffect(() => {
    canvas.placeCaret({ x, y });
    return () => canvas.placeCaret(undefined);
  }, [canvas, x, y]);
  return null;
}
