// The grammar of blocks and control flow, and the entry point that parses a whole file.

import P from 'parsimmon';
import type { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { declarationRules, type Rules } from './declaration-grammar.ts';
import { type ExpressionGrammar, expressionGrammar } from './expression-grammar.ts';
import { Tokens } from './tokens.ts';
import type { Block, Clause, Statement } from './tree.ts';

interface Grammar extends ExpressionGrammar {
  readonly tokens: Tokens;
  readonly statement: P.Parser<Statement>;
  readonly block: P.Parser<Block>;
  /** The semicolon that ends a statement. */
  readonly end: P.Parser<unknown>;
  /** A variable declaration or an expression, with its semicolon. */
  readonly simpleStatement: P.Parser<Statement>;
}

/** An interactive entry may leave out its last semicolon. Throws `SourceError`. */
export function parseStatements(source: Source, interactive: boolean): Statement[] {
  const tokens = new Tokens(source);
  const endOfFile = tokens.token('');
  const semicolon = tokens.expect(';', 'after the statement');
  const end = interactive ? P.lookahead(endOfFile).or(semicolon) : semicolon;

  const statement: P.Parser<Statement> = tokens.nested(() => anyStatement);
  const closer = tokens.required(tokens.token('}'), "a statement or '}'");
  const block = tokens.node(
    P.seq(tokens.expect('{', 'to open a block'), statement.many(), closer),
    ([, statements], span): Block => ({ statements, span }),
  );
  const expressions = expressionGrammar(tokens, block);
  const declarations = declarationRules(tokens, expressions, end);
  const expressionStatement = tokens.node(
    expressions.optionalExpression.skip(end),
    (value, span): Statement => ({ kind: 'expression', value, span }),
  );
  const simpleStatement = tokens.choose(({ text }) => (text === 'let' ? declarations.let : expressionStatement));
  const grammar = { ...expressions, tokens, statement, block, end, simpleStatement };
  const rules = new Map(
    Object.entries({ ...declarations, ...branchRules(grammar), ...loopRules(grammar), ...exitRules(grammar) }),
  );
  const anyStatement = tokens.choose(({ text }) => rules.get(text) ?? expressionStatement);

  const objectLiteral = P.lookahead(P.seq(tokens.token('{'), tokens.word, tokens.token(':')));
  const functionLiteral = P.lookahead(P.seq(tokens.token('fn'), tokens.token('(')));
  const topLevel = interactive ? objectLiteral.or(functionLiteral).then(expressionStatement).or(statement) : statement;
  return topLevel.many().skip(tokens.required(endOfFile, 'a statement')).tryParse(source.text);
}

function headOf({ tokens, expression }: Grammar, keyword: string) {
  return tokens
    .token(keyword)
    .then(tokens.expect('(', `after '${keyword}'`))
    .then(expression)
    .skip(tokens.expect(')', "to close '('"));
}

function branchRules(grammar: Grammar): Rules {
  const { tokens, statement, expression, block } = grammar;
  const chained = statement.map((inner): Block => ({ statements: [inner], span: inner.span }));
  const alternative = tokens.choose(({ text }) => (text === 'if' ? chained : block));
  const label = P.alt(tokens.token('case').then(expression), tokens.token('default').result(undefined));
  const clause = tokens.node(
    P.seq(label, tokens.expect(':', 'after the label'), statement.many()),
    ([test, , statements], span): Clause => ({ test, statements, span }),
  );
  const clauses = tokens
    .expect('{', 'to open the cases')
    .then(clause.many())
    .skip(tokens.required(tokens.token('}'), "a statement, 'case', 'default' or '}'"));
  return {
    '{': block.map((inner) => ({ kind: 'block', ...inner })),
    if: tokens.node(
      P.seq(headOf(grammar, 'if'), block, tokens.after('else', alternative)),
      ([test, consequent, alternative], span) => ({ kind: 'if', test, consequent, alternative, span }),
    ),
    switch: tokens.node(P.seq(headOf(grammar, 'switch'), clauses), ([subject, clauses], span) => {
      const [, second] = clauses.filter(({ test }) => test === undefined);
      if (second !== undefined) throw new SourceError("a switch has only one 'default'", second.span);
      return { kind: 'switch', subject, clauses, span };
    }),
  };
}

function loopRules(grammar: Grammar): Rules {
  const { tokens, expression, optionalExpression, simpleStatement, block } = grammar;
  const opening = tokens.word.then(tokens.expect('(', "after 'for'"));
  const closing = tokens.expect(')', "to close '('");
  const variables = P.seq(tokens.token('let').then(tokens.name), tokens.after(',', tokens.name)).skip(
    tokens.token('in'),
  );
  const each = tokens.node(
    P.seq(opening.then(variables), expression.skip(closing), block),
    ([[first, second], subject, body], span): Statement => {
      return { kind: 'each', key: second && first, item: second ?? first, subject, body, span };
    },
  );
  const withoutLet = P.seq(tokens.name, tokens.token('in')).map(([name]): never => {
    throw new SourceError(`the loop's variable needs 'let': for (let ${name.text} in …)`, name.span);
  });
  const counted = tokens.node(
    P.seq(
      opening.then(
        P.alt<Statement | undefined>(
          withoutLet,
          simpleStatement,
          tokens.expect(';', 'or a first step').result(undefined),
        ),
      ),
      optionalExpression.fallback(undefined).skip(tokens.expect(';', 'after the condition')),
      optionalExpression.fallback(undefined).skip(closing),
      block,
    ),
    ([start, test, step, body], span): Statement => ({ kind: 'loop', start, test, step, body, span }),
  );
  return {
    for: each.or(counted),
    while: tokens.node(P.seq(headOf(grammar, 'while'), block), ([test, body], span) => ({
      kind: 'loop',
      test,
      body,
      span,
    })),
  };
}

function exitRules({ tokens, expression, optionalExpression, block, end }: Grammar): Rules {
  const keyword = tokens.word;
  const bare = (kind: 'break' | 'continue') => tokens.node(keyword.skip(end), (_, span): Statement => ({ kind, span }));
  const withValue = (kind: 'throw' | 'defer') =>
    tokens.node(keyword.then(expression).skip(end), (value, span): Statement => ({ kind, value, span }));
  const handler = P.seqMap(
    tokens.expect('(', "and a name after 'catch'").then(tokens.required(tokens.name, 'a name')),
    tokens.expect(')', 'after the name').then(block),
    (name, body) => ({ name, body }),
  );
  return {
    break: bare('break'),
    continue: bare('continue'),
    throw: withValue('throw'),
    defer: withValue('defer'),
    return: tokens.node(keyword.then(optionalExpression.fallback(undefined)).skip(end), (value, span) => ({
      kind: 'return',
      value,
      span,
    })),
    try: tokens.node(
      P.seq(keyword.then(block), tokens.after('catch', handler), tokens.after('finally', block)),
      ([body, handler, cleanup], span) => {
        if (handler === undefined && cleanup === undefined) throw tokens.missing("'catch' or 'finally'", span.end);
        return { kind: 'try', body, handler, cleanup, span };
      },
    ),
  };
}
