// S-expressions with their source spans: what a front end hands to the expander, and what the Scheme pane shows.

import type { Span } from '../source/source.ts';
import { registerShape } from '../values/shapes.ts';
import { Sym, type Value } from '../values/value.ts';
import type { Scope } from './scope.ts';

/**
 * How the debugger treats a form.
 * - `statement`: stepping stops before it; otherwise as `expression`.
 * - `expression`: the user wrote it. A call shows its value when stepping by expression; a lambda is a function.
 * - `hidden`: glue. A hidden lambda is a block (a `try` body, say) of the function around it, not a frame of its own.
 * - `auto`: a statement when it stands in a body, a `begin` or a branch, otherwise an expression.
 * - `argument`: an expression that a macro has put where a statement stands. Only debugged code marks it as one.
 */
export type Role = 'statement' | 'expression' | 'hidden' | 'auto' | 'argument';

/** A name that means what it means in `scope`, whatever is bound where it is used. A string names a library. */
export class Alias {
  constructor(
    readonly base: Name,
    readonly scope: Scope | string,
  ) {}
}

export type Name = Sym | Alias;

export const isName = (item: unknown): item is Name => item instanceof Sym || item instanceof Alias;

export class Identifier {
  constructor(
    readonly name: Name,
    readonly span: Span,
    readonly role: Role = 'expression',
  ) {}

  get symbol(): Sym {
    let name = this.name;
    while (name instanceof Alias) name = name.base;
    return name;
  }
}

/** A value that evaluates to itself. */
export class Literal {
  constructor(
    readonly value: Value,
    readonly span: Span,
    readonly role: Role = 'expression',
  ) {}
}

export class ListForm {
  constructor(
    readonly items: readonly Form[],
    readonly span: Span,
    readonly role: Role = 'expression',
    /** What follows the dot; never itself a list. */
    readonly tail: Form | undefined = undefined,
  ) {}
}

/** A `lambda` with a name for stacks and breakpoints that no definition gives it, such as a method's. */
export class TitledForm extends ListForm {
  constructor(
    { items, tail }: ListForm,
    span: Span,
    role: Role,
    readonly title: string,
  ) {
    super(items, span, role, tail);
  }
}

export class VectorForm {
  constructor(
    readonly items: readonly Form[],
    readonly span: Span,
    readonly role: Role = 'expression',
  ) {}
}

export type Form = Identifier | Literal | ListForm | VectorForm;

const libraryAliases = new Map<string, Map<string, Alias>>();

/** A name that always means the library's own, so that no definition of the user's changes what syntax does. */
export function builtin(library: string, name: string, span: Span): Identifier {
  const aliases = libraryAliases.get(library) ?? new Map<string, Alias>();
  let alias = aliases.get(name);
  if (alias === undefined) {
    alias = new Alias(Sym.of(name), library);
    libraryAliases.set(library, aliases.set(name, alias));
  }
  return new Identifier(alias, span, 'hidden');
}

export function restamp(form: Form, span: Span, role: Role): Form {
  if (form instanceof Identifier) return new Identifier(form.name, span, role);
  if (form instanceof Literal) return new Literal(form.value, span, role);
  if (form instanceof VectorForm) return new VectorForm(form.items, span, role);
  if (form instanceof TitledForm) return new TitledForm(form, span, role, form.title);
  return new ListForm(form.items, span, role, form.tail);
}

registerShape('alias', Alias, { frozen: true });
registerShape('identifier', Identifier, { frozen: true });
registerShape('literal', Literal, { frozen: true });
registerShape('list-form', ListForm, { frozen: true });
registerShape('titled-form', TitledForm, { frozen: true });
registerShape('vector-form', VectorForm, { frozen: true });

/** The name that a list starts with, or else the empty string. */
export const headOf = (form: Form): string =>
  form instanceof ListForm && form.items[0] instanceof Identifier ? form.items[0].symbol.name : '';
