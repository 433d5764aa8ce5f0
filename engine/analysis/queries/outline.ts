// The definitions of a file, nested as they are written, and what stands at a place.

import { type Form, ListForm } from '../../compiler/form.ts';
import { Global, Macro } from '../../compiler/scope.ts';
import { Span } from '../../source/source.ts';
import { tokensOf } from '../../source/tokens.ts';
import type { File } from '../surveyor.ts';
import type { Names, Occurrence } from './names.ts';

export interface Heading {
  readonly kind: 'function' | 'method' | 'variable' | 'macro' | 'type';
  readonly name: Span;
  readonly whole: Span;
  readonly children: Heading[];
}

/** Everything at top level, and the functions and methods inside that. */
export function outlineOf(names: Names, file: File): Heading[] {
  const procedures = new Map<number, Span>();
  for (const { span, isBlock } of names.analysis.surveyor.flow.lambdas) {
    if (!isBlock && names.analysis.fileOf(span) === file) procedures.set(span.start, span);
  }
  const outline: Heading[] = [];
  const around: Heading[] = [];
  for (const occurrence of names.in(file)) {
    const heading = occurrence.role === 'definition' ? headingOf(names, occurrence, procedures) : undefined;
    if (heading === undefined) continue;
    while (around.length > 0 && !around[around.length - 1].whole.contains(heading.whole)) around.pop();
    (around.at(-1)?.children ?? outline).push(heading);
    if (heading.whole !== heading.name) around.push(heading);
  }
  return outline;
}

function headingOf(
  names: Names,
  { span: name, entity, whole: written }: Occurrence,
  procedures: Map<number, Span>,
): Heading | undefined {
  const { source, start, end } = name;
  const value = procedures.get(end + (/^`?\s*[:=]\s*/.exec(source.text.slice(end, end + 80))?.[0].length ?? Infinity));
  const whole = written?.contains(name) ? written : value ? new Span(source, start, value.end) : name;
  const heading = (kind: Heading['kind']): Heading => ({ kind, name, whole, children: [] });
  const kind = names.kindOf(entity);
  if (kind === 'symbol')
    return value ? heading('method') : source.text.endsWith('define ', start) ? heading('type') : undefined;
  if (kind === 'function' || kind === 'macro') return heading(kind);
  return entity.meanings.some((each) => each instanceof Global || each instanceof Macro)
    ? heading('variable')
    : undefined;
}

/** The innermost list that the user wrote around an offset; with `statement`, the innermost statement. */
export function formAt({ forms }: File, offset: number, wanted: 'statement' | 'expression'): Form | undefined {
  let found: Form | undefined;
  const pending = forms.filter(({ span }) => span.start <= offset && offset < span.end);
  const [top] = pending;
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    if (!(form instanceof ListForm)) continue;
    const { start, end } = form.span;
    const fits =
      start <= offset && offset < end && (wanted === 'statement' ? form.role === wanted : form.role !== 'hidden');
    if (fits && (found === undefined || end - start < found.span.end - found.span.start)) found = form;
    for (const item of form.items) pending.push(item);
  }
  return found ?? top;
}

/** The comment on the lines just above a definition, without its marks. */
export function commentAbove(names: Names, definition: Span): string {
  const { source } = definition;
  const { lexicon } = names.analysis.surveyor.machine.language(source.language).notation;
  const lines: string[] = [];
  for (let line = definition.line - 1; line > 0; line--) {
    const [first, ...others] = tokensOf(source.lineText(line), lexicon);
    if (first?.kind !== 'comment' || others.length > 0) break;
    lines.unshift(first.text.replace(/^[/;*#|]+ ?|\s*(?:\*\/|\|#)$/g, ''));
  }
  return lines.join('\n');
}
