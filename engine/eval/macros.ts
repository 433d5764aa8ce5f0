// The macros behind Eval's syntax that must look at names. The rest are in lib/syntax.scm.

import { builtin, type Form, Identifier, ListForm, Literal, TitledForm } from '../compiler/form.ts';
import { Global, Variable } from '../compiler/scope.ts';
import type { Transformer } from '../machine/language.ts';
import { Builder, headName, itemsOf } from '../scheme/syntax/builder.ts';
import { logicMacros } from './logic/macros.ts';
import { accessorName, RECEIVER_TYPES } from './members.ts';
import { isLaterName } from './topics/names.ts';

const own = (name: string, use: Form): Identifier => builtin('eval', name, use.span);

/** The name in `(quote name)`. */
function quotedName(form: Form | undefined): Identifier | undefined {
  const datum = form instanceof ListForm && headName(form) === 'quote' ? form.items[1] : undefined;
  return datum instanceof Identifier ? datum : undefined;
}

/** An object is called directly. For the built-in types, the member is looked up now and only the type is left to test. */
const send: Transformer = (use) => {
  const [, receiver, message] = itemsOf(use, '(__send__ object message)', 3, 3);
  const at = new Builder(use.span);
  const name = quotedName(message)?.symbol.name;
  if (name === undefined) return at.list(own('%send', use), receiver, message);
  const object = at.temporary('receiver');
  const accessors = RECEIVER_TYPES.map((type) => {
    const accessor = accessorName(type, name);
    return accessor === undefined ? at.literal(false) : own(accessor, use);
  });
  const member = accessors.every((accessor) => accessor instanceof Literal)
    ? at.list(own('%field', use), object, message)
    : at.list(own('%built-in-member', use), object, message, ...accessors);
  // The role makes the debugger show the member's value, as it does a call's.
  const shown = (call: ListForm) => new ListForm(call.items, use.span, use.role === 'hidden' ? 'hidden' : 'expression');
  const choice = at.list('if', at.list('procedure?', object), shown(at.list(object, message)), shown(member));
  return at.let([[object, receiver]], [choice]);
};

/** `(__if-bound__ name then otherwise)`; `then` is dropped unexpanded if the name is a macro's. */
const ifBound: Transformer = (use, { lookup, scope }) => {
  const [, name, bound, otherwise] = itemsOf(use, '(__if-bound__ name then otherwise)', 4, 4);
  if (!(name instanceof Identifier)) return bound;
  const binding = lookup(name, scope);
  if (binding instanceof Variable) return bound;
  const at = new Builder(use.span);
  if (!(binding instanceof Global)) return otherwise;
  const spelling = name.symbol.name;
  const yields = isLaterName(spelling) && lookup(own(spelling, use), scope) instanceof Global;
  const meaning = yields ? at.list('if', at.list('eq?', name, own(spelling, use)), otherwise, bound) : bound;
  return at.list('if', at.list('%bound?', name), meaning, otherwise);
};

/** An interface's `cond`. A computed entry runs in a call of its own, so that stacks and breakpoints can name it. */
const dispatch: Transformer = (use) => {
  const clauses = use.items.slice(1).map((clause) => {
    const [test, value] = itemsOf(clause, 'a clause', 2);
    const key = test instanceof ListForm ? quotedName(test.items[2]) : undefined;
    if (key === undefined || !(value instanceof ListForm)) return clause;
    const at = new Builder(value.span);
    const isTitled = value instanceof TitledForm;
    const isMethod = headName(value) === 'lambda';
    if (isMethod === isTitled) return clause;
    // A method that a macro wrote has lost its title.
    const entry = isTitled
      ? at.list(new TitledForm(at.list('lambda', at.list(), value), value.span, 'expression', value.title))
      : new TitledForm(value, value.span, value.role, key.symbol.name);
    return new ListForm([test, entry], clause.span, clause.role);
  });
  return new Builder(use.span).listOf(['cond', ...clauses]);
};

const forwardTo =
  (name: string): Transformer =>
  (use) =>
    new ListForm([own(name, use), ...use.items.slice(1)], use.span, 'hidden');

export const evalMacros: Record<string, Transformer> = { __send__: send, '__if-bound__': ifBound };

/**
 * What a few familiar names mean in lowered code. The Scheme pane shows `for-each` and `map`, while what runs is a loop
 * inside the caller's frame, over any collection.
 */
export const syntaxMacros: Record<string, Transformer> = {
  ...logicMacros,
  cond: dispatch,
  case: forwardTo('%case'),
  protect: forwardTo('%catch'),
  'for-each': forwardTo('%for-in'),
  map: forwardTo('%map-in'),
  'append-map': forwardTo('%append-map-in'),
  filter: forwardTo('%filter-in'),
};
