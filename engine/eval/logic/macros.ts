// What the forms of logic mean in lowered code, beyond the functions of the same names: `fact` and `rule` define their
// relation, and each written goal becomes a statement that is reached when the search tries it, not when it is built.

import { ONE_STEP } from '../../compiler/code.ts';
import { builtin, type Form, type Identifier, ListForm, Literal, restamp, TitledForm } from '../../compiler/form.ts';
import type { Transformer } from '../../machine/language.ts';
import { Builder, headName, itemsOf } from '../../scheme/syntax/builder.ts';
import { Span } from '../../source/source.ts';
import { VOID } from '../../values/value.ts';

const own = (name: string, { span }: Form): Identifier => builtin('eval-logic', name, span);

/** Rewrites the lambdas, conjunctions and clauses that the lowering put around the goals of one construct. */
class Stops {
  /** A goal on the line of the one before it, or of its construct, is no further stop for a breakpoint on that line. */
  private previousStart: number;

  constructor(use: Form) {
    this.previousStart = use.span.start;
  }

  add(form: Form): Form {
    if (form.role === 'statement' || !(form instanceof ListForm)) return this.stopAt(form);
    const [head, ...rest] = form.items;
    const kind = headName(form);
    const items =
      kind === 'lambda'
        ? [head, rest[0], this.add(rest[1])]
        : [kind === 'list' ? head : own(kind === 'conj' ? kind : '%call-fresh-too', form), ...this.addAll(rest)];
    const list = new ListForm(items, form.span, form.role);
    return form instanceof TitledForm ? new TitledForm(list, form.span, form.role, form.title) : list;
  }

  addAll(forms: readonly Form[]): Form[] {
    return forms.map((form) => this.add(form));
  }

  private stopAt(goal: Form): Form {
    const { source, start, end } = goal.span;
    const at = new Builder(new Span(source, Math.min(this.previousStart, start), end));
    this.previousStart = start;
    const marker = at.lambda([at.temporary(ONE_STEP)], [new Literal(VOID, goal.span, 'statement')]);
    return new Builder(goal.span).list(own('%stop-at', goal), restamp(goal, goal.span, 'expression'), marker);
  }
}

/** The use as a call, with stops in its operands from the `first` on. */
function withStops(use: ListForm, first: number): ListForm {
  const goals = new Stops(use).addAll(use.items.slice(first));
  return new ListForm([own(headName(use) as string, use), ...use.items.slice(1, first), ...goals], use.span, 'hidden');
}

function defineRelation(use: ListForm): Form {
  const at = new Builder(use.span);
  const [, name] = itemsOf(use.items[1], 'a quoted name', 2, 2);
  return at.list('%define-global', name, at.list(own('%relation', use), use.items[1]));
}

export const logicMacros: Record<string, Transformer> = {
  logic_run: (use) => withStops(use, 2),
  'call-fresh': (use) => withStops(use, 1),
  logic_conde: (use) => withStops(use, 1),
  logic_assert_rule: (use) => new Builder(use.span).let([], [defineRelation(use), withStops(use, 3)]),
  // The relation is defined before the rules fire, so that their queries can use it.
  logic_assert_fact(use) {
    const at = new Builder(use.span);
    const values = at.temporary('%values');
    const assertion = at.list(own('%assert-fact', use), use.items[1], values);
    return at.let([[values, at.listOf(['list', ...use.items.slice(2)])]], [defineRelation(use), assertion]);
  },
};
