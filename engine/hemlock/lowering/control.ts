// Lowers the statements that direct control. Loops are named lets; `return`, `break` and `continue` call escape
// continuations of those names.

import { type Form, restamp } from '../../compiler/form.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Block, Clause, Expression, Statement } from '../syntax/tree.ts';
import { lowerOperand, lowerTest } from './expressions.ts';
import { escapable, glue, type Part, statement, variable } from './glue.ts';
import type { Lowerer } from './lowerer.ts';
import type { Scope } from './scope.ts';

const LEAVES = new Set<Statement['kind']>(['break', 'continue', 'return', 'throw']);

const asStatement = (form: Form): Form => restamp(form, form.span, 'statement');

/** One form for a body, with a scope only if it declares something. */
function sequence(span: Span, forms: readonly Part[], isScope: boolean): Form {
  if (isScope) return glue(span, ['let', [], ...forms, 'null']);
  return glue(span, forms.length > 1 ? ['begin', ...forms] : (forms[0] ?? 'null'));
}

export function lowerBlock({ statements, span }: Block, outer: Scope, lower: Lowerer): Form {
  const scope = outer.child();
  const forms = lower.body(statements, scope);
  return sequence(span, forms, scope.hasDeclarations);
}

export function lowerIf(node: Statement<'if'>, scope: Scope, lower: Lowerer): Form {
  const test = lowerTest(node.test, scope, lower);
  const branches = node.alternative === undefined ? [node.consequent] : [node.consequent, node.alternative];
  return statement(node.span, ['if', test, ...branches.map((branch) => lowerBlock(branch, scope, lower))]);
}

function lowerRound(body: Block, scope: Scope, lower: Lowerer): readonly Part[] {
  const exit = { isUsed: false };
  const form = lowerBlock(body, scope.child({ continue: exit }), lower);
  return escapable('continue', exit.isUsed, [form]);
}

export function lowerLoop(node: Statement<'loop'>, outer: Scope, lower: Lowerer): Form {
  const exit = { isUsed: false };
  const scope = outer.child({ break: exit });
  const start = lower.body(node.start === undefined ? [] : [node.start], scope, () => {
    const test = node.test === undefined ? true : asStatement(lowerTest(node.test, scope, lower));
    const round = lowerRound(node.body, scope, lower);
    const { step } = node;
    const steps =
      step === undefined
        ? []
        : [lowerBlock({ statements: [expressionStatement(step)], span: step.span }, scope, lower)];
    const loop = ['let', 'loop', [], ['when', test, ...round, ...steps, ['loop']]];
    return escapable('break', exit.isUsed, [loop]).map((part) => glue(node.span, part));
  });
  return scope.hasDeclarations ? glue(node.span, ['let', [], ...start]) : sequence(node.span, start, false);
}

const expressionStatement = (value: Expression): Statement => ({ kind: 'expression', value, span: value.span });

export function lowerEach(node: Statement<'each'>, outer: Scope, lower: Lowerer): Form {
  const { key, item, subject } = node;
  const cursor = glue(subject.span, ['iterate', lower.expression(subject, outer)]);
  const exit = { isUsed: false };
  const scope = outer.child({ break: exit });
  const bindings = [[variable(item), ['current-item', '%cursor']]];
  scope.declare(item.text);
  if (key !== undefined && key.text !== item.text) {
    bindings.unshift([variable(key), ['current-key', '%cursor']]);
    scope.declare(key.text);
  }
  const round = ['let', bindings, ...lowerRound(node.body, scope, lower)];
  const loop = ['let', 'loop', [], ['when', ['advance!', '%cursor'], round, ['loop']]];
  return statement(node.span, ['let', [['%cursor', cursor]], ...escapable('break', exit.isUsed, [loop])]);
}

