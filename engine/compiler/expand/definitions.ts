// Definitions: in bodies, where they make a `letrec*`, and at top level, where they make globals.

import { LIMITS } from '../../source/limits.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { VOID } from '../../values/value.ts';
import { isHolder } from '../code.ts';
import { Alias, builtin, type Form, Identifier, ListForm, Literal, type Name } from '../form.ts';
import { type Environment, environmentOf, Global, LocalScope, type Scope, Variable } from '../scope.ts';
import { type Expander, isStatement, marked, usedBeforeDefinition } from './expander.ts';
import { NOTHING, type Node, named, sequence } from './tree.ts';

interface Definition {
  readonly name: Identifier;
  readonly value: Form;
}

interface BodyItem {
  readonly form: Form;
  readonly variable?: Variable;
  /** The statement that it came from, before macros rewrote it. */
  readonly statement: Span | undefined;
  /** The same, for a macro's argument that is itself a macro's use. */
  readonly argument: Form | undefined;
}

export function expandBody(forms: readonly Form[], outer: Scope, expander: Expander): Node {
  const scope = new LocalScope(outer);
  const items: BodyItem[] = [];
  const variables: Variable[] = [];
  const pending = forms.toReversed();
  let statement: Span | undefined;
  let argument: Form | undefined;
  for (let written = pending.pop(); written !== undefined; written = pending.pop()) {
    const form = expander.expandHead(written, scope);
    const special = form instanceof ListForm ? expander.specialName(form.items[0], scope) : undefined;
    if (isStatement(written, true) && !(special === 'begin' && form === written)) statement ??= written.span;
    if (written.role === 'argument' && form !== written) argument ??= written;
    if (form instanceof ListForm && special === 'begin' && form.items.length > 1) {
      for (let index = form.items.length - 1; index > 0; index--) pending.push(form.items[index]);
      continue;
    }
    if (form instanceof ListForm && special === 'define-syntax') {
      const { name, value } = parseSyntaxDefinition(form);
      scope.bindings.set(name.name, expander.macroFrom(value, scope));
    } else if (form instanceof ListForm && special === 'define') {
      const { name, value } = parseDefinition(form);
      const earlier = scope.bindings.get(name.name);
      const variable = earlier instanceof Variable ? earlier : expander.declare(name, scope);
      if (variable === earlier) variable.assigned = true;
      else variables.push(variable);
      variable.ready = false;
      items.push({ form: value, variable, statement, argument });
    } else items.push({ form, statement, argument });
    statement = undefined;
    argument = undefined;
  }
  const inner = scope.bindings.size > 0 ? scope : outer;
  const nodes = items.map(({ form, variable, statement: span, argument: use }) => {
    const expanded = variable ? initialise(variable, form, inner, expander) : expander.expand(form, inner, true);
    const node = (use && expander.debugNotes?.add(expanded, use, inner)) ?? expanded;
    return span === undefined ? node : marked(span, node);
  });
  if (items.at(-1)?.variable) nodes.push(NOTHING);
  return variables.length > 0 ? { kind: 'letrec', variables, body: sequence(nodes) } : sequence(nodes);
}

export function initialise(variable: Variable, form: Form, scope: Scope, expander: Expander): Node {
  const usedEarlier = variable.checked;
  const expanded = expander.expand(form, scope);
  const value = isHolder(variable.name) ? expanded : named(expanded, variable.name);
  // A procedure that only refers to itself needs no cell: it is its own closure.
  if (value.kind === 'lambda' && !usedEarlier) {
    variable.checked = false;
    value.self = variable;
  }
  variable.ready = true;
  return { kind: 'initialise', variable, value, span: form.span };
}

