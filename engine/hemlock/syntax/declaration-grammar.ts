// The grammar of statements that introduce names: variables, functions, types, imports and exports.

import P from 'parsimmon';
import type { Span } from '../../source/source.ts';
import type { ExpressionGrammar } from './expression-grammar.ts';
import { quotedText } from './literals.ts';
import { isName, type Tokens } from './tokens.ts';
import type { Entry, FieldDefinition, Renaming, Statement } from './tree.ts';

/** Parsers by the keyword that they start with. */
export type Rules = Record<string, P.Parser<Statement>>;

export function declarationRules(tokens: Tokens, grammar: ExpressionGrammar, end: P.Parser<unknown>): Rules {
  const { expression, annotation, signatureAndBody } = grammar;
  const keyword = tokens.word;
  const name = tokens.required(tokens.name, 'a name');
  const type = tokens.after(':', annotation);

  const variable = tokens.node(
    P.seq(keyword, name, type, tokens.expect('=', 'and a first value').then(expression).skip(end)),
    ([{ text }, name, type, value], span): Statement<'let'> => ({
      kind: 'let',
      constant: text === 'const',
      name,
      type,
      value,
      span,
    }),
  );
  const namedFunction = tokens.node(
    P.seq(tokens.token('async').atMost(1), tokens.expect('fn', "after 'async'").then(name), signatureAndBody),
    ([marks, name, rest], span): Statement<'let'> => {
      const value = { kind: 'function', isAsync: marks.length > 0, ...rest, span } as const;
      return { kind: 'let', constant: false, name, value, span };
    },
  );
  const variant = P.seqMap(tokens.word, tokens.after('=', expression), (name, value): Entry => ({ name, value }));
  const braced = <T>(item: P.Parser<T>, what: string) =>
    tokens.expect('{', 'after the name').then(tokens.listUntil('}', item, what));
  const foreignParameter = tokens.name.then(tokens.expect(':', 'and the type of the parameter')).then(annotation);
  const values = { let: variable, const: variable, fn: namedFunction, async: namedFunction };

  return {
    ...values,
    ...moduleRules(tokens, new Map(Object.entries(values)), end),
    define: tokens.node(
      P.seq(keyword.then(name), braced(fieldDefinition(tokens, grammar), 'a field')),
      ([name, fields], span) => ({ kind: 'define', name, fields, span }),
    ),
    enum: tokens.node(P.seq(keyword.then(name), braced(variant, 'a variant')), ([name, variants], span) => ({
      kind: 'enum',
      name,
      variants,
      span,
    })),
    extern: tokens.node(
      P.seq(
        keyword.then(tokens.expect('fn', "after 'extern'")).then(name),
        tokens.expect('(', 'before the parameters').then(tokens.listUntil(')', foreignParameter, 'a parameter')),
        type.skip(end),
      ),
      ([name, parameters, returns], span) => ({ kind: 'extern', name, parameters, returns, span }),
    ),
  };
}

/** `a`, `a: T`, `a?`, `a?: T`, `a?: default` or `a: T = default`. */
function fieldDefinition(tokens: Tokens, { annotation, expression }: ExpressionGrammar): P.Parser<FieldDefinition> {
  type Rest = Omit<FieldDefinition, 'name'>;
  const typed = (optional: boolean) =>
    P.seqMap(annotation, tokens.after('=', expression), (type, fallback): Rest => {
      return { type, fallback, optional: optional || fallback !== undefined };
    });
  const optionalTyped = typed(true);
  const defaulted = expression.map((fallback): Rest => ({ fallback, optional: true }));
  const typeOrDefault = tokens.choose(({ text }) => (isName(text) || text === 'object' ? optionalTyped : defaulted));
  const rest = P.alt<Rest>(
    tokens.token('?').then(tokens.token(':').then(typeOrDefault).fallback({ optional: true })),
    tokens.token(':').then(typed(false)),
    P.succeed({ optional: false }),
  );
  return P.seqMap(tokens.word, rest, (name, rest) => ({ name, ...rest }));
}

function moduleRules(
  tokens: Tokens,
  exportable: Map<string, P.Parser<Statement<'let'>>>,
  end: P.Parser<unknown>,
): Rules {
  const name = tokens.required(tokens.name, 'a name');
  const path = tokens.required(quotedText(tokens), 'a path in double quotes');
  const origin = tokens.expect('from', 'and a path').then(path).skip(end);
  const renaming = P.seqMap(tokens.name, tokens.after('as', name), (name, alias): Renaming => {
    return { name, alias: alias ?? name };
  });
  const names = tokens.token('{').then(tokens.listUntil('}', renaming, 'a name'));
  const namespace = tokens.token('*').then(tokens.expect('as', "after '*'")).then(name);

  type Unplaced = (span: Span) => Statement;
  const statement = (what: string, ...forms: P.Parser<Unplaced>[]) =>
    tokens.node(tokens.word.then(tokens.required(P.alt(...forms), what)), (place, span) => place(span));
  return {
    import: statement(
      "'{', '*' or the path of a library",
      P.seqMap(names, origin, (names, path) => (span) => ({ kind: 'import', names, path, span })),
      P.seqMap(namespace, origin, (namespace, path) => (span) => ({
        kind: 'import',
        names: [],
        namespace,
        path,
        span,
      })),
      P.seqMap(quotedText(tokens), end, (path) => (span) => ({ kind: 'library', path, span })),
    ),
    export: statement(
      "'let', 'const', 'fn', 'async fn' or '{' after 'export'",
      P.seqMap(names, tokens.after('from', path), end, (names, path) => (span) => ({
        kind: 'export',
        names,
        path,
        span,
      })),
      tokens
        .choose(({ text }) => exportable.get(text))
        .map((declaration) => (span) => {
          return { kind: 'export', names: [{ name: declaration.name, alias: declaration.name }], declaration, span };
        }),
    ),
  };
}
