// Macros that make procedures which the debugger shows as functions of the user's.

import { type Form, Identifier, ListForm } from '../../compiler/form.ts';
import type { Transformer } from '../../machine/language.ts';
import { Sym } from '../../values/value.ts';
import { Builder, identifierOf, itemsOf } from './builder.ts';

/** A lambda that a library macro writes is a block of the function around it; this one has a frame of its own. */
function visibleLambda(parts: readonly Form[], build: Builder): Form {
  return new ListForm(build.listOf(['lambda', ...parts]).items, build.span, 'expression');
}

const expandFunction: Transformer = (use) => {
  const build = new Builder(use.span);
  return build.list('begin', visibleLambda(use.items.slice(1), build));
};

/** The body sees `call-next-method`, which is why rules cannot say this. */
const defineMethod: Transformer = (use) => {
  const [, header, ...body] = itemsOf(use, '(define-method (generic (parameter predicate) ...) body ...)', 3);
  const [generic, ...specifications] = itemsOf(header, '(generic (parameter predicate) ...)', 1);
  const build = new Builder(use.span);
  const parameters = specifications.map((form) =>
    form instanceof ListForm ? itemsOf(form, '(parameter predicate)', 2, 2) : [form, build.literal(false)],
  );
  const next = new Identifier(Sym.of('call-next-method'), use.span, 'hidden');
  const names = build.listOf([next, ...parameters.map(([name]) => identifierOf(name, 'a parameter name'))]);
  const predicates = build.listOf(['list', ...parameters.map(([, predicate]) => predicate)]);
  return build.list('%add-method!', generic, predicates, visibleLambda([names, ...body], build));
};

export const functionMacros: Record<string, Transformer> = {
  '%function': expandFunction,
  'define-method': defineMethod,
};
