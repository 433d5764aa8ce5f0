// Finds the rows of a growing table that hold an integer, a symbol or a string in one column. The index is only a cache:
// it is built when first asked for, and again once time travel has changed its table.

import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';

export type Key = number | string | Sym;

/** Two values with keys are equal just when their keys are the same, and neither equals a value that has none. */
export function keyOf(value: Value | undefined): Key | undefined {
  if (value instanceof Str) return value.text;
  return typeof value === 'number' || value instanceof Sym ? value : undefined;
}

class Column {
  readonly rows = new Map<Key | undefined, number[]>();
  count = 0;
  last: object | undefined;
}

const NO_ROWS: readonly number[] = [];
const indexes = new WeakMap<readonly object[], Column[]>();

/** Row numbers in rising order. The key `undefined` gives the rows whose value has no key. */
export function rowsWith<Row extends object>(
  table: readonly Row[],
  position: number,
  valueIn: (row: Row, position: number) => Value | undefined,
  key: Key | undefined,
): readonly number[] {
  if (!indexes.has(table)) indexes.set(table, []);
  const columns = indexes.get(table) as Column[];
  let column = columns[position];
  if (column === undefined || (column.count > 0 && table[column.count - 1] !== column.last)) {
    column = columns[position] = new Column();
  }
  for (; column.count < table.length; column.count++) {
    column.last = table[column.count];
    const own = keyOf(valueIn(table[column.count], position));
    if (column.rows.get(own)?.push(column.count) === undefined) column.rows.set(own, [column.count]);
  }
  return column.rows.get(key) ?? NO_ROWS;
}

/** The least of the rows that is at least `from`; Infinity if there is none. */
export function firstFrom(rows: readonly number[], from: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < from) low = middle + 1;
    else high = middle;
  }
  return rows[low] ?? Infinity;
}
