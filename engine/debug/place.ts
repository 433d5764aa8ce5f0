import type { Span } from '../source/source.ts';
import type { Place } from './protocol/index.ts';

export function placeOf({ source, start, end }: Span): Place {
  const { line, column } = source.positionAt(start);
  const last = source.positionAt(end);
  return { file: source.name, line, column, endLine: last.line, endColumn: last.column };
}
