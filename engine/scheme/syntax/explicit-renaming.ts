// `er-macro-transformer`: a macro that is a procedure from a list to a list. A renamed identifier travels through it
// as its alias, and the parts of the use that come back unchanged keep their spans.

import { Alias, type Form, Identifier, isName, ListForm, Literal, VectorForm } from '../../compiler/form.ts';
import { environmentOf } from '../../compiler/scope.ts';
import type { TransformerMaker } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { primitive } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { ErrorObject, Raised, wrongType } from '../../values/errors.ts';
import { listOf, Pair, type Value } from '../../values/value.ts';
import { itemsOf } from './builder.ts';
import { Renamer } from './template.ts';

class Converter {
  private readonly originals = new Map<Value, Form>();
  private size = 0;

  constructor(private readonly span: Span) {}

  toValue(form: Form): Value {
    if (form instanceof Identifier) return form.name;
    if (form instanceof Literal) return form.value;
    const items = form.items.map((item) => this.toValue(item));
    const value = form instanceof VectorForm ? items : listOf(items, form.tail && this.toValue(form.tail));
    if (value !== null) this.originals.set(value, form);
    return value;
  }

  toForm(value: Value, depth = 0): Form {
    if (depth > LIMITS.nesting || ++this.size > LIMITS.macroResultItems) {
      throw new SourceError('the result of this macro is circular or too large', this.span);
    }
    const original = this.originals.get(value);
    if (original) return original;
    if (isName(value)) return new Identifier(value, this.span, 'hidden');
    if (Array.isArray(value)) {
      const items = value.map((item) => this.toForm(item, depth + 1));
      return new VectorForm(items, this.span, 'hidden');
    }
    if (value !== null && !(value instanceof Pair)) return new Literal(value, this.span, 'hidden');
    const items: Form[] = [];
    let rest: Value = value;
    for (; rest instanceof Pair; rest = rest.cdr) items.push(this.toForm(rest.car, depth + 1));
    return new ListForm(items, this.span, 'auto', rest === null ? undefined : this.toForm(rest, depth + 1));
  }
}

/** An error in the call is reported at `place`, unless it has a place of its own. */
function callAt(place: Form, machine: Machine, procedure: Value, args: Value[]): Value {
  try {
    return machine.callIsolated(procedure, args);
  } catch (thrown) {
    if (thrown instanceof Raised && thrown.value instanceof ErrorObject) thrown.value.origin ??= place.span;
    throw thrown;
  }
}

export const explicitRenaming: TransformerMaker = (definition, scope) => {
  const [, expression] = itemsOf(definition, '(er-macro-transformer (lambda (form rename compare) ...))', 2, 2);
  let procedure: Value | undefined;

  return (use, context) => {
    const { machine } = context;
    procedure ??= callAt(expression, machine, machine.builtin('scheme', '%run-forms'), [
      [expression],
      environmentOf(scope),
    ]);
    const renamer = new Renamer(scope);
    const rename = primitive('rename', 1, (name) => (isName(name) ? renamer.rename(name) : wrongType('Symbol', name)));
    const compare = primitive('compare', 2, (a, b) => {
      if (!isName(a) || !isName(b)) return a === b;
      return context.sameMeaning(
        new Identifier(a, use.span),
        context.scope,
        new Identifier(b, use.span),
        context.scope,
      );
    });
    const converter = new Converter(use.span);
    return converter.toForm(callAt(use, machine, procedure, [converter.toValue(use), rename, compare]));
  };
};

export const identifierPrimitives = [
  primitive('identifier?', 1, isName),
  primitive('identifier->symbol', 1, (identifier) => {
    let name = isName(identifier) ? identifier : wrongType('Identifier', identifier);
    while (name instanceof Alias) name = name.base;
    return name;
  }),
];
