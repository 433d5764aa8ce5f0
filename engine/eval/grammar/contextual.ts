// The grammar of the constructs whose opening word is not reserved. Each parser starts after its word, and fails
// without complaint unless what follows could be in no program that uses the word as a name.

import P from 'parsimmon';
import type { MonadStep, Node, Pattern, Shape, Word } from '../syntax.ts';
import {
  custom,
  Fault,
  failure,
  itemsUntil,
  Mismatch,
  optional,
  type Parser,
  placed,
  required,
  stepOf,
  success,
} from './combinators.ts';
import type { Core } from './expressions.ts';
import { bodyFollows, matchAt, skipSpace } from './scanning.ts';
import { identifier, literal, logicVariable, name, need, parenthesized, sign, token } from './tokens.ts';

const HASKELL_BINDER = /\w+\s*<-/y;

/** A name and the `(` after it, which is left unread. */
const relationName = identifier.skip(P.lookahead(sign('(')));

export function contextualConstructs(core: Core): Record<string, Parser<Shape>> {
  const { expression } = core;
  return {
    mdo: sign('{').then(monadSteps(expression)),
    parallel: sign('async')
      .then(expression)
      .map((body) => ({ kind: 'parallel', body })),
    whenever: whenever(core),
    ...logic(expression),
  };
}

function monadSteps(expression: Parser<Node>): Parser<Shape> {
  const readBinder = stepOf(optional(identifier.skip(sign('<~'))));
  const readValue = stepOf(expression);
  return custom<Shape>((text, from) => {
    const steps: MonadStep[] = [];
    for (let at = from; ; ) {
      const binder = readBinder(text, at);
      const { value, index } = readValue(text, binder.index);
      const step = { variable: binder.value, value, start: skipSpace(text, at), end: index };
      const next = skipSpace(text, index);
      if (text[next] !== ';' && text[next] !== '}') throw new Mismatch(index, '`;`');
      at = text[next] === ';' ? skipSpace(text, next + 1) : next;
      if (text[at] !== '}' && matchAt(HASKELL_BINDER, text, step.start) !== undefined) {
        throw new Fault(step, 'an `mdo` binds with `<~`, as in `x <~ m`');
      }
      if (text[at] !== '}') steps.push(step);
      else if (step.variable === undefined && value.kind !== 'define') {
        return success(at + 1, { kind: 'mdo', steps, last: value });
      } else throw new Fault(step, 'the last item of an `mdo` is its value, so it must be an expression');
    }
  });
}

/** The variable, if the node is a lone `?name`. */
export function logicVariableIn(text: string, node: Node | undefined): Word | undefined {
  return node?.kind === 'group' && text[node.start] === '?' && node.inner.kind === 'name' ? node.inner : undefined;
}

function logic(expression: Parser<Node>): Record<string, Parser<Shape>> {
  const goals = need('{').then(itemsUntil(expression, '}', 1));
  const headVariable = required(logicVariable.or(identifier), "a variable, which is all that a rule's head holds");
  const readArguments = stepOf(sign('(').then(itemsUntil(expression, ')')));
  const readGoals = stepOf(goals);
  const readBody = stepOf(expression.map((goal) => [goal]));

  /** `run` and `fresh` are told from calls only after their `)`. Giving the call spares reading it twice. */
  const callOr = (word: string, construct: (text: string, at: number, args: Node[]) => Parser<Shape> | undefined) =>
    custom<Shape>((text, at) => {
      const { status, value: args, index } = readArguments(text, at);
      if (!status) return failure(at);
      const rest = construct(text, index, args);
      if (rest !== undefined) return stepOf(rest)(text, index);
      const callee: Node = { kind: 'name', name: word, start: at - word.length, end: at };
      return success(index, { kind: 'call', callee, args });
    });
  const opensGoals = (text: string, at: number) => text[skipSpace(text, at)] === '{';

  return {
    run: callOr('run', (text, at, args) => {
      const variable = logicVariableIn(text, args[1]);
      if (args.length !== 2 || variable === undefined || !bodyFollows(text, at)) return undefined;
      const body = custom(opensGoals(text, at) ? readGoals : readBody);
      return body.map((goals) => ({ kind: 'run', count: args[0], variable, goals }));
    }),
    fresh: callOr('fresh', (text, at, args) => {
      const variables = args.flatMap((arg) => logicVariableIn(text, arg) ?? []);
      if (args.length === 0 || variables.length < args.length || !opensGoals(text, at)) return undefined;
      return goals.map((goals) => ({ kind: 'fresh', variables, goals }));
    }),
    conde: sign('{')
      .then(itemsUntil(goals, '}', 1))
      .map((clauses) => ({ kind: 'conde', clauses })),
    fact: P.seqMap(relationName, parenthesized(expression), (relation, args) => ({ kind: 'fact', relation, args })),
    rule: P.seqMap(
      relationName,
      parenthesized(headVariable),
      need(':-').then(P.sepBy1(expression, sign(','))),
      (relation, variables, goals) => ({ kind: 'rule', relation, variables, goals }),
    ),
  };
}

function whenever({ blockRest }: Core): Parser<Shape> {
  const negative = token(/-(?=[\d.])/y).then(literal);
  const term = required(
    P.alt<Pattern['terms'][number]>(
      logicVariable.map((variable) => ({ variable })),
      placed(P.alt(literal, sign('true').result(true), sign('false').result(false)).map((value) => ({ value }))),
      placed(negative.map((value) => ({ value, isNegative: true }))),
      optional(sign("'"))
        .then(identifier)
        .map((symbol) => ({ symbol })),
    ),
    'a `?variable`, a literal or a name, since nothing in a pattern is evaluated',
  );
  const patternAfter = (relation: Parser<Word>): Parser<Pattern> =>
    P.seqMap(relation, parenthesized(term, 1), (relation, terms) => ({ relation, terms }));
  return P.seqMap(
    patternAfter(relationName),
    sign(',').then(patternAfter(name)).many(),
    placed(
      need('{')
        .then(blockRest)
        .map((statements): Shape => ({ kind: 'block', statements })),
    ),
    (first, more, body) => ({ kind: 'whenever', patterns: [first, ...more], body }),
  );
}
