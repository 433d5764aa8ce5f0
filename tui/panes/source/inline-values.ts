// Chooses the values to show at the ends of the lines just run. Each variable goes on the nearest line that names it,
// looking up from the current one through the enclosing blocks and past nested ones, as told by indentation.

import type { ScopeView } from '../../../engine/debug/protocol/index.ts';
import type { ColouredText } from '../../text/syntax.ts';

const MOST_ROWS = 30;
const LONGEST_VALUE = 30;
/** Procedures, and values that print as no more than their kind. */
const OPAQUE = /^(function\b|constructor\b|generator\b|fn\b|#?<)/;
const OPENS_FUNCTION = /\b(function|fn|lambda|constructor|generator)\b|^\s*\(define\s+\(/;

/** The text for each row, counted from 0. */
export function inlineValues(text: ColouredText, current: number, scopes: readonly ScopeView[]): Map<number, string> {
  const unplaced = new Map<string, string>();
  for (const { name, text: value } of scopes.toReversed().flatMap(({ variables }) => variables)) {
    unplaced.set(name, value);
  }
  const values = new Map<number, string>();
  let depth = Infinity;
  for (let row = Math.min(current, text.lines.length - 1); row >= Math.max(0, current - MOST_ROWS); row--) {
    const indentation = text.lines[row].search(/\S/);
    if (indentation < 0 || indentation > depth) continue;
    const isHeader = row < current && indentation < depth;
    const opensFunction = OPENS_FUNCTION.test(text.lines[row]);
    depth = indentation;
    // The names in a function that is only being defined are not the ones in scope.
    if (opensFunction && !isHeader && row < current) continue;
    const shown = [];
    for (const { name } of text.names(row)) {
      const value = unplaced.get(name);
      unplaced.delete(name);
      if (value === undefined || OPAQUE.test(value)) continue;
      shown.push(`${name} = ${value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE - 1)}…` : value}`);
    }
    if (shown.length > 0) values.set(row, shown.join(', '));
    if (opensFunction && isHeader) break;
  }
  return values;
}
