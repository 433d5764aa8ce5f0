// Lowers function literals. Most become a plain lambda. One that is async, uses `self` or has optional parameters
// is wrapped in a `HemlockFunction`, and its lambda takes the receiver as an extra first argument.

import { type Form, ListForm } from '../../compiler/form.ts';
import { Span } from '../../source/source.ts';
import type { Expression, Parameter } from '../syntax/tree.ts';
import { converted, isVoid } from './annotations.ts';
import { escapable, expression, failure, glue, type Part, variable } from './glue.ts';
import type { Lowerer, Use } from './lowerer.ts';
import { Routine, type Scope } from './scope.ts';

export function lowerSelf(span: Span, scope: Scope): Form {
  const { routine } = scope.around;
  routine.usesSelf = true;
  return glue(span, ['receiver', selfAt(span)]);
}

const selfAt = (span: Span): Form => variable({ text: 'self', span });

export function lowerFunction(node: Expression<'function'>, outer: Scope, lower: Lowerer, use: Use): Form {
  const { parameters, span, isAsync } = node;
  const routine = new Routine(outer.around.routine, use.as === 'field');
  const timing = use.as === 'argument' ? 'callback' : 'later';
  const scope = outer.child({ routine, break: undefined, continue: undefined }, timing);
  const unpacking = unpackArguments(parameters, scope, lower);
  for (const { name } of parameters) scope.declare(name.text);

  let body = lowerBody(node, scope, lower);
  const conversions = parameters
    .filter(({ type }) => type !== undefined)
    .map(({ name, type }) => [variable(name), converted(variable(name), type)]);
  if (conversions.length > 0) body = [['let', conversions, ...body]];

  const names = parameters.map(({ name }) => variable(name));
  if (!isAsync && !routine.usesSelf && unpacking === undefined) {
    const lambda = expression(span, ['lambda', names, ...body]);
    return use.as === 'field' ? withName(lambda, use) : lambda;
  }
  const self = routine.usesSelf ? selfAt(span) : glue(span, '%self');
  const lambda = expression(
    span,
    unpacking === undefined
      ? ['lambda', [self, ...names], ...body]
      : [
          'lambda',
          new ListForm([self], span, 'hidden', glue(span, '%arguments')),
          unpacking.check,
          ['let', unpacking.bindings, ...body],
        ],
  );
  return glue(span, [
    isAsync ? 'async-function' : 'function',
    parameters.length,
    outerSelf(routine, span),
    withName(lambda, use),
  ]);
}

function withName(lambda: Form, { name }: Use): Form {
  const { span } = lambda;
  return name === undefined ? lambda : glue(span, ['named', variable({ text: name, span }), lambda]);
}

/** The `self` of a call that has no receiver. A method in a plain constructor has none to inherit. */
function outerSelf(routine: Routine, span: Span): Part {
  const parent = routine.parent as Routine;
  const isInherited = routine.usesSelf && parent.parent !== undefined && (!routine.isMethod || isInMethod(parent));
  if (!isInherited) return ['no-self'];
  parent.usesSelf = true;
  return selfAt(span);
}

function isInMethod(routine: Routine | undefined): boolean {
  return routine !== undefined && (routine.isMethod || isInMethod(routine.parent));
}

/** One parallel `let` takes the arguments apart, so that a default cannot see the other parameters. */
function unpackArguments(parameters: readonly Parameter[], scope: Scope, lower: Lowerer) {
  const required = parameters.findIndex(({ fallback }) => fallback !== undefined);
  if (required < 0) return undefined;
  const bindings = parameters.map(({ name, fallback }, index): Part => {
    const given = ['list-ref', '%arguments', index];
    if (fallback === undefined) return [variable(name), given];
    const inner = scope.child();
    const forms = lower.body([], inner, () => [lower.expression(fallback, inner)]);
    const otherwise = forms.length === 1 ? forms[0] : ['let', [], ...forms];
    return [variable(name), ['if', ['>', ['length', '%arguments'], index], given, otherwise]];
  });
  return { check: ['check-arguments', '%arguments', required, parameters.length], bindings };
}

function lowerBody({ body, returns }: Expression<'function'>, scope: Scope, lower: Lowerer): readonly Part[] {
  const { routine } = scope.around;
  const type = returns === undefined || isVoid(returns) ? undefined : returns;
  routine.last = body.statements.at(-1);
  let forms: readonly Part[] = lower.body(body.statements, scope.child());
  if (routine.last?.kind !== 'return') {
    const brace = new Span(body.span.source, body.span.end - 1, body.span.end);
    const ending = type === undefined ? 'null' : failure(brace, 'Function with return type must return a value');
    forms = [...forms, glue(brace, ending)];
  }
  forms = escapable('return', routine.returns, forms);
  if (routine.defers) forms = [['with-defers', ['lambda', ['defer'], ...forms]]];
  return type === undefined ? forms : [converted(glue(body.span, ['let', [], ...forms]), type)];
}
