// The few macros that keep lowered code short enough to read.

import { builtin, headOf, type Identifier, ListForm, Literal } from '../../compiler/form.ts';
import { environmentOf, Global } from '../../compiler/scope.ts';
import type { Language, Transformer } from '../../machine/language.ts';
import { expression, glue } from '../lowering/glue.ts';
import { RUNTIME } from '../names.ts';

export const macros: Record<string, Transformer> = {
  /** `(invoke receiver name argument…)` */
  invoke({ items: [, receiver, name, ...args], span }) {
    const temporaries = args.map((_, index) => `%argument-${index + 1}`);
    // Through `result`, a function literal does not take the name of its temporary.
    const bindings = [
      ['%receiver', receiver],
      ['%method', ['%find-method', '%receiver', ['quote', name], args.length]],
      ...args.map((argument, index) => [temporaries[index], ['result', argument]]),
    ];
    const asMethod = expression(span, ['%method', '%receiver', ...temporaries]);
    const asFunction = expression(span, [['field', '%receiver', ['quote', name]], ...temporaries]);
    return glue(span, ['let*', bindings, ['if', '%method', asMethod, asFunction]]);
  },

  /** `(named name lambda)` gives the lambda a name for stacks to show. */
  named({ items: [, name, lambda], span }) {
    const holder = builtin(RUNTIME, (name as Identifier).symbol.name, span);
    return glue(span, ['let', [[holder, lambda]], holder]);
  },

  /** `(set-or-define name value)` is an assignment at the prompt, where only the running program knows what exists. */
  'set-or-define'({ items: [, name, value], span }, { lookup, scope }) {
    const binding = lookup(name as Identifier, scope);
    const isNew = binding instanceof Global && !binding.defined;
    return glue(span, ['begin', [isNew ? 'define' : 'set!', name, value], name]);
  },

  /** `(require (path name…)…)` runs the modules that have not run yet, once all are known to be sound. */
  require: (use) => glue(use.span, ['%require', new Literal(use, use.span, 'hidden')]),

  /** `(file-body form…)` runs top-level forms until they end or return, then what they deferred. */
  'file-body': ({ items, span }, { scope }) =>
    glue(span, [
      '%run-file-body',
      new Literal(items.slice(1), span, 'hidden'),
      new Literal(environmentOf(scope), span, 'hidden'),
    ]),
};

/** The forms of a `file-body` are expanded only as they run, so the debugger has to look inside. */
export const fileBodyExpander: Language['moduleExpander'] = (_, expandAll) => ({
  expand(form, environment) {
    if (!(form instanceof ListForm) || headOf(form) !== 'file-body') return undefined;
    const [head, ...body] = form.items;
    return new ListForm([head, ...[...expandAll(body, environment).values()].flat()], form.span, form.role);
  },
});
