// The line on which a breakpoint really stops, for the one that was asked for.

import { type Code, Op } from '../../compiler/code.ts';
import { type Form, headOf, ListForm } from '../../compiler/form.ts';
import type { Source, Span } from '../../source/source.ts';
import { allForms, type Sources } from '../sources.ts';
import { canStopAt, sitesOf } from '../stops/sites.ts';

/** Something that a breakpoint can stop before. */
interface Mark {
  readonly span: Span;
  readonly isStatement: boolean;
  /** Its function, or its top-level form. */
  readonly home: Span;
}

const lastLine = ({ source, start, end }: Span): number => source.lineAt(Math.max(start, end - 1));
const holdsLine = (span: Span, line: number): boolean => span.line <= line && line <= lastLine(span);
const isWithin = (inner: Span, outer: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const smallest = (spans: Span[]): Span | undefined => spans.sort((a, b) => a.end - a.start - (b.end - b.start))[0];

/** Undefined if nothing runs on the line or after it. A breakpoint never leaves its function. */
export function lineToStopAt(sources: Sources, source: Source, line: number): number | undefined {
  const forms = sources.runnableFormsOf(source);
  const outer = forms.filter(({ span }) => holdsLine(span, line));
  const holders = forms.filter(({ span }) => outer.some((form) => isWithin(span, form.span)));
  const near = holders.length === 0 ? undefined : lineAmong(marksOf(sources, source, holders), source, line);
  if (near !== undefined) return near;
  for (const form of forms) {
    const marks = lastLine(form.span) > line ? marksOf(sources, source, [form]).marks : [];
    const next = marks.find(({ span }) => span.line > line);
    if (next !== undefined) return next.span.line;
  }
  return undefined;
}

/** Whether a statement or a call starts at this column. */
export function stopsAtColumn(sources: Sources, source: Source, line: number, column: number): boolean {
  const holders = sources.runnableFormsOf(source).filter(({ span }) => holdsLine(span, line));
  return codeOf(sources, source, holders).some((code) => sitesOf(code, { file: source.name, line, column }).length > 0);
}

/** The statements and calls that start on these lines, in order; of those that start together, the outermost. */
export function stopsBetween(sources: Sources, source: Source, first: number, last: number): Span[] {
  const holders = sources.runnableFormsOf(source).filter(({ span }) => span.line <= last && first <= lastLine(span));
  const spans = codeOf(sources, source, holders)
    .flatMap(({ instructions }) =>
      instructions.filter(({ op, visible }) => visible || op === Op.Statement || op === Op.Line),
    )
    .map(({ span }) => span)
    .filter((span) => span.source.name === source.name && first <= span.line && span.line <= last)
    .sort((a, b) => a.start - b.start || b.end - a.end);
  return spans.filter(({ start }, at) => start !== spans[at - 1]?.start);
}

function lineAmong({ marks, functions }: ReturnType<typeof marksOf>, source: Source, line: number): number | undefined {
  if (marks.some(({ span }) => span.line === line)) return line;
  const home = smallest(functions.filter((span) => holdsLine(span, line)));
  // A declaration covers the same text as its function, but runs outside it.
  const inside = marks.filter(({ span }) => home === undefined || (isWithin(span, home) && !isWithin(home, span)));
  const own = inside.filter((mark) => !functions.includes(mark.home) || (home && isWithin(home, mark.home)));
  const holder = smallest(own.map(({ span }) => span).filter((span) => holdsLine(span, line)));
  const next = own.find(({ span }) => span.line > line)?.span;
  const endsBlock = /^\s*(\};?)?\s*$/.test(source.lineText(line));
  if (next !== undefined && (holder === undefined || endsBlock || isWithin(next, holder))) return next.line;
  if (holder !== undefined) return holder.line;
  return home && (own.findLast(({ isStatement }) => isStatement) ?? own.at(-1) ?? inside[0])?.span.line;
}

/** A macro's template becomes code wherever the macro is used. */
function codeOf(sources: Sources, source: Source, forms: readonly Form[]): Code[] {
  return sources.previewOf(source).codeOf(forms.some(definesMacro) ? sources.runnableFormsOf(source) : forms);
}

const definesMacro = (form: Form): boolean => headOf(form) === 'define-syntax';

/** In source order. */
function marksOf(sources: Sources, source: Source, forms: readonly Form[]): { marks: Mark[]; functions: Span[] } {
  const isHere = (span: Span): boolean =>
    span.source.name === source.name && forms.some((form) => isWithin(span, form.span));
  const codes = codeOf(sources, source, forms);
  const marks = codes.flatMap((code) =>
    code.instructions
      .filter((instruction) => canStopAt(code, instruction) && isHere(instruction.span))
      .map(({ op, span }) => ({ span, isStatement: op === Op.Statement, home: code.home })),
  );
  for (const form of forms) {
    const isKnown = definesMacro(form)
      ? marks.some(({ span }) => span.start > form.span.start && isWithin(span, form.span))
      : sources.previewOf(source).codeOf([form]).length > 0;
    if (headOf(form) === 'import') marks.push({ span: form.span, isStatement: true, home: form.span });
    else if (!isKnown) for (const mark of writtenMarks(form)) marks.push(mark);
  }
  const functions = codes.filter(({ kind, span }) => kind === 'function' && isHere(span)).map(({ span }) => span);
  return { marks: marks.sort((a, b) => a.span.start - b.span.start), functions };
}

/** For a form that only the running program can expand, and a macro that only other files use. */
function writtenMarks(whole: Form): Mark[] {
  const isCode = (form: Form): boolean =>
    form.role === 'statement' || (form.role !== 'hidden' && form instanceof ListForm && headOf(form) !== 'lambda');
  return [...allForms([whole])].filter(isCode).map(({ span }) => ({ span, isStatement: true, home: whole.span }));
}
