import { type Span, TemplateSpan } from '../source/source.ts';
import type { Place } from './protocol/index.ts';

export function placeOf(span: Span): Place {
  const { source, start, end } = span;
  const { line, column } = source.positionAt(start);
  const last = source.positionAt(end);
  const place = { file: source.name, line, column, endLine: last.line, endColumn: last.column };
  return span instanceof TemplateSpan ? { ...place, usedAt: placeOf(span.use) } : place;
}
