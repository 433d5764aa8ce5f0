// `quasiquote`. The parts of a template that hold no unquote stay constants.

import { type Form, Identifier, ListForm, VectorForm } from '../../compiler/form.ts';
import type { MacroContext, Transformer } from '../../machine/language.ts';
import { SourceError } from '../../source/source-error.ts';
import { Builder, headName, isKeyword, itemsOf } from './builder.ts';

const DEPTH_CHANGES = new Map([
  ['quasiquote', 1],
  ['unquote', -1],
  ['unquote-splicing', -1],
]);

class Quasiquoter {
  constructor(
    private readonly build: Builder,
    private readonly context: MacroContext,
  ) {}

  /** The code that makes a template's value, or undefined if that is the template itself. */
  code(form: Form, depth: number): Form | undefined {
    if (form instanceof VectorForm) {
      const list = this.sequence(form.items, undefined, depth);
      return list && this.build.list('list->vector', list);
    }
    if (!(form instanceof ListForm)) return undefined;
    const { items } = form;
    const marker = this.markerAt(form, 0);
    if (marker !== undefined) return this.marked(form, marker, depth);
    if (this.markerAt(form, items.length - 2) === undefined) return this.sequence(items, form.tail, depth);
    // (a . ,b) reads as (a unquote b).
    return this.sequence(items.slice(0, -2), new ListForm(items.slice(-2), form.span), depth);
  }

  /** The keyword at `index`, if it is a quasiquote or an unquote with one item after it. */
  private markerAt(form: Form, index: number): string | undefined {
    if (!(form instanceof ListForm) || form.tail !== undefined || form.items.length !== index + 2) return undefined;
    const head = form.items[index];
    if (!(head instanceof Identifier)) return undefined;
    const { name } = head.symbol;
    return DEPTH_CHANGES.has(name) && isKeyword(head, name, this.context) ? name : undefined;
  }

  private marked(form: ListForm, marker: string, depth: number): Form | undefined {
    const inner = depth + (DEPTH_CHANGES.get(marker) as number);
    if (inner > 0) return this.sequence(form.items, undefined, inner);
    if (marker === 'unquote') return form.items[1];
    throw new SourceError(',@ splices only into a list or a vector', form.span);
  }

  private sequence(items: readonly Form[], tail: Form | undefined, depth: number): Form | undefined {
    const { build } = this;
    const isSplice = items.map((item) => depth === 1 && this.markerAt(item, 0) === 'unquote-splicing');
    const codes = items.map((item, index) => (isSplice[index] ? (item as ListForm).items[1] : this.code(item, depth)));
    const tailCode = tail && this.code(tail, depth);
    if (tailCode === undefined && codes.every((code) => code === undefined)) return undefined;

    const segments: Form[] = [];
    let run: Form[] = [];
    const endRun = () => {
      if (run.length > 0) segments.push(build.listOf(['list', ...run]));
      run = [];
    };
    items.forEach((item, index) => {
      if (isSplice[index]) endRun();
      (isSplice[index] ? segments : run).push(codes[index] ?? build.quote(item));
    });
    endRun();
    if (tail) segments.push(tailCode ?? build.quote(tail));
    return segments.length === 1 ? segments[0] : build.listOf(['append', ...segments]);
  }
}

const expandQuasiquote: Transformer = (use, context) => {
  const [, template] = itemsOf(use, '(quasiquote template)', 2, 2);
  const build = new Builder(use.span);
  return new Quasiquoter(build, context).code(template, 1) ?? build.quote(template);
};

const refuseUnquote: Transformer = (use) => {
  throw new SourceError(`${headName(use)} (a comma) has a meaning only inside a quasiquote`, use.span);
};

export const quasiquoteMacros: Record<string, Transformer> = {
  quasiquote: expandQuasiquote,
  unquote: refuseUnquote,
  'unquote-splicing': refuseUnquote,
};