/** The tests choose the number of a clause; then the clauses run from that one on. */
export function lowerSwitch({ subject, clauses, span }: Statement<'switch'>, outer: Scope, lower: Lowerer): Form {
  const value = lower.expression(subject, outer);
  const tests = clauses.flatMap(({ test }, index) =>
    test === undefined ? [] : [[['same?', '%value', lowerOperand(test, outer, lower)], index]],
  );
  const fallback = clauses.findIndex(({ test }) => test === undefined);
  const choice = ['cond', ...tests, ['else', fallback < 0 ? clauses.length : fallback]];
  const exit = { isUsed: false };
  const runs: Part[] = [];
  let first = 0;
  clauses.forEach(({ statements }, index) => {
    const last = statements.at(-1);
    if (index < clauses.length - 1 && (last === undefined || !LEAVES.has(last.kind))) return;
    const run = lowerRun(clauses.slice(first, index + 1), first, outer.child({ break: exit }), lower);
    runs.push([['<=', '%clause', index], run]);
    first = index + 1;
  });
  const bindings = [
    ['%value', value],
    ['%clause', choice],
  ];
  return statement(span, ['let*', bindings, ...escapable('break', exit.isUsed, [['cond', ...runs, ['else', 'null']]])]);
}

/** Clauses that fall through into each other. What one declares, those after it can see. */
function lowerRun(clauses: readonly Clause[], first: number, scope: Scope, lower: Lowerer): Form {
  const last = clauses[clauses.length - 1];
  const shared: Part[] = [];
  const guarded = clauses.slice(0, -1).flatMap(({ statements, span }, offset) => {
    if (statements.length === 0) return [];
    const assignments = statements.map((node): Statement => {
      if (node.kind !== 'let' || scope.declares(node.name.text)) return node;
      scope.declare(node.name.text);
      shared.push(['define', variable(node.name), 'null']);
      return { ...node, isHoisted: true };
    });
    return [['when', ['<=', '%clause', first + offset], lowerBlock({ statements: assignments, span }, scope, lower)]];
  });
  return sequence(last.span, [...shared, ...guarded, lowerBlock(last, scope, lower)], shared.length > 0);
}

export function lowerJump({ kind, span }: Statement<'break' | 'continue'>, scope: Scope): Form {
  const exit = scope.around[kind];
  if (exit === undefined)
    throw new SourceError(`'${kind}' is outside any loop${kind === 'break' ? ' or switch' : ''}`, span);
  exit.isUsed = true;
  scope.around.routine.jumps++;
  return statement(span, [kind, 'null']);
}

/** `result` keeps a call from being a tail call, so that endless recursion runs into the depth limit. */
export function lowerReturn(node: Statement<'return'>, scope: Scope, lower: Lowerer): Form {
  const { routine } = scope.around;
  const isInFile = routine.parent === undefined;
  if (isInFile && scope.interactive) throw new SourceError("'return' is outside any function", node.span);
  const value = node.value === undefined ? 'null' : lower.expression(node.value, scope);
  if (node === routine.last) return statement(node.span, ['result', value]);
  routine.returns = true;
  routine.jumps++;
  if (isInFile) return statement(node.span, ['return-from-file', value]);
  const mayEndInCall = ['call', 'conditional', 'binary'].includes(node.value?.kind ?? '');
  return statement(node.span, ['return', mayEndInCall ? ['result', value] : value]);
}

export function lowerDefer({ value, span }: Statement<'defer'>, scope: Scope, lower: Lowerer): Form {
  const { routine } = scope.around;
  routine.defers = true;
  const action = lower.body([expressionStatement(value)], scope.child({}, 'later'));
  return statement(span, [routine.parent === undefined ? 'defer-in-file' : 'defer', ['lambda', [], ...action, 'null']]);
}

export function lowerTry({ body, handler, cleanup, span }: Statement<'try'>, outer: Scope, lower: Lowerer): Form {
  const block = ({ statements, span }: Block, parameters: Form[], scope: Scope) =>
    glue(span, ['lambda', parameters, ...lower.body(statements, scope.child()), 'null']);
  let attempt: Part = block(body, [], outer);
  if (handler !== undefined) {
    const scope = outer.child();
    scope.declare(handler.name.text);
    const guarded: Part[] = ['try-catch', attempt, block(handler.body, [variable(handler.name)], scope)];
    if (cleanup === undefined) return statement(span, guarded);
    attempt = ['lambda', [], guarded];
  }
  const { routine } = outer.around;
  const jumpsBefore = routine.jumps;
  const ending = block(cleanup as Block, [], outer);
  return statement(span, [routine.jumps > jumpsBefore ? 'try-finally-jump' : 'try-finally', attempt, ending]);
}
