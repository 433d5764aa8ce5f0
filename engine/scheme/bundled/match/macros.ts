// The forms of (chibi match), and what its patterns ask of records.

import { builtin, type Form, Identifier, ListForm } from '../../../compiler/form.ts';
import type { MacroContext, Transformer } from '../../../machine/language.ts';
import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { fail, wrongType } from '../../../values/errors.ts';
import { RecordType, RecordValue } from '../../../values/records.ts';
import { Sym, type Value } from '../../../values/value.ts';
import { Builder, identifierOf, itemsOf } from '../../syntax/builder.ts';
import { MATCH_LIBRARY, Matcher } from './matcher.ts';
import { type Pattern, PatternReader, variablesOf } from './pattern.ts';

const CLAUSE = 'a clause, (pattern body ...)';
/** Each clause nests the next, so more than these are halved. */
const LONGEST_CHAIN = 100;

class Expansion {
  readonly build: Builder;
  readonly reader: PatternReader;

  constructor(use: Form, context: MacroContext) {
    this.build = new Builder(use.span);
    this.reader = new PatternReader(context);
  }

  clauses(value: Identifier, clauses: readonly Form[], failure: Form = this.noMatch(value)): Form {
    const { build, reader } = this;
    if (clauses.length > LONGEST_CHAIN) {
      const [half, rest] = [clauses.length >> 1, build.temporary('next')];
      const later = build.lambda([], [this.clauses(value, clauses.slice(half), failure)]);
      return build.let([[rest, later]], [this.clauses(value, clauses.slice(0, half), build.list(rest))]);
    }
    return clauses.reduceRight<Form>((otherwise, clause) => {
      const [pattern, ...body] = itemsOf(clause, CLAUSE, 2);
      const next = build.temporary('next');
      const [first] = body;
      const namesNext = body.length > 1 && first instanceof ListForm && reader.wordOf(first.items[0]) === '=>';
      const result = namesNext
        ? build.let([[identifierOf(itemsOf(first, '(=> name)', 2, 2)[1], 'a name'), next]], body.slice(1))
        : build.let([], body);
      const attempt = new Matcher(build, build.list(next)).match(
        reader.read(pattern),
        { value },
        new Map(),
        () => result,
      );
      return build.let([[next, build.lambda([], [otherwise])]], [attempt]);
    }, failure);
  }

  /** The pattern must match. */
  destructure({ pattern, value }: Binding, body: Form): Form {
    return new Matcher(this.build, this.noMatch(value)).match(pattern, { value }, new Map(), () => body);
  }

  bindings(form: Form): Binding[] {
    return itemsOf(form, 'a list of bindings').map((binding) => {
      const [pattern, expression] = itemsOf(binding, 'a binding, (pattern expression)', 2, 2);
      return { pattern: this.reader.read(pattern), value: this.build.temporary('value'), expression };
    });
  }

  private noMatch(value: Identifier): Form {
    return this.build.list(builtin(MATCH_LIBRARY, '%no-match', this.build.span), value);
  }
}

interface Binding {
  readonly pattern: Pattern;
  readonly value: Identifier;
  readonly expression: Form;
}

const match: Transformer = (use, context) => {
  const [, expression, ...clauses] = itemsOf(use, '(match expression (pattern body ...) ...)', 3);
  const expansion = new Expansion(use, context);
  const value = expansion.build.temporary('value');
  return expansion.build.let([[value, expression]], [expansion.clauses(value, clauses)]);
};

const matchLambda =
  (takesAll: boolean): Transformer =>
  (use, context) => {
    const expansion = new Expansion(use, context);
    const { build } = expansion;
    const value = build.temporary('value');
    const body = expansion.clauses(value, itemsOf(use, CLAUSE).slice(1));
    return build.list('%function', takesAll ? value : build.list(value), body);
  };

const matchLet: Transformer = (use, context) => {
  const name = use.items[1] instanceof Identifier ? [use.items[1]] : [];
  const shape = '(match-let ((pattern expression) ...) body ...)';
  const [list, ...body] = itemsOf(use, shape, 3 + name.length).slice(1 + name.length);
  const expansion = new Expansion(use, context);
  const { build } = expansion;
  const bindings = expansion.bindings(list);
  const inner = bindings.reduceRight(
    (rest, binding) => expansion.destructure(binding, rest),
    build.let([], body) as Form,
  );
  const values = bindings.map(({ value, expression }) => build.list(value, expression));
  return build.list('let', ...name, build.listOf(values), inner);
};

const matchLetInOrder: Transformer = (use, context) => {
  const [, list, ...body] = itemsOf(use, '(match-let* ((pattern expression) ...) body ...)', 3);
  const expansion = new Expansion(use, context);
  const { build } = expansion;
  return expansion
    .bindings(list)
    .reduceRight(
      (rest, binding) => build.let([[binding.value, binding.expression]], [expansion.destructure(binding, rest)]),
      build.let([], body),
    );
};

const matchLetrec: Transformer = (use, context) => {
  const [, list, ...body] = itemsOf(use, '(match-letrec ((pattern expression) ...) body ...)', 3);
  const expansion = new Expansion(use, context);
  const { build } = expansion;
  const definitions = expansion.bindings(list).map((binding) => {
    const variables = variablesOf(binding.pattern);
    const matched = expansion.destructure(binding, build.list('values', ...variables));
    return build.list(
      'define-values',
      build.listOf(variables),
      build.let([[binding.value, binding.expression]], [matched]),
    );
  });
  return build.let([], [...definitions, build.let([], body)]);
};

export const matchMacros: Readonly<Record<string, Transformer>> = {
  match,
  'match-lambda': matchLambda(false),
  'match-lambda*': matchLambda(true),
  'match-let': matchLet,
  'match-let*': matchLetInOrder,
  'match-letrec': matchLetrec,
};

function fieldIndex(record: Value, key: Value): number {
  const { name, fieldNames } = (record as RecordValue).type;
  const index = key instanceof Sym ? fieldNames.indexOf(key.name) : (key as number);
  return index >= 0 && index < fieldNames.length ? index : fail('range', `match: ${name} has no such field`, key);
}

export const matchPrimitives: readonly Primitive[] = [
  primitive('%instance?', 2, (value, type) =>
    type instanceof RecordType ? value instanceof RecordValue && value.type === type : wrongType('Record-Type', type),
  ),
  primitive('%type-of', 1, (record) => (record as RecordValue).type),
  primitive('%field-index', 2, fieldIndex),
];
