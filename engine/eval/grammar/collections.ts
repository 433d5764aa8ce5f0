// The grammar of what brackets enclose: groups, pairs, lists, vectors, dicts, blocks and comprehensions.
// Each parser starts after its opening token.

import P from 'parsimmon';
import type { Clause, Entry, Node, Shape } from '../syntax.ts';
import { custom, failure, moreItems, optional, type Parser, required, stepOf, success } from './combinators.ts';
import type { Core } from './expressions.ts';
import { skipSpace } from './scanning.ts';
import { anyWord, name, need, sign } from './tokens.ts';

const CONSTANT_KEYS = /^(?:true|false|nil)$/;

export function collections({ expression, blockRest }: Core): Record<string, Parser<Shape>> {
  const readExpression = stepOf(expression);
  const clause: Parser<Clause> = P.seqMap(
    sign('for').then(name),
    need('in').then(expression),
    sign('if').then(expression).many(),
    (variable, source, filters) => ({ variable, source, filters }),
  );
  const clausesUntil = (close: string) => clause.atLeast(1).skip(need(close));
  const readFor = stepOf(sign('for'));

  function sequence(of: 'list' | 'vector'): Parser<Shape> {
    const readClauses = stepOf(clausesUntil(']'));
    const readMore = moreItems(expression, ']');
    return custom<Shape>((text, at) => {
      const next = skipSpace(text, at);
      if (text[next] === ']') return success(next + 1, { kind: 'sequence', of, items: [] });
      const { value: item, index } = readExpression(text, at);
      if (readFor(text, index).status) {
        const clauses = readClauses(text, index);
        return success(clauses.index, { kind: 'comprehension', of, item, clauses: clauses.value });
      }
      const items = readMore(text, index, [item]);
      return success(items.index, { kind: 'sequence', of, items: items.value });
    });
  }

  const readLazyClauses = stepOf(clausesUntil(')'));
  const readPairs = stepOf(
    P.seq(
      sign(',').then(expression).many(),
      required(sign('..'), '`..` and the tail of the pair').then(expression),
    ).skip(need(')')),
  );
  const closeGroup = stepOf(need(')'));
  const group = custom<Shape>((text, at) => {
    const { value: inner, index } = readExpression(text, at);
    const next = skipSpace(text, index);
    if (text[next] === ',' || text.startsWith('..', next)) {
      const rest = readPairs(text, index);
      return success(rest.index, { kind: 'pairs', items: [inner, ...rest.value[0]], tail: rest.value[1] });
    }
    if (readFor(text, index).status) {
      const clauses = readLazyClauses(text, index);
      return success(clauses.index, { kind: 'comprehension', of: 'generator', item: inner, clauses: clauses.value });
    }
    return success(closeGroup(text, index).index, { kind: 'group', inner });
  });

  const readWord = stepOf(anyWord);
  const wordKey = custom<Node>((text, at) => {
    const { status, value, index } = readWord(text, at);
    const isKey = status && text[skipSpace(text, index)] === ':' && !CONSTANT_KEYS.test(text.slice(value.start, index));
    return isKey ? success(index, { kind: 'name', ...value }) : failure(at);
  });
  const key = wordKey.or(expression);
  const entry: Parser<Entry<Node>> = P.seqMap(key, need(':').then(expression), (key, value) => ({ key, value }));
  const readMoreEntries = moreItems(entry, ')');
  const readFirstEntry = stepOf(P.seq(key, optional(sign(':').then(expression))));
  const needColon = stepOf(need(':'));
  const dictEntries = custom<Shape>((text, at) => {
    const next = skipSpace(text, at);
    if (text[next] === ')') return success(next + 1, { kind: 'dict', entries: [] });
    const { value: first, index } = readFirstEntry(text, at);
    const [key, value] = first;
    if (readFor(text, index).status) {
      const { value: clauses, index: end } = readLazyClauses(text, index);
      return success(end, { kind: 'comprehension', of: 'dict', key: value && key, item: value ?? key, clauses });
    }
    if (value === undefined) needColon(text, index);
    const entries = readMoreEntries(text, index, [{ key, value: value as Node }]);
    return success(entries.index, { kind: 'dict', entries: entries.value });
  });

  return {
    '(': group,
    '[': sequence('list'),
    '#[': sequence('vector'),
    '{': blockRest.map((statements): Shape => ({ kind: 'block', statements })),
    dict: need('(').then(dictEntries),
  };
}
