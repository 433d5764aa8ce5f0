// Lowering of pairs, dicts and comprehensions.

import { type Form, restamp } from '../../compiler/form.ts';
import type { Clause, Node } from '../syntax.ts';
import type { Builder, Context } from './context.ts';
import { blockLambda, coroutine, lowerNamed } from './functions.ts';

export function lowerPairs(node: Node<'pairs'>, context: Context): Form {
  const at = context.at(node);
  const items = context.lowerAll(node.items);
  const pairs = items.reduceRight((tail, item) => at.glue('cons', item, tail), context.lower(node.tail));
  return restamp(pairs, at.span, 'expression');
}

export function lowerDict(node: Node<'dict'>, context: Context): Form {
  const at = context.at(node);
  const pairs = node.entries.map(({ key, value }) => {
    const entry = context.at({ start: key.start, end: value.end });
    const keyForm = key.kind === 'name' ? context.at(key).symbol(key.name) : context.lower(key);
    return entry.glue('cons', keyForm, lowerNamed(value, context, key.kind === 'name' ? key.name : undefined));
  });
  return at.expression('__make_eval_dict__', [at.spread('list', pairs)]);
}

/** Each source is filtered completely before any item is computed from it. */
function eager(at: Builder, [clause, ...inner]: readonly Clause[], context: Context, item: () => Form): Form {
  const over = (body: () => Form) => blockLambda(at, [clause.variable], context, body);
  const source = clause.filters.reduce<Form>(
    (items, test) =>
      at.glue(
        'filter',
        over(() => context.statement(test)),
        items,
      ),
    context.lower(clause.source),
  );
  if (inner.length === 0) return at.glue('map', over(item), source);
  const rest = over(() => eager(at, inner, context, item));
  return at.glue('append-map', rest, source);
}

function lazy(at: Builder, [clause, ...inner]: readonly Clause[], context: Context, item: () => Form): Form {
  const source = context.lower(clause.source);
  const round = blockLambda(at, [clause.variable], context, () => {
    const tests = clause.filters.map((test) => context.statement(test));
    const body = inner.length === 0 ? at.glue(at.temporary('__yield__'), item()) : lazy(at, inner, context, item);
    return tests.reduceRight((passed, test) => at.glue('if', test, passed), body);
  });
  return at.glue('for-each', round, source);
}

export function lowerComprehension(node: Node<'comprehension'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const { of, key, clauses } = node;
  const item = (): Form => {
    if (key === undefined) return context.body(node.item);
    const entry = context.at({ start: key.start, end: node.item.end });
    return entry.list([entry.builtin('cons'), context.lower(key), context.lower(node.item)], 'statement');
  };
  if (of === 'generator') return restamp(coroutine(at, name, lazy(at, clauses, context, item)), at.span, 'expression');
  const list = eager(at, clauses, context, item);
  if (of === 'list') return restamp(list, at.span, 'expression');
  return at.expression(of === 'vector' ? 'list->vector' : '__make_eval_dict__', [list]);
}
