// Derived forms that steer control: `case`, `do`, `guard` and `parameterize`.

import { toDatum } from '../../compiler/datum.ts';
import { type Form, Identifier, ListForm } from '../../compiler/form.ts';
import type { MacroContext, Transformer } from '../../machine/language.ts';
import { SourceError } from '../../source/source-error.ts';
import { Str } from '../../values/str.ts';
import { write } from '../../values/write.ts';
import { Builder, identifierOf, isKeyword, itemsOf, malformed } from './builder.ts';

/** A `case` clause with more data than this searches a list instead of testing each. */
const MOST_SEPARATE_TESTS = 8;

const expandCase: Transformer = (use, context) => {
  const [, subject, ...clauses] = itemsOf(use, '(case key clause ...)', 3);
  const build = new Builder(use.span);
  const key = build.temporary('key');
  const branches = clauses.map((clause, index) => caseBranch(clause, key, index === clauses.length - 1, context));
  return build.let([[key, subject]], [build.listOf(['cond', ...branches])]);
};

function caseBranch(clause: Form, key: Identifier, isLast: boolean, context: MacroContext): Form {
  const [data, ...body] = itemsOf(clause, 'a clause, ((datum ...) expression ...)', 2);
  const build = new Builder(clause.span);
  const isElse = isKeyword(data, 'else', context);
  if (isElse && !isLast) throw new SourceError('else must be the last clause', clause.span);
  const test = isElse ? 'else' : membershipTest(key, data, build);
  if (!isKeyword(body[0], '=>', context)) return build.listOf([test, ...body]);
  if (body.length !== 2) malformed(clause, 'one procedure after =>');
  return build.list(test, new ListForm([body[1], key], body[1].span, 'auto'));
}

function membershipTest(key: Identifier, list: Form, build: Builder): Form {
  const data = itemsOf(list, 'a list of data, or else');
  if (data.length > MOST_SEPARATE_TESTS) return build.list('memv', key, build.quote(list));
  const tests = data.map((datum) => build.list(datum instanceof Identifier ? 'eq?' : 'eqv?', key, build.quote(datum)));
  return tests.length === 1 ? tests[0] : build.listOf(['or', ...tests]);
}

const expandDo: Transformer = (use) => {
  const [, list, exit, ...commands] = itemsOf(use, '(do ((variable init step) ...) (test result ...) command ...)', 3);
  const variables = itemsOf(list, 'a list of (variable init step)').map((form) =>
    itemsOf(form, '(variable init step)', 2, 3),
  );
  const [test, ...results] = itemsOf(exit, '(test result ...)', 1);
  const build = new Builder(use.span);
  const loop = build.temporary('loop');
  const bindings = variables.map(([variable, init]) => build.list(variable, init));
  const again = build.listOf([loop, ...variables.map(([variable, , step]) => step ?? variable)]);
  const body = build.list('if', test, build.listOf(['begin', ...results]), build.listOf(['begin', ...commands, again]));
  return build.list('let', loop, build.listOf(bindings), body);
};

/** With an `else` clause nothing is raised again, so the way back to the raise need not be kept. */
const expandGuard: Transformer = (use, context) => {
  const [, header, ...body] = itemsOf(use, '(guard (variable clause ...) body ...)', 3);
  const [name, ...clauses] = itemsOf(header, '(variable clause ...)', 1);
  const variable = identifierOf(name, 'a name for the raised value');
  const build = new Builder(use.span);
  const thunk = build.lambda([], body);
  const last = clauses.at(-1);
  if (last instanceof ListForm && isKeyword(last.items[0], 'else', context)) {
    return build.list('%try', thunk, build.lambda([variable], [build.listOf(['cond', ...clauses])]));
  }
  const decline = build.temporary('decline');
  const dispatch = build.listOf(['cond', ...clauses, build.list('else', build.list(decline))]);
  return build.list('%guard', thunk, build.lambda([variable, decline], [dispatch]));
};

const expandParameterize: Transformer = (use) => {
  const [, list, ...body] = itemsOf(use, '(parameterize ((parameter value) ...) body ...)', 3);
  const bindings = itemsOf(list, 'a list of (parameter value)').map((form) => itemsOf(form, '(parameter value)', 2, 2));
  const build = new Builder(use.span);
  const column = (index: number) => build.listOf(['list', ...bindings.map((binding) => binding[index])]);
  return build.list('%parameterize', column(0), column(1), build.lambda([], body));
};

const raiseSyntaxError: Transformer = (use) => {
  const [message, ...irritants] = itemsOf(use, '(syntax-error "message" form ...)', 2)
    .slice(1)
    .map((form) => toDatum(form));
  const shown = irritants.map((irritant) => write(irritant, { mode: 'write', width: 200 }));
  const text = message instanceof Str ? message.text : malformed(use.items[1], 'a string');
  throw new SourceError([text, ...shown].join(' ').trim() || 'syntax error', use.span);
};

export const controlMacros: Record<string, Transformer> = {
  case: expandCase,
  do: expandDo,
  guard: expandGuard,
  protect: expandGuard,
  parameterize: expandParameterize,
  'syntax-error': raiseSyntaxError,
};
