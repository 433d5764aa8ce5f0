// Lowering of names, assignments, operators and calls.

import { type Form, Literal, restamp } from '../../compiler/form.ts';
import { Str } from '../../values/str.ts';
import { Flonum } from '../../values/value.ts';
import { DICT_PROPERTIES } from '../members.ts';
import { OPERATOR_PROCEDURES } from '../operators.ts';
import type { Node, Word } from '../syntax.ts';
import { isLaterName } from '../topics/names.ts';
import { lowerStage } from './chains.ts';
import type { Builder, Context } from './context.ts';
import { lowerFunction, lowerNamed } from './functions.ts';
import type { Fallback } from './names.ts';

const LONGEST_NESTED_CHAIN = 100;

/** Built-ins whose result is little more than the function given to them, which therefore takes the result's name. */
const WRAPPERS = new Set([
  ...['Computed', 'WritableComputed', 'Effect', 'derived', 'combine', 'select', 'watch', 'on', 'resource', 'scope'],
  ...['make_thread', 'thread_start', 'TcpServer'],
]);

const JOINERS = new Map([
  ['++', '__concatenator__'],
  ['<>', '__mappender__'],
]);

export function lowerName(word: Word, context: Context): Form {
  const variable = context.variable(word);
  const { quoted, entry } = context.surroundings;
  const fallback = quoted ? undefined : context.names.claim(word.name, entry !== word.name);
  if (fallback === undefined) return variable;
  const at = context.at(word);
  const holder = holderOf(fallback, word, at);
  const otherwise = fallback.kind === 'sibling' ? at.glue(holder, at.symbol(word.name)) : at.glue(holder);
  return at.glue('__if-bound__', variable, variable, otherwise);
}

function holderOf({ holder, isLost }: Fallback, { name }: Word, at: Builder): Form {
  if (!isLost) return at.temporary(holder);
  const complaint = `${name} is defined further down its block, and has no value that can be seen from here`;
  return at.glue('error', at.constant(new Str(complaint, true)));
}

export function lowerAssignment(node: Node<'assign'>, context: Context): Form {
  const at = context.at(node);
  const { target, operator } = node;
  const operand = context.lower(node.value, target.name);
  const value = operator === undefined ? operand : at.glue(operator, lowerName(target, context), operand);
  const variable = context.variable(target);
  const later = context.surroundings.quoted ? undefined : context.names.claim(target.name, false);
  if (later === undefined) return at.expression('set!', [variable, value]);
  const held = at.temporary('__value__');
  const store = at.glue(
    '__if-bound__',
    variable,
    at.glue('set!', variable, held),
    at.glue(holderOf(later, target, at), held),
  );
  return at.expression('let', [at.list([at.list([held, value])]), store]);
}

const procedureOf = (operator: string): string => OPERATOR_PROCEDURES.get(operator) as string;

export function lowerOperator(node: Node<'operator'>, context: Context): Form {
  const at = context.at(node);
  return restamp(at.builtin(procedureOf(node.spelling)), at.span, 'expression');
}

/** A number with a minus sign, as one constant. */
export function negativeLiteral(node: Node, context: Context): Literal | undefined {
  if (node.kind !== 'unary' || node.operator !== '-' || node.operand.kind !== 'literal') return undefined;
  const { value } = node.operand;
  const span = context.span(node);
  if (typeof value === 'number') return new Literal(0 - value, span);
  if (typeof value === 'bigint') return new Literal(-value, span);
  return value instanceof Flonum ? new Literal(new Flonum(-value.value), span) : undefined;
}

export function lowerUnary(node: Node<'unary'>, context: Context): Form {
  if (node.operator === '+') return context.lower(node.operand);
  const constant = context.surroundings.quoted ? undefined : negativeLiteral(node, context);
  return constant ?? context.at(node).expression(procedureOf(node.operator), [context.lower(node.operand)]);
}

function operation(at: Builder, operator: string, left: Form, right: Form): Form {
  switch (operator) {
    case '&&':
      return at.expression('and', [left, right]);
    case '||':
      return at.expression('or', [left, right]);
    case '>>=':
      return at.expression('monad-bind', [left, right]);
    case '===':
      return at.expression('logic_eq', [left, right]);
    case '!=':
      return at.expression('not', [at.glue('equal?', left, right)]);
    case '>>':
      return at.expression('arithmetic-shift', [left, at.glue('-', right)]);
    default:
      return at.expression(procedureOf(operator), [left, right]);
  }
}

/** `a + b + c + …` is as deep as it is long, so it is walked by a loop, and a long one is computed in parts. */
export function lowerBinary(node: Node<'binary'>, context: Context): Form {
  const chain: Node<'binary'>[] = [];
  let first: Node = node;
  for (; first.kind === 'binary'; first = first.left) chain.push(first);
  const parts: Form[] = [];
  let result = context.lower(first);
  for (const [index, link] of chain.reverse().entries()) {
    const at = context.at(link);
    if (index > 0 && index % LONGEST_NESTED_CHAIN === 0) {
      const part = at.temporary(`__part-${parts.length}__`);
      parts.push(at.list([part, result]));
      result = part;
    }
    result =
      link.operator === '|>'
        ? lowerStage(link, result, context)
        : operation(at, link.operator, result, context.lower(link.right));
  }
  const at = context.at(node);
  return parts.length === 0 ? result : at.glue('letrec', at.list(parts), result);
}

export function lowerCall(node: Node<'call'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const { callee, args } = node;
  const { quoted, returnTo } = context.surroundings;
  if (!quoted && callee.kind === 'send' && args.length === 0 && DICT_PROPERTIES.includes(callee.member.name)) {
    return at.expression('__query__', [context.lower(callee.receiver), at.symbol(callee.member.name)]);
  }
  // A call that the entry of this name could not take is meant for the built-in.
  const skipsEntry =
    callee.kind === 'name' && isLaterName(callee.name) && context.names.refuses(callee.name, args.length);
  const head = skipsEntry ? context.variable(callee) : context.lower(callee);
  const called = callee.kind === 'name' ? callee.name : undefined;
  const first: Node | undefined = args[0];
  const withFirst = (form: Form) => at.expression(head, [form].concat(context.lowerAll(args.slice(1))));
  // A function written into `for-each` is a loop body: its `return` leaves the function around it.
  if (called === 'for-each' && first?.kind === 'function' && returnTo !== undefined) {
    return withFirst(lowerFunction(first, context, false));
  }
  // `fold(++, …)` and `fold(<>, …)` join in the order of the list, although `fold` passes the element first.
  const joiner = called === 'fold' && !quoted && first?.kind === 'operator' ? JOINERS.get(first.spelling) : undefined;
  if (joiner !== undefined) return withFirst(context.at(args[0]).glue(joiner, head));
  if (called === undefined || !WRAPPERS.has(called)) return at.expression(head, context.lowerAll(args));
  const title = name ?? (/^[A-Z]/.test(called) ? called : undefined);
  return at.expression(
    head,
    args.map((arg) => lowerNamed(arg, context, title)),
  );
}
