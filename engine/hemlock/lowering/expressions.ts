// Lowers expressions. Operators become calls of the runtime library's procedures of the same name.

import { type Form, Literal, restamp } from '../../compiler/form.ts';
import { isPredefined } from '../names.ts';
import type { Expression } from '../syntax/tree.ts';
import { lowerAssignment, lowerStep } from './assignments.ts';
import { lowerFunction, lowerSelf } from './functions.ts';
import { expression, glue, type Part, quoted, text, variable } from './glue.ts';
import type { Lowerer, Use } from './lowerer.ts';
import type { Scope } from './scope.ts';

const BINARY_NAMES: Record<string, string> = { '&': 'bit-and', '|': 'bit-or', '^': 'bit-xor' };
const UNARY_NAMES: Record<string, string> = { '-': 'negate', '~': 'bit-not', await: 'await' };
const GIVES_BOOL = new Set(['==', '!=', '<', '<=', '>', '>=', '&&', '||', '!']);

export function lowerExpression(node: Expression, scope: Scope, lower: Lowerer, use: Use): Form {
  const { span } = node;
  switch (node.kind) {
    case 'constant':
      return node.value === null ? restamp(glue(span, 'null'), span, 'expression') : new Literal(node.value, span);
    case 'string':
      return glue(span, ['new-string', text(node)]);
    case 'template':
      return expression(span, ['template', ...node.parts.map((part) => lowerOperand(part, scope, lower))]);
    case 'name':
      return lowerName(node, scope);
    case 'self':
      return lowerSelf(span, scope);
    case 'array':
      return expression(span, ['array', ...node.items.map((item) => lower.expression(item, scope))]);
    case 'object':
      return expression(span, [
        'object',
        ...node.fields.flatMap(({ name, value }) => [
          quoted(name),
          lower.expression(value, scope, { name: name.text, as: 'field' }),
        ]),
      ]);
    case 'function':
      return lowerFunction(node, scope, lower, use);
    case 'unary':
      if (node.operator === '!') return expression(span, ['not', lowerTest(node.operand, scope, lower)]);
      return expression(span, [UNARY_NAMES[node.operator], lower.expression(node.operand, scope)]);
    case 'binary':
      return expression(span, lowerBinary(node, scope, lower));
    case 'conditional':
      return expression(span, [
        'if',
        lowerTest(node.test, scope, lower),
        lower.expression(node.consequent, scope),
        lower.expression(node.alternative, scope),
      ]);
    case 'assign':
      return lowerAssignment(node, scope, lower, true);
    case 'step':
      return lowerStep(node, scope, lower, true);
    case 'field':
      return expression(span, [
        node.optional ? 'field?' : 'field',
        lower.expression(node.subject, scope),
        quoted(node.name),
      ]);
    case 'index':
      return guarded(node, scope, lower, (subject) => ['index', subject, lowerOperand(node.index, scope, lower)]);
    case 'call':
      return lowerCall(node, scope, lower);
  }
}

/** A Scheme boolean for the truth of an expression. */
export function lowerTest(node: Expression, scope: Scope, lower: Lowerer): Form {
  const form = lower.expression(node, scope);
  const isBool = (node.kind === 'binary' || node.kind === 'unary') && GIVES_BOOL.has(node.operator);
  return isBool ? form : glue(node.span, ['true?', form]);
}

/** For a value that is only looked at, where a string literal needs no copy. */
export function lowerOperand(node: Expression, scope: Scope, lower: Lowerer): Form {
  return node.kind === 'string' ? text(node) : lower.expression(node, scope);
}

function lowerName(node: Expression<'name'>, scope: Scope): Form {
  const name = variable(node, 'expression');
  if (scope.resolve(node.text) !== undefined || !isPredefined(node.text)) return name;
  const predefined = ['predefined', quoted(node)];
  return glue(node.span, scope.interactive ? ['if', ['%bound?', name], name, predefined] : predefined);
}

function lowerBinary({ operator, left, right }: Expression<'binary'>, scope: Scope, lower: Lowerer): Part[] {
  if (operator === '&&' || operator === '||') {
    return [operator === '&&' ? 'and' : 'or', lowerTest(left, scope, lower), lowerTest(right, scope, lower)];
  }
  if (operator === '??') {
    const binding = ['%left', lower.expression(left, scope)];
    return ['let', [binding], ['if', ['null?', '%left'], lower.expression(right, scope), '%left']];
  }
  return [BINARY_NAMES[operator] ?? operator, lowerOperand(left, scope, lower), lowerOperand(right, scope, lower)];
}

/** Applies a suffix to its subject; after `?.`, only to one that is not null. */
function guarded(
  node: Expression<'index' | 'call'>,
  scope: Scope,
  lower: Lowerer,
  apply: (subject: Part) => Part[],
): Form {
  const subject = lower.expression(node.subject, scope);
  if (!node.optional) return expression(node.span, apply(subject));
  return unlessNull(node, subject, apply('%subject'));
}

function unlessNull({ span }: Expression, subject: Form, access: Part[]): Form {
  return glue(span, ['let', [['%subject', subject]], ['if', ['null?', '%subject'], 'null', expression(span, access)]]);
}

function lowerCall(node: Expression<'call'>, scope: Scope, lower: Lowerer): Form {
  const args = () => node.args.map((argument) => lower.expression(argument, scope, { as: 'argument' }));
  const callee = node.subject;
  if (callee.kind !== 'field' || node.optional) return guarded(node, scope, lower, (subject) => [subject, ...args()]);
  const receiver = lower.expression(callee.subject, scope);
  const invoke = (subject: Part) => ['invoke', subject, variable(callee.name), ...args()];
  return callee.optional ? unlessNull(node, receiver, invoke('%subject')) : expression(node.span, invoke(receiver));
}
