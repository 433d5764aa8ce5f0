// Lowers `=`, `+=` and `++`. The subject and index of a target are evaluated once.

import type { Form } from '../../compiler/form.ts';
import type { Expression, Target } from '../syntax/tree.ts';
import { expression, failure, glue, type Part, quoted, variable } from './glue.ts';
import type { Lowerer } from './lowerer.ts';
import type { Scope } from './scope.ts';

/** A place that can be read and written, once `bindings` are in force. A write to a variable gives no value. */
interface Place {
  readonly bindings: readonly Part[];
  readonly read: Part;
  write(value: Part): Part[];
}

export function lowerAssignment(node: Expression<'assign'>, scope: Scope, lower: Lowerer, isValueUsed: boolean): Form {
  const { target, operator, span } = node;
  const place = placeOf(target, scope, lower, operator !== undefined);
  const use = target.kind === 'name' ? { name: target.text } : target.kind === 'field' ? fieldUse(target) : {};
  const operand = lower.expression(node.value, scope, use);
  if (operator === undefined && target.kind === 'name' && declaresByAssigning(target.text, scope)) {
    scope.declare(target.text);
    scope.hoisted.push(target);
  }
  const write = place.write(operator === undefined ? operand : [operator, place.read, operand]);
  return expression(span, within(place, target.kind === 'name' && isValueUsed ? ['begin', write, place.read] : write));
}

const fieldUse = (target: Expression<'field'>) => ({ name: target.name.text, as: 'field' }) as const;

/** Assigning to a name that is declared nowhere creates it. A REPL entry cannot tell, so there it only assigns. */
function declaresByAssigning(name: string, scope: Scope): boolean {
  return scope.resolve(name) === undefined && !scope.interactive;
}

export function lowerStep(node: Expression<'step'>, scope: Scope, lower: Lowerer, isValueUsed: boolean): Form {
  const place = placeOf(node.target, scope, lower, true);
  const operator = node.operator === '++' ? 'increment' : 'decrement';
  let change = place.write([operator, place.read]);
  if (isValueUsed) {
    change = node.isPrefix
      ? ['let', [['%new', [operator, place.read]]], place.write('%new'), '%new']
      : ['let', [['%old', place.read]], place.write([operator, '%old']), '%old'];
  }
  return expression(node.span, within(place, change));
}

function within(place: Place, change: Part[]): Part[] {
  return place.bindings.length === 0 ? change : ['let', place.bindings, change];
}

function placeOf(target: Target, scope: Scope, lower: Lowerer, isRead: boolean): Place {
  if (target.kind === 'name') {
    const isConstant = scope.resolve(target.text) === 'constant';
    if (!isConstant) scope.noteAssignment(target);
    const refusal = failure(target.span, `Cannot assign to const variable '${target.text}'`);
    return {
      bindings: [],
      read: variable(target),
      write: (value) => (isConstant ? ['begin', value, refusal] : ['set!', variable(target), value]),
    };
  }
  const bindings: Part[] = [];
  const once = (name: string, node: Expression): Part => {
    const form = lower.expression(node, scope);
    if (!isRead) return form;
    bindings.push([name, form]);
    return name;
  };
  const subject = once('%subject', target.subject);
  const key = target.kind === 'field' ? quoted(target.name) : once('%key', target.index);
  return {
    bindings,
    read: glue(target.span, [target.kind, subject, key]),
    write: (value) => [`set-${target.kind}!`, subject, key, value],
  };
}
