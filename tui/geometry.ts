// Positions and sizes in terminal cells, counted from 0 at the top left.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Point, Size {}

/** `low` wins if the range is empty. */
export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

export const contains = (rect: Rect, { x, y }: Point): boolean =>
  x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;

/** The first index after `from`, going round in the given direction, that passes the test. */
export function findAround(
  count: number,
  from: number,
  direction: 1 | -1,
  test: (index: number) => boolean,
): number | undefined {
  for (let step = 1; step <= count; step++) {
    const index = (((from + step * direction) % count) + count) % count;
    if (test(index)) return index;
  }
  return undefined;
}
