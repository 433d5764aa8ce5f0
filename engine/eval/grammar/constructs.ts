// The grammar of the constructs that open with a keyword. Each parser starts after its keyword.

import P from 'parsimmon';
import type { Binding, Branch, Entry, Handler, Node, Parameters, Shape, Word } from '../syntax.ts';
import {
  custom,
  Fault,
  failure,
  itemsUntil,
  optional,
  type Parser,
  placed,
  required,
  stepOf,
  success,
} from './combinators.ts';
import type { Core } from './expressions.ts';
import { closerFollows, skipSpace } from './scanning.ts';
import { anyWord, equals, identifier, name, need, parenthesized, sign, token } from './tokens.ts';

type Constructs = Record<string, Parser<Shape>>;

/** Builds a node from the results of parsers in sequence. */
function form<Parts extends unknown[]>(
  parsers: { [Index in keyof Parts]: Parser<Parts[Index]> },
  build: (...parts: Parts) => Shape,
): Parser<Shape> {
  return P.seq<unknown>(...parsers).map((parts) => build(...(parts as Parts)));
}

function entryOf<Key>(key: Parser<Key>, value: Parser<Node>): Parser<Entry<Key>> {
  return P.seqMap(key, need(':'), value, (key, _, value) => ({ key, value }));
}

const inParentheses = <T>(parser: Parser<T>): Parser<T> => parser.wrap(need('('), need(')'));

function bindingOf(expression: Parser<Node>): Parser<Binding> {
  return P.seqMap(name, equals, expression, (target, _, value) => ({
    target,
    value,
    start: target.start,
    end: value.end,
  }));
}

export function constructs(core: Core): Constructs {
  return { ...basics(core), ...branches(core), ...loops(core), ...scopes(core), ...objects(core), ...modules(core) };
}

function basics({ expression, producer }: Core): Constructs {
  const parameters: Parser<Parameters> = P.seqMap(
    need('('),
    optional(P.seq(identifier, sign(',').then(name).many())),
    optional(sign('..').then(name)),
    required(sign(')'), 'a parameter or `)`'),
    (_, names, rest) => ({ required: names === undefined ? [] : [names[0], ...names[1]], rest }),
  );
  return {
    true: form([], () => ({ kind: 'literal', value: true })),
    false: form([], () => ({ kind: 'literal', value: false })),
    nil: form([], () => ({ kind: 'nil' })),
    break: form([], () => ({ kind: 'break' })),
    define: form([name, equals, expression], (target, _, value) => ({ kind: 'define', target, value })),
    function: form([parameters, expression], (parameters, body) => ({ kind: 'function', parameters, body })),
    generator: form([parameters, expression], (parameters, body) => ({ kind: 'generator', parameters, body })),
    return: form([expression], (value) => ({ kind: 'return', value })),
    yield: form([expression], (value) => ({ kind: 'yield', value })),
    async: form([expression], (body) => ({ kind: 'async', body })),
    await: form([inParentheses(expression)], (operand) => ({ kind: 'await', operand })),
    values: form([parenthesized(expression)], (items) => ({ kind: 'values', items })),
    receive: form([parenthesized(name), need('from').then(producer), expression], (names, producer, body) => ({
      kind: 'receive',
      names,
      producer,
      body,
    })),
    test_group: form([inParentheses(expression), expression], (title, body) => ({ kind: 'testGroup', title, body })),
  };
}

function branches({ expression }: Core): Constructs {
  const test = inParentheses(expression);
  const readTest = stepOf(test);
  const readBody = stepOf(expression);
  const readElse = stepOf(token(/else(?![\w?!]|\s*:)/y));
  const readIf = stepOf(sign('if'));

  // A loop, so that a chain of `else if` is not nesting.
  const ifChain = custom<Shape>((text, from) => {
    const branches: Branch[] = [];
    for (let at = from; ; ) {
      const condition = readTest(text, at);
      const body = readBody(text, condition.index);
      branches.push({ start: at - 'if'.length, test: condition.value, body: body.value });
      const afterElse = readElse(text, body.index);
      if (!afterElse.status) return success(body.index, { kind: 'if', branches });
      const afterIf = readIf(text, afterElse.index);
      if (!afterIf.status) {
        const otherwise = readBody(text, afterElse.index);
        return success(otherwise.index, { kind: 'if', branches, otherwise: otherwise.value });
      }
      at = afterIf.index;
    }
  });

  /** Clauses up to `)`, of which the last may be `else`. */
  function clausesOf<Key>(key: Parser<Key>): Parser<{ clauses: Entry<Key>[]; otherwise?: Node }> {
    const keyOrElse = P.alt<Key | undefined>(sign('else').result(undefined), key);
    return itemsUntil(placed(entryOf(keyOrElse, expression)), ')', 1).map((all) => {
      const fallback = all.find((clause) => clause.key === undefined);
      if (fallback === undefined) return { clauses: all as Entry<Key>[] };
      if (fallback !== all.at(-1)) throw new Fault(fallback, 'the `else` clause must come last');
      return { clauses: all.slice(0, -1) as Entry<Key>[], otherwise: fallback.value };
    });
  }

  const oneArmed = (negated: boolean) =>
    form([test, expression], (test, body) => ({ kind: 'when', negated, test, body }));
  return {
    if: ifChain,
    when: oneArmed(false),
    unless: oneArmed(true),
    cond: form([need('(').then(clausesOf(expression))], (clauses) => ({ kind: 'cond', ...clauses })),
    case: form([expression.wrap(need('('), need(',')), clausesOf(parenthesized(expression))], (subject, clauses) => ({
      kind: 'case',
      subject,
      ...clauses,
    })),
  };
}

