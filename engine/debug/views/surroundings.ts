// The s-expressions around a place. For a pane, it chooses how much of them to show, so that the nesting stays readable.

import { type Form, Identifier, ListForm, TitledForm } from '../../compiler/form.ts';
import type { Language } from '../../machine/language.ts';
import type { Span } from '../../source/source.ts';
import type { SexpOptions, SexpView } from '../protocol/index.ts';
import { isAtom, Printer } from './sexp.ts';

const USUAL_CONTEXT = 3;
/** Enclosing forms that are tried as the root, at most. */
const MOST_ROOTS = 40;
const AMPLE_ROOM = 36;

interface Options extends SexpOptions {
  expand?(form: Form): Form[];
  readonly shorthand?: Language['shorthand'];
}

const foldings = new WeakMap<Form, Form>();

function fold(form: Form, shorthand: NonNullable<Options['shorthand']>): Form {
  if (!(form instanceof ListForm)) return form;
  const items = form.items.map((item) => fold(item, shorthand));
  const list = new ListForm(items, form.span, form.role, form.tail);
  return (
    shorthand(list) ?? (form instanceof TitledForm ? new TitledForm(list, form.span, form.role, form.title) : list)
  );
}

function prepare(forms: readonly Form[], { expand, shorthand, height, unfolded }: Options): readonly Form[] {
  if (expand !== undefined) return forms.flatMap(expand);
  if (shorthand === undefined || height === undefined || unfolded) return forms;
  return forms.map((form) => {
    const folded = foldings.get(form) ?? fold(form, shorthand);
    foldings.set(form, folded);
    return folded;
  });
}

function print(roots: readonly Form[], path: readonly Form[], { width, height, unfolded }: Options): Printer {
  const narrow = height === undefined ? undefined : { elides: !unfolded, kept: new Set(path) };
  const printer = new Printer({ width, narrow }, path.at(-1));
  for (const root of roots) printer.topLevel(root);
  return printer;
}

export function entriesView(forms: readonly Form[], options: Options): SexpView {
  const shown = prepare(forms, options);
  const { lines, lit } = print(shown, shown.slice(-1), options);
  return { lines, lit };
}

export function sexpView(forms: readonly Form[], span: Span, options: Options): SexpView {
  const { context = USUAL_CONTEXT, width, height } = options;
  const containing = forms.findLastIndex((form) => form.span.start <= span.start && span.start < form.span.end);
  const following = containing < 0 ? forms.findIndex((form) => form.span.start >= span.start) : containing;
  const middle = following < 0 ? forms.length - 1 : following;
  const shown = prepare(forms.slice(Math.max(0, middle - context), middle + context + 1), options);
  const path = pathToBestMatch(shown, span);
  const whole = print(shown, path, options);
  if (height === undefined || isComfortable(whole, width, height)) return { lines: whole.lines, lit: whole.lit };
  // From the lit form outwards, for as long as it stays comfortable; a little longer, if the pane would be half empty.
  let [depth, best] = [path.length - 1, print(path.slice(-1), path, options)];
  for (let outer = depth - 1; outer >= Math.max(0, path.length - MOST_ROOTS); outer--) {
    const wider = print([path[outer]], path, options);
    const fillsMore = best.lines.length < height / 2 && (wider.lit?.column ?? 0) < width / 2;
    if (!fillsMore && !isComfortable(wider, width, height)) break;
    if (path[outer] instanceof ListForm && (path[outer] as ListForm).items[0] instanceof Identifier) {
      [depth, best] = [outer, wider];
    }
  }
  const within = depth > 0 ? [...new Set(path.slice(0, depth).flatMap((form) => nameGivenBy(form) ?? []))] : undefined;
  return { lines: best.lines, lit: best.lit, within };
}

/** Whether the lit form starts well inside the pane, and the rows next to it are whole. */
function isComfortable({ lines, lit, elided }: Printer, width: number, height: number): boolean {
  if (lit === undefined) return true;
  const first = Math.max(0, lit.row - (height >> 2));
  const near = lines.slice(first, Math.min(lit.endRow, lit.row + (height >> 1)) + 1);
  const isWhole = (text: string, index: number) =>
    !elided.has(first + index) && text.replace(/\)+$/, '').length <= width;
  return lines[lit.row].search(/\S/) <= Math.max(width / 3, width - AMPLE_ROOM) && near.every(isWhole);
}

function nameGivenBy(form: Form): string | undefined {
  if (form instanceof TitledForm) return form.title.replace(/^.*->/, '');
  if (!(form instanceof ListForm)) return undefined;
  const [head, target] = form.items;
  const name = target instanceof ListForm ? target.items[0] : target;
  const isDefinition = head instanceof Identifier && head.symbol.name.startsWith('define');
  return isDefinition && name instanceof Identifier ? name.symbol.name : undefined;
}

/**
 * From a root down to the outermost of the forms with the smallest span around this one. A bare position means what
 * starts there.
 */
function pathToBestMatch(roots: readonly Form[], span: Span): Form[] {
  let best: Form[] = [];
  let bestCost = Infinity;
  const path: Form[] = [];
  const pending = roots.map((form) => ({ form, depth: 0 })).reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { form, depth } = next;
    path.length = depth;
    path.push(form);
    const { start, end, source } = form.span;
    const fits = source.name === span.source.name && start <= span.start && span.end <= end;
    const isStart = span.start === span.end && start === span.start;
    const cost = (isStart ? start - end : end - start) + (form.role === 'hidden' ? 0.5 : 0);
    if (fits && cost < bestCost) [best, bestCost] = [[...path], cost];
    if (!isAtom(form)) for (const item of form.items.toReversed()) pending.push({ form: item, depth: depth + 1 });
  }
  return best;
}