/** A `begin` gives its forms back, to be expanded one at a time: each may define a macro that the next uses. */
export function expandTopLevel(written: Form, scope: Scope, expander: Expander): Node | Form[] {
  const environment = environmentOf(scope);
  const form = expander.expandHead(written, scope);
  const mark = (node: Node): Node => (isStatement(written, true) ? marked(written.span, node) : node);
  const special = form instanceof ListForm ? expander.specialName(form.items[0], scope) : undefined;
  if (form instanceof ListForm && special === 'begin') {
    const forms = form.items.slice(1);
    noteSpliced(forms, written);
    const stopsFirst = written.role === 'statement' || (form !== written && isStatement(written, true));
    return stopsFirst ? [new Literal(VOID, written.span, 'statement'), ...forms] : forms;
  }
  if (form instanceof ListForm && special === 'define-syntax') {
    const { name, value } = parseSyntaxDefinition(form);
    environment.bindings.set(topLevelName(name, environment), expander.macroFrom(value, environment));
    return mark(NOTHING);
  }
  if (form instanceof ListForm && special === 'define') {
    const { name, value } = parseDefinition(form);
    const global = declareGlobal(name, environment);
    const node = named(expander.expand(value, scope), name.symbol.name);
    return mark({ kind: 'define', global, value: node, span: form.span });
  }
  return mark(expander.expand(form, scope, true));
}

/** How many top-level `begin`s a form came out of. Each form has an expander of its own, which cannot count them. */
const spliceDepths = new WeakMap<Form, number>();

function noteSpliced(forms: readonly Form[], parent: Form): void {
  const depth = (spliceDepths.get(parent) ?? 0) + 1;
  if (depth > LIMITS.expansionDepth) throw new SourceError('a macro expands without end', parent.span);
  for (const form of forms) spliceDepths.set(form, depth);
}

/** Lets a procedure call one defined further down, even if a built-in macro has that name. */
export function declareDefinitions(forms: readonly Form[], environment: Environment, expander: Expander): void {
  for (const form of forms) {
    if (!(form instanceof ListForm)) continue;
    const special = expander.specialName(form.items[0], environment);
    if (special === 'begin') declareDefinitions(form.items.slice(1), environment, expander);
    if (special !== 'define') continue;
    let target = form.items[1];
    while (target instanceof ListForm) target = target.items[0];
    if (!(target instanceof Identifier) || expander.specialName(target, environment) !== undefined) continue;
    if (!environment.bindings.has(topLevelName(target, environment))) declareGlobal(target, environment);
  }
}

export function declareGlobal(identifier: Identifier, environment: Environment): Global {
  const name = topLevelName(identifier, environment);
  const existing = environment.bindings.get(name);
  if (existing instanceof Global && existing.environment === environment) return existing;
  const global = new Global(identifier.symbol, environment);
  environment.bindings.set(name, global);
  return global;
}

/** A name that a macro introduces stays private, unless code has already taken it for the plain name. */
function topLevelName(identifier: Identifier, environment: Environment): Name {
  const { name, symbol } = identifier;
  const isPlain = environment.library !== undefined || (name instanceof Alias && usedBeforeDefinition.has(name));
  return isPlain ? symbol : name;
}

function parseDefinition(form: ListForm): Definition {
  let target = form.items[1];
  let body = form.items.slice(2);
  if (target instanceof ListForm && body.length === 0) throw new SourceError('define: expected a body', form.span);
  while (target instanceof ListForm && target.items.length > 0) {
    const { span, tail } = target;
    const parameters =
      target.items.length === 1 && tail ? tail : new ListForm(target.items.slice(1), span, 'hidden', tail);
    const role = form.role === 'hidden' ? 'hidden' : 'expression';
    body = [new ListForm([builtin('scheme', 'lambda', form.span), parameters, ...body], form.span, role)];
    target = target.items[0];
  }
  if (!(target instanceof Identifier) || body.length > 1 || form.tail !== undefined) {
    throw new SourceError('define: expected a name and one value', form.span);
  }
  return { name: target, value: body[0] ?? new Literal(VOID, form.span, 'hidden') };
}

function parseSyntaxDefinition(form: ListForm): Definition {
  const [, name, value] = form.items;
  if (!(name instanceof Identifier) || form.items.length !== 3) {
    throw new SourceError('define-syntax: expected a name and a transformer', form.span);
  }
  return { name, value };
}
