// Lowering of branches, loops and `try`.

import { type Form, restamp } from '../../compiler/form.ts';
import type { Entry, Node } from '../syntax.ts';
import { lowerBinding } from './blocks.ts';
import type { Builder, Context, Exit } from './context.ts';
import { negativeLiteral } from './expressions.ts';
import { blockLambda } from './functions.ts';

/** A longer chain of `else if` becomes one `cond`, which is flat. */
const LONGEST_IF_CHAIN = 16;

function elseClause(otherwise: Node | undefined, context: Context): Form[] {
  return otherwise === undefined ? [] : [context.at(otherwise).glue('else', context.body(otherwise))];
}

function clauseOf(key: Form, value: Node, context: Context): Form {
  return context.at({ start: key.span.start, end: value.end }).list([key, context.body(value)]);
}

function condClauses(clauses: readonly Entry<Node>[], otherwise: Node | undefined, context: Context): Form[] {
  const tested = clauses.map(({ key, value }) => clauseOf(context.lower(key), value, context));
  return tested.concat(elseClause(otherwise, context));
}

export function lowerIf(node: Node<'if'>, context: Context): Form {
  const { branches, otherwise, end } = node;
  if (branches.length > LONGEST_IF_CHAIN) {
    const at = context.at(node);
    const clauses = branches.map(({ test, body }, index) =>
      clauseOf(index === 0 ? context.lower(test) : context.statement(test), body, context),
    );
    return at.expression(at.scheme('cond'), clauses.concat(elseClause(otherwise, context)));
  }
  const arms = branches.map(({ test, body }) => [context.lower(test), context.body(body)]);
  let rest = otherwise === undefined ? [] : [context.body(otherwise)];
  for (let index = branches.length - 1; index >= 0; index--) {
    const at = context.at({ start: branches[index].start, end });
    rest = [at.list([at.builtin('if'), ...arms[index], ...rest], index === 0 ? 'expression' : 'statement')];
  }
  return rest[0];
}

export function lowerWhen(node: Node<'when'>, context: Context): Form {
  const at = context.at(node);
  const test = context.lower(node.test);
  return at.expression('if', [node.negated ? at.glue('not', test) : test, context.body(node.body)]);
}

export function lowerCond(node: Node<'cond'>, context: Context): Form {
  const at = context.at(node);
  return at.expression(at.scheme('cond'), condClauses(node.clauses, node.otherwise, context));
}

function caseDatum(node: Node, context: Context): Form {
  if (node.kind === 'nil') return context.at(node).list([]);
  const datum = node.kind === 'quote' ? node.operand : node;
  return negativeLiteral(datum, context) ?? context.within({ quoted: true }, () => context.lower(datum));
}

export function lowerCase(node: Node<'case'>, context: Context): Form {
  const subject = context.lower(node.subject);
  const clauses = node.clauses.map(({ key, value }) => {
    const place = key.length === 0 ? value : { start: key[0].start, end: key[key.length - 1].end };
    return clauseOf(context.at(place).list(key.map((datum) => caseDatum(datum, context))), value, context);
  });
  return context.at(node).expression('case', [subject].concat(clauses, elseClause(node.otherwise, context)));
}

/** Repeats `round`, which is given the call that starts the next one. */
function repeat(at: Builder, context: Context, round: (again: Form) => Form): Form {
  const loop = at.temporary('__loop__');
  const body = context.within({ breakTo: { used: false } }, () => round(at.list([loop])));
  return at.escape('__break__', at.glue('letrec', at.list([at.list([loop, at.thunk(body)])]), at.list([loop])));
}

function whileLoop(at: Builder, context: Context, test: Node, parts: () => Form[]): Form {
  return repeat(at, context, (again) => at.glue('if', context.statement(test), at.glue('begin', ...parts(), again)));
}

function loopOf(node: Node<'while' | 'do' | 'for' | 'forIn'>, at: Builder, context: Context): Form {
  switch (node.kind) {
    case 'while':
      return whileLoop(at, context, node.test, () => [context.body(node.body)]);
    case 'do':
      return repeat(at, context, (again) => {
        const body = context.body(node.body);
        const test = context.statement(node.test);
        return at.glue('begin', body, at.glue('if', node.until ? at.glue('not', test) : test, again));
      });
    case 'for': {
      const { first, test, body, step } = node;
      const loop = () => whileLoop(at, context, test, () => [context.body(body), context.body(step)]);
      if ('kind' in first && first.kind !== 'define') return at.glue('begin', context.statement(first), loop());
      return at.glue('let', at.list([lowerBinding(first, context)]), context.binding([first.target], loop));
    }
    case 'forIn': {
      const source = context.lower(node.source);
      const breakTo: Exit = { used: false };
      const body = () => context.within({ breakTo }, () => context.body(node.body));
      const loop = at.glue('for-each', blockLambda(at, [node.variable], context, body), source);
      return breakTo.used ? at.escape('__break__', loop) : loop;
    }
  }
}

export function lowerLoop(node: Node<'while' | 'do' | 'for' | 'forIn'>, context: Context): Form {
  return loopOf(node, context.at(node), context);
}

export function lowerTry(node: Node<'try'>, context: Context): Form {
  const at = context.at(node);
  const { handler, cleanup } = node;
  let form = context.body(node.body);
  if (handler !== undefined) {
    const { variable, clauses, otherwise } = handler;
    const lowered = context.binding([variable], () => condClauses(clauses, otherwise, context));
    form = at.glue('protect', at.spread(context.variable(variable), lowered), form);
  }
  return restamp(cleanup === undefined ? form : at.finally(form, context.body(cleanup)), at.span, 'expression');
}
