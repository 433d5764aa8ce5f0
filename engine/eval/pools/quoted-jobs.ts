// A job's text that the program spells out over several lines. It is debugged where it stands in the file.

import { type Form, Literal } from '../../compiler/form.ts';
import { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { Str } from '../../values/str.ts';
import { parseEval } from '../parse.ts';

/** Where the text stands between quotes: within the span, or else just once in that file. */
export function findQuoted(text: string, { source, start, end }: Span): Span | undefined {
  if (!text.includes('\n') || source.language !== 'eval') return undefined;
  const quoted = `"${text}"`;
  const near = source.text.slice(start, end).indexOf(quoted);
  const at = near < 0 ? source.text.indexOf(quoted) : start + near;
  const isClear = near >= 0 || (at >= 0 && at === source.text.lastIndexOf(quoted));
  return isClear ? new Span(source, at + 1, at + 1 + text.length) : undefined;
}

/** Throws `SourceError`. */
export function parseQuoted({ source, start, end }: Span): Form[] {
  return parseEval(source, { range: [start, end] }).forms;
}

/** The forms of a string that could be submitted. */
export function quotedCode(form: Form): Form[] {
  const text =
    form instanceof Literal && form.value instanceof Str ? findQuoted(form.value.text, form.span) : undefined;
  try {
    return text?.source.text.includes('submit') ? parseQuoted(text) : [];
  } catch (error) {
    if (error instanceof SourceError) return [];
    throw error;
  }
}
