// Lowers sequences of statements, and the declarations in them.

import { type Form, restamp } from '../../compiler/form.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Expression, Statement, Word } from '../syntax/tree.ts';
import { converted, typeName } from './annotations.ts';
import { lowerAssignment, lowerStep } from './assignments.ts';
import * as control from './control.ts';
import { failure, glue, type Part, quoted, statement, text, variable } from './glue.ts';
import type { Lowerer } from './lowerer.ts';
import type { Declaration, Scope } from './scope.ts';

export interface Definition {
  readonly name: Word;
  readonly declaration: Declaration;
  readonly value: Form;
  readonly span: Span;
}

/**
 * A declaration is a `define`, so that functions can call each other. If its name has already been used for an outer
 * variable, it is a `let` around the rest of the body.
 */
export function lowerBody(statements: readonly Statement[], scope: Scope, lower: Lowerer, rest?: () => Form[]): Form[] {
  scope.foresee(statements);
  const outer: { forms: Form[]; definition: Definition }[] = [];
  let forms: Form[] = [];
  const hoist = () => {
    for (const name of scope.hoisted.splice(0)) forms.push(glue(name.span, ['define', variable(name), 'null']));
  };
  for (const node of statements) {
    const lowered = lowerStatement(node, scope, lower);
    hoist();
    if (!('declaration' in lowered)) forms.push(lowered);
    else if (scope.declares(lowered.name.text) || !scope.wasUsedEarly(lowered.name.text))
      forms.push(define(lowered, scope));
    else {
      scope.declare(lowered.name.text, lowered.declaration);
      outer.push({ forms, definition: lowered });
      forms = [];
    }
  }
  const ending = rest?.() ?? [];
  hoist();
  forms.push(...ending);
  for (const { forms: before, definition } of outer.reverse()) {
    const { name, value, span } = definition;
    const endsInValue = statements.at(-1)?.kind === 'return' || ending.length > 0;
    const binding = [variable(name), statement(span, ['result', value])];
    forms = [...before, glue(span, ['let', [binding], ...forms, ...(endsInValue ? [] : ['null'])])];
  }
  return forms;
}

export function define({ name, declaration, value, span }: Definition, scope: Scope): Form {
  if (scope.declares(name.text)) {
    return statement(span, [
      'begin',
      value,
      failure(name.span, `Variable '${name.text}' already defined in this scope`),
    ]);
  }
  scope.declare(name.text, declaration);
  return statement(span, ['define', variable(name), value]);
}

function lowerStatement(node: Statement, scope: Scope, lower: Lowerer): Form | Definition {
  const { span } = node;
  switch (node.kind) {
    case 'expression':
      return lowerExpressionStatement(node.value, scope, lower);
    case 'let': {
      const { name } = node;
      const value = converted(lower.expression(node.value, scope, { name: name.text }), node.type);
      if (node.isHoisted) scope.noteAssignment(name);
      if (node.isHoisted) return statement(span, ['set!', variable(name), value]);
      return { name, declaration: node.constant ? 'constant' : 'variable', value, span };
    }
    case 'block':
      return control.lowerBlock(node, scope, lower);
    case 'if':
      return control.lowerIf(node, scope, lower);
    case 'loop':
      return control.lowerLoop(node, scope, lower);
    case 'each':
      return control.lowerEach(node, scope, lower);
    case 'switch':
      return control.lowerSwitch(node, scope, lower);
    case 'break':
    case 'continue':
      return control.lowerJump(node, scope);
    case 'return':
      return control.lowerReturn(node, scope, lower);
    case 'defer':
      return control.lowerDefer(node, scope, lower);
    case 'try':
      return control.lowerTry(node, scope, lower);
    case 'throw':
      return statement(span, ['throw', lower.expression(node.value, scope)]);
    case 'define':
      return lowerTypeDefinition(node, scope, lower);
    case 'enum': {
      const variants = node.variants.flatMap(({ name, value }) => [
        quoted(name),
        value === undefined ? ['quote', 'next'] : lower.expression(value, scope),
      ]);
      const value = glue(span, ['define-enum!', quoted(node.name), ...variants]);
      return { name: node.name, declaration: 'constant', value, span };
    }
    case 'library':
      return statement(span, ['load-library!', text(node.path)]);
    case 'extern': {
      const returns = typeName(node.returns ?? { text: 'void', span });
      const value = glue(span, ['extern', quoted(node.name), returns, ...node.parameters.map(typeName)]);
      return { name: node.name, declaration: 'variable', value, span };
    }
    case 'import':
    case 'export':
      if (scope.parent === undefined && node.kind === 'export' && node.declaration !== undefined) {
        return lowerStatement(node.declaration, scope, lower);
      }
      throw new SourceError(`'${node.kind}' belongs at the top level of a file`, span);
  }
}

function lowerExpressionStatement(node: Expression, scope: Scope, lower: Lowerer): Form | Definition {
  const { span } = node;
  let form: Form;
  if (node.kind === 'assign') {
    const { target, operator } = node;
    const isAtPrompt = scope.interactive && scope.parent === undefined;
    const mayDeclare = operator === undefined && target.kind === 'name' && (isAtPrompt || !scope.interactive);
    if (mayDeclare && scope.resolve(target.text) === undefined) {
      const value = lower.expression(node.value, scope, { name: target.text });
      if (isAtPrompt) return statement(span, ['set-or-define', variable(target), value]);
      return { name: target, declaration: 'variable', value, span };
    }
    form = lowerAssignment(node, scope, lower, scope.interactive);
  } else if (node.kind === 'step') form = lowerStep(node, scope, lower, scope.interactive);
  else form = lower.expression(node, scope);
  return restamp(form, span, 'statement');
}

/** A default is a procedure, since each object gets a value of its own. */
function lowerTypeDefinition({ name, fields, span }: Statement<'define'>, scope: Scope, lower: Lowerer): Form {
  const rules = fields.map(({ name, type, optional, fallback }): Part => {
    const start = [quoted(name), type === undefined ? false : typeName(type)];
    if (!optional) return ['required-field', ...start];
    const inner = scope.child({}, 'later');
    const value = () => [fallback === undefined ? glue(span, 'null') : lower.expression(fallback, inner)];
    return ['optional-field', ...start, ['lambda', [], ...lower.body([], inner, value)]];
  });
  return statement(span, ['define-type!', quoted(name), ...rules]);
}
