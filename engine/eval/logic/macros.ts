// What the forms of logic mean in lowered code, beyond the functions of the same names: `fact` and `rule` define their
// relation, and each written goal becomes a statement that is reached when the search tries it, not when it is built.

import { ONE_STEP } from '../../compiler/code.ts';
import {
  builtin,
  type Form,
  Identifier,
  ListForm,
  Literal,
  type Name,
  restamp,
  TitledForm,
} from '../../compiler/form.ts';
import { Variable } from '../../compiler/scope.ts';
import type { MacroContext, Transformer } from '../../machine/language.ts';
import { Builder, headName, itemsOf } from '../../scheme/syntax/builder.ts';
import { Span } from '../../source/source.ts';
import { VOID } from '../../values/value.ts';

/** Forms whose names are not looked at, because they are data or may be bound there. */
const OPAQUE = new Set(['quote', 'let', 'let*', 'letrec', 'protect']);

const own = (name: string, { span }: Form): Identifier => builtin('eval-logic', name, span);

const parametersOf = ({ items: [, formals] }: ListForm): Identifier[] =>
  (formals instanceof ListForm ? [...formals.items, formals.tail] : [formals]).filter(
    (form) => form instanceof Identifier,
  );

function collectNames(form: Form, bound: readonly Name[], found: Map<Name, Identifier>): void {
  if (form instanceof Identifier && !bound.includes(form.name)) found.set(form.name, form);
  if (!(form instanceof ListForm) || OPAQUE.has(headName(form) ?? '')) return;
  const inner = headName(form) === 'lambda' ? [...bound, ...parametersOf(form).map(({ name }) => name)] : bound;
  for (const item of form.items) collectNames(item, inner, found);
}

/** The local variables that a form uses. */
function localsIn(form: Form, { lookup, scope }: MacroContext): Identifier[] {
  const found = new Map<Name, Identifier>();
  collectNames(form, [], found);
  return [...found.values()].filter((identifier) => {
    const binding = lookup(identifier, scope);
    return binding instanceof Variable && binding.ready && !binding.hidden;
  });
}

/** Rewrites the lambdas, conjunctions and clauses that the lowering put around the goals of one construct. */
class Stops {
  /** A goal on the line of the one before it, or of its construct, is no further stop for a breakpoint on that line. */
  private previousStart: number;

  constructor(
    use: Form,
    private readonly variables: Identifier[],
  ) {
    this.previousStart = use.span.start;
  }

  add(form: Form): Form {
    if (form.role === 'statement' || !(form instanceof ListForm)) return this.stopAt(form);
    const [head, ...rest] = form.items;
    const kind = headName(form);
    if (kind === 'lambda') this.variables.push(...parametersOf(form));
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
    // Code that never runs, so that the marker holds the variables for the debugger.
    const mentions = this.variables.map((variable) => restamp(variable, at.span, 'hidden'));
    const holding = at.list('if', at.literal(false), at.listOf(['list', ...mentions]));
    const marker = at.lambda([at.temporary(ONE_STEP)], [holding, new Literal(VOID, goal.span, 'statement')]);
    return new Builder(goal.span).list(own('%stop-at', goal), restamp(goal, goal.span, 'expression'), marker);
  }
}

/** The use as a call, with stops in its operands from the `first` on. */
function withStops(use: ListForm, first: number, context: MacroContext): ListForm {
  const goals = new Stops(use, localsIn(use, context)).addAll(use.items.slice(first));
  return new ListForm([own(headName(use) as string, use), ...use.items.slice(1, first), ...goals], use.span, 'hidden');
}

function defineRelation(use: ListForm): Form {
  const at = new Builder(use.span);
  const [, name] = itemsOf(use.items[1], 'a quoted name', 2, 2);
  return at.list('%define-global', name, at.list(own('%relation', use), use.items[1]));
}

export const logicMacros: Record<string, Transformer> = {
  logic_run: (use, context) => withStops(use, 2, context),
  'call-fresh': (use, context) => withStops(use, 1, context),
  logic_conde: (use, context) => withStops(use, 1, context),
  logic_assert_rule: (use, context) => new Builder(use.span).let([], [defineRelation(use), withStops(use, 3, context)]),
  // The relation is defined before the rules fire, so that their queries can use it.
  logic_assert_fact(use) {
    const at = new Builder(use.span);
    const values = at.temporary('%values');
    const assertion = at.list(own('%assert-fact', use), use.items[1], values);
    return at.let([[values, at.listOf(['list', ...use.items.slice(2)])]], [defineRelation(use), assertion]);
  },
};
