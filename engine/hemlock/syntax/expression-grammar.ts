// The grammar of expressions, types and function signatures. Binary operators use precedence climbing, so that a
// level of brackets costs a few stack frames and not one for each level of precedence.

import P from 'parsimmon';
import { SourceError } from '../../source/source-error.ts';
import type { Value } from '../../values/value.ts';
import { numberLiteral, quotedText, runeLiteral, templateLiteral } from './literals.ts';
import { isName, runAt, type Tokens } from './tokens.ts';
import type { Annotation, Block, Expression, Parameter, Target, Word } from './tree.ts';

const LEVELS = ['??', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((text) => [text, rank] as const)));
const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '/=']);
const PREFIXES = new Set(['!', '-', '~', '++', '--', 'await']);

/** What follows an operand, waiting for that operand. */
type Suffix = (subject: Expression) => Expression;

export interface ExpressionGrammar {
  /** Fails, without an error, where no expression starts. */
  readonly optionalExpression: P.Parser<Expression>;
  readonly expression: P.Parser<Expression>;
  readonly annotation: P.Parser<Annotation>;
  /** From the opening parenthesis of the parameters to the end of the body. */
  readonly signatureAndBody: P.Parser<Pick<Expression<'function'>, 'parameters' | 'returns' | 'body'>>;
}

export function expressionGrammar(tokens: Tokens, block: P.Parser<Block>): ExpressionGrammar {
  const optionalExpression: P.Parser<Expression> = tokens.nested(() => whole);
  const expression = tokens.required(optionalExpression, 'an expression');
  const annotation = annotationGrammar(tokens);
  const signatureAndBody = P.seqMap(
    tokens.expect('(', 'before the parameters').then(parameterList(tokens, annotation, expression)),
    tokens.after(':', annotation),
    block,
    (parameters, returns, body) => ({ parameters, returns, body }),
  );
  const operand = withSuffixes(tokens, primaryGrammar(tokens, expression, signatureAndBody), expression);
  const whole = withAssignment(tokens, withOperators(tokens, withPrefixes(tokens, operand)), expression);
  return { optionalExpression, expression, annotation, signatureAndBody };
}

function annotationGrammar(tokens: Tokens): P.Parser<Annotation> {
  const typeName = tokens.matching((text) => isName(text) || text === 'object' || text === 'null');
  // Takes one character, since the closer may be the start of `>>` or `>=`.
  const closer = P<null>((_, at) => {
    const { text, span } = tokens.peek(at);
    if (!text.startsWith('>')) throw tokens.missing("'>' after the element type", at);
    return P.makeSuccess(span.start + 1, null);
  });
  const element = tokens.after('<', tokens.nested(() => annotation).skip(closer));
  const array = tokens.node(tokens.token('array').then(element), (element, span) => ({ text: 'array', element, span }));
  const annotation: P.Parser<Annotation> = tokens.required(P.alt<Annotation>(array, typeName), 'a type');
  return annotation;
}

function parameterList(tokens: Tokens, annotation: P.Parser<Annotation>, expression: P.Parser<Expression>) {
  const parameter = P.seqMap(
    tokens.token('ref').fallback(undefined).then(tokens.name),
    tokens.after(':', annotation),
    tokens.after('?', tokens.expect(':', "after '?', then the default value").then(expression)),
    (name, type, fallback): Parameter => ({ name, type, fallback }),
  );
  return tokens.listUntil(')', parameter, 'a parameter').map((parameters) => {
    const seen = new Set<string>();
    parameters.forEach(({ name, fallback }, index) => {
      if (seen.has(name.text)) throw new SourceError(`two parameters are named '${name.text}'`, name.span);
      if (fallback === undefined && parameters[index - 1]?.fallback !== undefined) {
        throw new SourceError('a required parameter cannot follow an optional one', name.span);
      }
      seen.add(name.text);
    });
    return parameters;
  });
}

function primaryGrammar(
  tokens: Tokens,
  expression: P.Parser<Expression>,
  signatureAndBody: ExpressionGrammar['signatureAndBody'],
): P.Parser<Expression> {
  const constant = (value: Value) => tokens.word.map(({ span }): Expression => ({ kind: 'constant', value, span }));
  const field = P.seqMap(tokens.word, tokens.expect(':', 'after the field name').then(expression), (name, value) => ({
    name,
    value,
  }));
  const functionAfter = (opening: P.Parser<Word>, isAsync: boolean) =>
    tokens.node(
      opening.then(signatureAndBody),
      (rest, span): Expression => ({ kind: 'function', isAsync, ...rest, span }),
    );
  const byFirstToken = new Map<string, P.Parser<Expression>>([
    ['true', constant(true)],
    ['false', constant(false)],
    ['null', constant(null)],
    ['self', tokens.word.map(({ span }) => ({ kind: 'self', span }))],
    ['"', quotedText(tokens).map((word) => ({ kind: 'string', ...word }))],
    ["'", runeLiteral(tokens)],
    ['`', templateLiteral(tokens, expression)],
    ['(', P.seqMap(tokens.token('('), expression, tokens.expect(')', "to close '('"), (_, inner) => inner)],
    [
      '[',
      tokens.node(tokens.token('[').then(tokens.listUntil(']', expression, 'an element')), (items, span) => ({
        kind: 'array',
        items,
        span,
      })),
    ],
    [
      '{',
      tokens.node(tokens.token('{').then(tokens.listUntil('}', field, 'a field')), (fields, span) => ({
        kind: 'object',
        fields,
        span,
      })),
    ],
    ['fn', functionAfter(tokens.word, false)],
    ['async', functionAfter(tokens.word.then(tokens.expect('fn', "after 'async'")), true)],
  ]);
  const name = tokens.name.map((word): Expression => ({ kind: 'name', ...word }));
  const number = numberLiteral(tokens);
  return tokens.choose(({ text }) => byFirstToken.get(text) ?? (isName(text) ? name : number));
}

