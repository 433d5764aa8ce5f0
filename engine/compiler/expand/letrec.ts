// Where `letrec` differs from `letrec*`: it assigns its variables after all initialisers have run, which a continuation
// that re-enters one of them can tell. Each is also assigned at once, so code that relies on `letrec*` order works.

import { Alias, builtin, type Form, Identifier, ListForm } from '../form.ts';
import type { Scope } from '../scope.ts';
import type { Expander } from './expander.ts';

const INERT_FORMS = ['lambda', 'case-lambda', 'quote'];

/** The `letrec*` that does what a Scheme program's `letrec` does. */
export function asSequential(form: ListForm, scope: Scope, expander: Expander): ListForm {
  const [keyword, list, ...body] = form.items;
  const { span } = form;
  if (!(list instanceof ListForm) || body.length === 0 || span.source.language !== 'scheme') return form;
  const glue = (...items: Form[]) => new ListForm(items, span, 'hidden');
  const assignments: Form[] = [];
  const bindings = list.items.flatMap((binding) => {
    const [name, value, extra] = binding instanceof ListForm ? binding.items : [];
    if (!(name instanceof Identifier) || !(value instanceof ListForm) || extra !== undefined) return [binding];
    if (INERT_FORMS.includes(expander.specialName(value.items[0], scope) ?? '')) return [binding];
    const result = new Identifier(new Alias(name.symbol, 'scheme'), span, 'hidden');
    assignments.push(glue(builtin('scheme', 'set!', span), name, result));
    return [glue(result, value), glue(name, result)];
  });
  if (assignments.length === 0) return form;
  const inner = glue(builtin('scheme', 'let', span), glue(), ...body);
  return new ListForm([keyword, glue(...bindings), ...assignments, inner], span, form.role);
}
