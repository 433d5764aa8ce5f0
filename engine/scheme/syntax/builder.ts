// What macros written in TypeScript share: taking a use apart with clear errors, and building hidden forms at its span.

import { Alias, builtin, type Form, Identifier, ListForm, Literal } from '../../compiler/form.ts';
import type { MacroContext } from '../../machine/language.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { Sym, type Value } from '../../values/value.ts';

/** A string stands for the built-in of that name. */
export type Part = Form | string;

export class Builder {
  constructor(readonly span: Span) {}

  list(...parts: Part[]): ListForm {
    return this.listOf(parts);
  }

  listOf(parts: readonly Part[], tail?: Form): ListForm {
    const items = parts.map((part) => (typeof part === 'string' ? builtin('scheme', part, this.span) : part));
    return new ListForm(items, this.span, 'hidden', tail);
  }

  literal(value: Value): Literal {
    return new Literal(value, this.span, 'hidden');
  }

  quote(form: Form): ListForm {
    return this.list('quote', form);
  }

  /** A variable that no other code can name. */
  temporary(name: string): Identifier {
    return new Identifier(new Alias(Sym.of(name), 'scheme'), this.span, 'hidden');
  }

  let(bindings: readonly (readonly [Form, Form])[], body: readonly Form[]): ListForm {
    return this.listOf(['let', this.listOf(bindings.map((binding) => this.listOf(binding))), ...body]);
  }

  lambda(parameters: readonly Form[], body: readonly Form[]): ListForm {
    return this.listOf(['lambda', this.listOf(parameters), ...body]);
  }
}

export function malformed(form: Form, expected: string): never {
  throw new SourceError(`bad syntax: expected ${expected}`, form.span);
}

/** The items of a proper list of a fitting length; `expected` shows the right shape. */
export function itemsOf(form: Form, expected: string, least = 0, most = Infinity): readonly Form[] {
  const fits = form instanceof ListForm && form.tail === undefined;
  return fits && form.items.length >= least && form.items.length <= most ? form.items : malformed(form, expected);
}

export function identifierOf(form: Form, expected: string): Identifier {
  return form instanceof Identifier ? form : malformed(form, expected);
}

/** Whether a form is a built-in keyword such as `else`, and not a variable of that name. */
export function isKeyword(form: Form | undefined, name: string, context: MacroContext): boolean {
  if (!(form instanceof Identifier)) return false;
  return context.sameMeaning(form, context.scope, builtin('scheme', name, form.span), context.scope);
}

/** The name at the head of a list, whatever it is bound to. */
export function headName(form: Form): string | undefined {
  const head = form instanceof ListForm ? form.items[0] : undefined;
  return head instanceof Identifier ? head.symbol.name : undefined;
}