function targetOf(node: Expression, operator: string): Target {
  if (node.kind === 'name' || ((node.kind === 'field' || node.kind === 'index') && !node.optional)) return node;
  throw new SourceError(`'${operator}' needs a variable, an element or a field to change`, node.span);
}

function withSuffixes(tokens: Tokens, primary: P.Parser<Expression>, expression: P.Parser<Expression>) {
  const args = tokens.token('(').then(tokens.listUntil(')', expression, 'an argument'));
  const subscript = tokens.token('[').then(expression).skip(tokens.expect(']', 'after the index'));
  const fieldName = tokens.required(tokens.word, 'a field name');
  // Each takes its operand's span for now; the loop below stretches it.
  const call = (optional: boolean) =>
    args.map(
      (args): Suffix =>
        (subject) => ({ kind: 'call', subject, args, optional, span: subject.span }),
    );
  const index = (optional: boolean) =>
    subscript.map(
      (index): Suffix =>
        (subject) => ({ kind: 'index', subject, index, optional, span: subject.span }),
    );
  const field = (optional: boolean) =>
    fieldName.map(
      (name): Suffix =>
        (subject) => ({ kind: 'field', subject, name, optional, span: subject.span }),
    );
  const step = (operator: string) =>
    tokens.token(operator).result<Suffix>((node) => ({
      kind: 'step',
      operator,
      isPrefix: false,
      target: targetOf(node, operator),
      span: node.span,
    }));
  const suffixes = new Map<string, P.Parser<Suffix>>([
    ['(', call(false)],
    ['[', index(false)],
    ['.', tokens.token('.').then(field(false))],
    ['?.', tokens.token('?.').then(P.alt(call(true), index(true), field(true)))],
    ['++', step('++')],
    ['--', step('--')],
  ]);
  return P<Expression>((input, at) => {
    const start = tokens.peek(at).span.start;
    let reply = runAt(primary, input, at);
    while (reply.status) {
      const suffix = suffixes.get(tokens.peek(reply.index).text);
      if (suffix === undefined) break;
      const { index, value: apply } = runAt(suffix, input, reply.index) as P.SuccessReply<Suffix>;
      reply = P.makeSuccess(index, { ...apply(reply.value), span: tokens.span(start, index) });
    }
    return reply;
  });
}

function withPrefixes(tokens: Tokens, operand: P.Parser<Expression>): P.Parser<Expression> {
  const rest = tokens.required(
    tokens.nested(() => unary),
    'an expression',
  );
  const prefixed = tokens.node(
    P.seq(
      tokens.matching((text) => PREFIXES.has(text)),
      rest,
    ),
    ([{ text: operator }, operand], span): Expression =>
      operator === '++' || operator === '--'
        ? { kind: 'step', operator, isPrefix: true, target: targetOf(operand, operator), span }
        : { kind: 'unary', operator, operand, span },
  );
  const unary: P.Parser<Expression> = tokens.choose(({ text }) => (PREFIXES.has(text) ? prefixed : operand));
  return unary;
}

function withOperators(tokens: Tokens, operand: P.Parser<Expression>): P.Parser<Expression> {
  function climb(input: string, at: number, lowest: number): P.Reply<Expression> {
    const start = tokens.peek(at).span.start;
    let left = runAt(operand, input, at);
    while (left.status) {
      const { text: operator, span } = tokens.peek(left.index);
      const rank = PRECEDENCE.get(operator);
      if (rank === undefined || rank < lowest) break;
      if (input.startsWith('/*', span.start)) throw tokens.missing('an operator', left.index);
      const right = climb(input, span.end, rank + 1);
      if (!right.status) {
        if (input[span.end] === '=') throw new SourceError(`there is no '${operator}=' operator`, span);
        throw tokens.missing(`an expression after '${operator}'`, span.end);
      }
      const whole = tokens.span(start, right.index);
      left = P.makeSuccess(right.index, {
        kind: 'binary',
        operator,
        left: left.value,
        right: right.value,
        span: whole,
      });
    }
    return left;
  }
  return P((input, at) => climb(input, at, 0));
}

function withAssignment(tokens: Tokens, operation: P.Parser<Expression>, expression: P.Parser<Expression>) {
  const branches = P.seq(expression, tokens.expect(':', "between the branches of '?'").then(expression));
  return P<Expression>((input, at) => {
    const start = tokens.peek(at).span.start;
    const left = runAt(operation, input, at);
    if (!left.status) return left;
    const { text, span: sign } = tokens.peek(left.index);
    if (text === '?') {
      const { index, value } = runAt(branches, input, sign.end) as P.SuccessReply<[Expression, Expression]>;
      const [consequent, alternative] = value;
      const span = tokens.span(start, index);
      return P.makeSuccess(index, { kind: 'conditional', test: left.value, consequent, alternative, span });
    }
    if (!ASSIGNMENTS.has(text)) return left;
    const target = targetOf(left.value, text);
    const { index, value } = runAt(expression, input, sign.end) as P.SuccessReply<Expression>;
    const operator = text === '=' ? undefined : text[0];
    return P.makeSuccess(index, { kind: 'assign', operator, target, value, span: tokens.span(start, index) });
  });
}