function loops({ expression }: Core): Constructs {
  const test = inParentheses(expression);
  const loopVariable = P.seq(sign('let'), identifier).map(([, variable]) => variable);
  const forIn = form(
    [loopVariable.skip(sign('in')), expression.skip(need(')')), expression],
    (variable, source, body) => ({
      kind: 'forIn',
      variable,
      source,
      body,
    }),
  );
  const first = P.alt<Binding | Node>(
    P.lookahead(loopVariable).then(sign('let')).then(bindingOf(expression)),
    expression,
  );
  const counted = form(
    [first, need(',').then(expression), expression.wrap(need(','), need(')')), expression],
    (first, test, step, body) => ({ kind: 'for', first, test, step, body }),
  );
  const ending = required(sign('until').or(sign('while')), '`until` or `while`');
  return {
    while: form([test, expression], (test, body) => ({ kind: 'while', test, body })),
    do: form([expression, ending, test], (body, word, test) => ({ kind: 'do', body, until: word === 'until', test })),
    for: need('(').then(forIn.or(counted)),
  };
}

function scopes({ expression }: Core): Constructs {
  const binding = bindingOf(expression);
  const letForm = (keyword: 'let' | 'let*' | 'letrec') =>
    form([parenthesized(binding), expression], (bindings, body) => ({ kind: 'let', keyword, bindings, body }));

  const noBody = custom<undefined>((text, at) =>
    closerFollows(text, at) && !/\w/.test(text[skipSpace(text, at)] ?? '') ? success(at, undefined) : failure(at),
  );
  const handler: Parser<Handler> = P.seqMap(
    sign('catch').then(need('(')).then(name),
    P.alt<Omit<Handler, 'variable'>>(
      sign(',')
        .then(itemsUntil(entryOf(expression, expression), ')', 1))
        .map((clauses) => ({ clauses })),
      need(')')
        .then(expression)
        .map((otherwise) => ({ clauses: [], otherwise })),
    ),
    (variable, rest) => ({ variable, ...rest }),
  );
  const catchOrFinally = required(P.lookahead(sign('catch').or(sign('finally'))), '`catch` or `finally`');
  return {
    let: letForm('let'),
    'let*': letForm('let*'),
    letrec: letForm('letrec'),
    with: form([parenthesized(binding, 1), P.alt<Node | undefined>(noBody, expression)], (bindings, body) => ({
      kind: 'with',
      bindings,
      body,
    })),
    try: form(
      [expression.skip(catchOrFinally), optional(handler), optional(sign('finally').then(expression))],
      (body, handler, cleanup) => ({ kind: 'try', body, handler, cleanup }),
    ),
  };
}

function objects({ expression }: Core): Constructs {
  const entries: Parser<Entry<Word>[]> = parenthesized(entryOf(required(anyWord, 'a member name'), expression));
  const members = form([entries], (entries) => ({ kind: 'interface', entries }));
  const withStatics = P.seq(sign('static').then(entries), placed(need('interface').then(members)));
  const classForm = (abstract: boolean) =>
    form(
      [
        parenthesized(name),
        P.alt<[Entry<Word>[] | undefined, Node]>(
          withStatics,
          expression.map((body) => [undefined, body]),
        ),
      ],
      (parameters, [statics, body]) => ({ kind: 'class', abstract, parameters, statics, body }),
    );
  return {
    interface: members,
    constructor: classForm(false),
    abstract: sign('constructor')
      .then(classForm(true))
      .or(form([], () => ({ kind: 'abstract' }))),
    super: form([expression], (parent) => ({ kind: 'super', parent })),
    record: form([name, parenthesized(name, 1)], (target, fields) => ({ kind: 'record', target, fields })),
  };
}

function modules({ expression, blockRest }: Core): Constructs {
  const path = parenthesized(required(anyWord.or(placed(token(/\d+/y).map((name) => ({ name })))), 'a name'), 1);
  const fileName = required(P.lookahead(sign('"')), 'a file name in double quotes').then(expression);
  const rules = need('{').then(itemsUntil(entryOf(parenthesized(expression, 1), expression), '}'));
  return {
    include: form([parenthesized(fileName, 1)], (paths) => ({ kind: 'include', paths })),
    library: form([path, need('{').then(blockRest)], (path, statements) => ({ kind: 'library', path, statements })),
    import: form([path], (path) => ({ kind: 'import', path })),
    export: form([parenthesized(name)], (names) => ({ kind: 'export', names })),
    macro: form([name, expression], (target, transformer) => ({ kind: 'macro', target, transformer })),
    syntax_rules: form([parenthesized(name), rules], (literals, rules) => ({ kind: 'syntaxRules', literals, rules })),
  };
}
