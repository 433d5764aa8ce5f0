// Forms that bind several values. They spread the values into a vector and bind with a plain `let`, so that no
// procedure is made and a loop around them stays a loop.

import { type Form, type Identifier, ListForm } from '../../compiler/form.ts';
import type { Transformer } from '../../machine/language.ts';
import { primitive } from '../../machine/primitive.ts';
import { fail } from '../../values/errors.ts';
import { listOf, MultipleValues, type Value } from '../../values/value.ts';
import { Builder, identifierOf, itemsOf } from './builder.ts';

type Binding = readonly [Identifier, Form];

/** The values of one expression, held in a temporary, and the variables that are bound to them. */
interface Spread {
  readonly holder: Binding;
  readonly variables: readonly Binding[];
}

function spread(formals: Form, producer: Form, build: Builder): Spread {
  const [required, rest] = formals instanceof ListForm ? [formals.items, formals.tail] : [[], formals];
  const names = (rest ? [...required, rest] : required).map((name) => identifierOf(name, 'a variable name'));
  const holder = build.temporary('%values');
  const values = build.list('%spread-values', producer, build.literal(required.length), build.literal(!!rest));
  return {
    holder: [holder, values],
    variables: names.map((name, index) => [name, build.list('vector-ref', holder, build.literal(index))]),
  };
}

function bindAll(spreads: readonly Spread[], body: readonly Form[], build: Builder): Form {
  const holders = spreads.map(({ holder }) => holder);
  const variables = spreads.flatMap((each) => each.variables);
  return build.let(holders, [build.let(variables, body)]);
}

function parseLet(use: ListForm, name: string): { build: Builder; spreads: Spread[]; body: Form[] } {
  const [, list, ...body] = itemsOf(use, `(${name} ((formals expression) ...) body ...)`, 3);
  const spreads = itemsOf(list, 'a list of (formals expression)').map((binding) => {
    const [formals, producer] = itemsOf(binding, '(formals expression)', 2, 2);
    return spread(formals, producer, new Builder(binding.span));
  });
  return { build: new Builder(use.span), spreads, body };
}

export const multipleValueMacros: Record<string, Transformer> = {
  'let-values'(use) {
    const { build, spreads, body } = parseLet(use, 'let-values');
    return bindAll(spreads, body, build);
  },

  'let*-values'(use) {
    const { build, spreads, body } = parseLet(use, 'let*-values');
    return spreads.reduceRight<Form>((inner, each) => bindAll([each], [inner], build), build.let([], body));
  },

  receive(use) {
    const [, formals, producer, ...body] = itemsOf(use, '(receive formals expression body ...)', 4);
    const build = new Builder(use.span);
    return bindAll([spread(formals, producer, build)], body, build);
  },

  'define-values'(use) {
    const [, formals, producer] = itemsOf(use, '(define-values formals expression)', 3, 3);
    const build = new Builder(use.span);
    const { holder, variables } = spread(formals, producer, build);
    return build.listOf(['begin', ...[holder, ...variables].map(([name, value]) => build.list('define', name, value))]);
  },
};

function spreadValues(result: Value, required: Value, hasRest: Value): Value {
  const values = result instanceof MultipleValues ? result.values : [result];
  const count = required as number;
  if (hasRest ? values.length < count : values.length !== count) {
    const expected = `${hasRest ? 'at least ' : ''}${count} value${count === 1 ? '' : 's'}`;
    fail('arity', `expected ${expected}, received ${values.length}`);
  }
  return hasRest ? [...values.slice(0, count), listOf(values.slice(count))] : values;
}

export const multipleValuePrimitives = [
  primitive('%spread-values', 3, spreadValues, {
    inline: [
      {
        argumentCount: 3,
        cases: [{ test: '$0 instanceof MultipleValues && $0.values.length === $1 && !$2', value: '$0.values' }],
        uses: { MultipleValues },
      },
    ],
  }),
];
