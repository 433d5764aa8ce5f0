// The forms that the expander itself knows. Beyond the core they are the binding and branching forms, which are too
// common to pay for a macro and which keep their variables in the frame that way.

import { SourceError } from '../../source/source-error.ts';
import { toDatum } from '../datum.ts';
import { builtin, type Form, Identifier, ListForm, TitledForm } from '../form.ts';
import { environmentOf, Global, LocalScope, type Scope, Variable } from '../scope.ts';
import { declareGlobal, expandBody, initialise } from './definitions.ts';
import type { Expander, SpecialForm } from './expander.ts';
import { asLoop } from './jumps.ts';
import { asSequential } from './letrec.ts';
import { branch, constant, type Lambda, NOTHING, type Node, named, sequence } from './tree.ts';

function nameOf(form: ListForm): string {
  return form.items[0] instanceof Identifier ? form.items[0].symbol.name : 'form';
}

function malformed(form: ListForm, expected: string, at: Form = form): never {
  throw new SourceError(`${nameOf(form)}: expected ${expected}`, at.span);
}

function operands(form: ListForm, least: number, most: number, expected: string): readonly Form[] {
  const count = form.items.length - 1;
  return count < least || count > most ? malformed(form, expected) : form.items.slice(1);
}

function bindingsOf(form: ListForm, list: Form | undefined): { names: Identifier[]; values: Form[] } {
  if (!(list instanceof ListForm) || list.tail !== undefined) return malformed(form, 'a list of bindings', list);
  const names: Identifier[] = [];
  const values: Form[] = [];
  for (const binding of list.items) {
    if (!(binding instanceof ListForm) || binding.items.length !== 2 || !(binding.items[0] instanceof Identifier)) {
      return malformed(form, 'a name and a value', binding);
    }
    names.push(binding.items[0]);
    values.push(binding.items[1]);
  }
  return { names, values };
}

function declareAll(names: readonly Form[], scope: LocalScope, expander: Expander): Variable[] {
  return names.map((name) => {
    if (!(name instanceof Identifier)) throw new SourceError('expected a parameter name', name.span);
    if (scope.bindings.has(name.name)) throw new SourceError(`${name.symbol.name} is bound twice`, name.span);
    return expander.declare(name, scope);
  });
}

function lambda(form: ListForm, formals: Form, body: readonly Form[], outer: Scope, expander: Expander): Lambda {
  const scope = new LocalScope(outer);
  const rest = formals instanceof ListForm ? formals.tail : formals;
  const names = [...(formals instanceof ListForm ? formals.items : []), ...(rest ? [rest] : [])];
  return {
    kind: 'lambda',
    name: form instanceof TitledForm ? form.title : undefined,
    parameters: declareAll(names, scope, expander),
    hasRest: rest !== undefined,
    body: expandBody(body, scope, expander),
    span: form.span,
    isBlock: form.role === 'hidden' || form.span.source.isLibrary,
    self: undefined,
  };
}

function namedLet(form: ListForm, name: Identifier, outer: Scope, expander: Expander): Node {
  const [, list, ...body] = operands(form, 3, Infinity, 'a name, bindings and a body');
  const { names, values } = bindingsOf(form, list);
  const args = values.map((value) => expander.expand(value, outer));
  const scope = new LocalScope(outer);
  const label = expander.declare(name, scope);
  label.references = 1;
  const procedure = lambda(form, new ListForm(names, list.span), body, scope, expander);
  procedure.name = label.name;
  procedure.self = label;
  const { span } = form;
  const local: Node = { kind: 'local', variable: label, span };
  const define = sequence([{ kind: 'initialise', variable: label, value: procedure, span }, local]);
  const callee: Node = { kind: 'letrec', variables: [label], body: define };
  return asLoop(label, procedure, args, span) ?? { kind: 'call', callee, args, span, visible: form.role !== 'hidden' };
}

const letrec: SpecialForm = (form, outer, expander) => {
  const [list, ...forms] = operands(form, 2, Infinity, 'bindings and a body');
  const { names, values } = bindingsOf(form, list);
  const scope = new LocalScope(outer);
  const variables = declareAll(names, scope, expander);
  for (const variable of variables) variable.ready = false;
  const initialisers = variables.map((variable, index) => {
    const node = initialise(variable, values[index], scope, expander);
    // A lowering marks a binding as a statement when the user wrote it as one.
    const binding = (list as ListForm).items[index];
    return binding.role === 'statement' ? ({ kind: 'statement', span: binding.span, body: node } as const) : node;
  });
  const body = expandBody(forms, scope, expander);
  const [first] = initialisers;
  const entersFirst = body.kind === 'call' && body.callee.kind === 'local' && body.callee.variable === variables[0];
  if (entersFirst && variables.length === 1 && first.kind === 'initialise' && first.value.kind === 'lambda') {
    const loop = first.value.isBlock ? asLoop(variables[0], first.value, body.args, form.span) : undefined;
    if (loop !== undefined) return loop;
  }
  return { kind: 'letrec', variables, body: sequence([...initialisers, body]) };
};

const letSyntax =
  (recursive: boolean): SpecialForm =>
  (form, outer, expander) => {
    const [list, ...body] = operands(form, 2, Infinity, 'bindings and a body');
    const { names, values } = bindingsOf(form, list);
    const scope = new LocalScope(outer);
    names.forEach((name, index) => {
      scope.bindings.set(name.name, expander.macroFrom(values[index], recursive ? scope : outer));
    });
    return expandBody(body, scope, expander);
  };

const cond: SpecialForm = (form, scope, expander) => {
  const clauses = operands(form, 1, Infinity, 'at least one clause');
  const wrappers = clauses.map((clause, index): ((otherwise: Node) => Node) => {
    if (!(clause instanceof ListForm) || clause.items.length === 0) return malformed(form, 'a clause', clause);
    const [head, ...body] = clause.items;
    if (expander.specialName(head, scope) === 'else') {
      if (index < clauses.length - 1) malformed(form, 'else to be the last clause', clause);
      const node = expandBody(body, scope, expander);
      return () => node;
    }
    const test = expander.expand(head, scope, index > 0);
    if (body.length === 0) return (otherwise) => ({ kind: 'or', items: [test, otherwise] });
    if (expander.specialName(body[0], scope) !== '=>') {
      const node = expandBody(body, scope, expander);
      return (otherwise) => branch(test, node, otherwise);
    }
    if (body.length !== 2) malformed(form, 'one procedure after =>', clause);
    const { span } = clause;
    const variable = new Variable('%test', true);
    const value: Node = { kind: 'local', variable, span };
    const call: Node = { kind: 'call', callee: expander.expand(body[1], scope), args: [value], span, visible: true };
    return (otherwise) => ({
      kind: 'let',
      variables: [variable],
      values: [test],
      body: branch(value, call, otherwise),
    });
  });
  return wrappers.reduceRight((otherwise, wrap) => wrap(otherwise), NOTHING);
};

const misplacedDefinition: SpecialForm = (form) => {
  throw new SourceError('a definition cannot stand here; put it in a body or at top level', form.span);
};

const auxiliary: SpecialForm = (form) => {
  throw new SourceError(`${nameOf(form)} has no meaning here`, form.span);
};

export const SPECIAL_FORMS: Readonly<Record<string, SpecialForm>> = {
  quote: (form) => constant(toDatum(operands(form, 1, 1, 'one datum')[0])),
  lambda(form, scope, expander) {
    const [formals, ...body] = operands(form, 2, Infinity, 'parameters and a body');
    return lambda(form, formals, body, scope, expander);
  },
  'case-lambda'(form, scope, expander) {
    const args = form.items.slice(1).map((clause) => {
      if (!(clause instanceof ListForm) || clause.items.length < 2)
        return malformed(form, 'parameters and a body', clause);
      return lambda(form, clause.items[0], clause.items.slice(1), scope, expander);
    });
    const callee = expander.expand(builtin('scheme', '%case-lambda', form.span), scope);
    return { kind: 'call', callee, args, span: form.span, visible: false };
  },
  'set!'(form, scope, expander) {
    const [name, valueForm] = operands(form, 2, 2, 'a name and a value');
    if (!(name instanceof Identifier)) return malformed(form, 'a name', name);
    const binding = expander.lookup(name, scope);
    const value = named(expander.expand(valueForm, scope), name.symbol.name);
    if (binding instanceof Variable) {
      binding.assigned = true;
      return { kind: 'set-local', variable: binding, value, span: form.span };
    }
    if (binding instanceof Global && binding.environment.library === undefined) {
      return { kind: 'set-global', global: binding, value, span: form.span };
    }
    throw new SourceError(`${name.symbol.name} is built in, and cannot be assigned`, name.span);
  },
  if(form, scope, expander) {
    const [test, consequent, alternative] = operands(form, 2, 3, 'a test and one or two branches');
    return branch(
      expander.expand(test, scope),
      expander.expand(consequent, scope, true),
      alternative ? expander.expand(alternative, scope, true) : NOTHING,
    );
  },
  begin: (form, scope, expander) => expandBody(form.items.slice(1), scope, expander),
  let(form, outer, expander) {
    const [list, ...body] = operands(form, 2, Infinity, 'bindings and a body');
    if (list instanceof Identifier) return namedLet(form, list, outer, expander);
    const { names, values: forms } = bindingsOf(form, list);
    const values = forms.map((value, index) => named(expander.expand(value, outer), names[index].symbol.name));
    const scope = new LocalScope(outer);
    const variables = declareAll(names, scope, expander);
    return { kind: 'let', variables, values, body: expandBody(body, scope, expander) };
  },
  'let*'(form, outer, expander) {
    const [list, ...body] = operands(form, 2, Infinity, 'bindings and a body');
    const { names, values } = bindingsOf(form, list);
    let scope = outer;
    const steps = names.map((name, index) => {
      const value = named(expander.expand(values[index], scope), name.symbol.name);
      scope = new LocalScope(scope);
      return { variables: [expander.declare(name, scope)], values: [value] };
    });
    return steps.reduceRight<Node>(
      (inner, step) => ({ kind: 'let', ...step, body: inner }),
      expandBody(body, scope, expander),
    );
  },
  letrec: (form, scope, expander) => letrec(asSequential(form, scope, expander), scope, expander),
  'letrec*': letrec,
  'let-syntax': letSyntax(false),
  'letrec-syntax': letSyntax(true),
  and(form, scope, expander) {
    const items = form.items.slice(1).map((item) => expander.expand(item, scope));
    return items.length === 0 ? constant(true) : items.reduceRight((rest, test) => branch(test, rest, constant(false)));
  },
  or(form, scope, expander) {
    const items = form.items.slice(1).map((item) => expander.expand(item, scope));
    return items.length === 0 ? constant(false) : { kind: 'or', items };
  },
  when(form, scope, expander) {
    const [test, ...body] = operands(form, 2, Infinity, 'a test and a body');
    return branch(expander.expand(test, scope), expandBody(body, scope, expander), NOTHING);
  },
  unless(form, scope, expander) {
    const [test, ...body] = operands(form, 2, Infinity, 'a test and a body');
    return branch(expander.expand(test, scope), NOTHING, expandBody(body, scope, expander));
  },
  cond,
  '%bound?'(form, scope, expander) {
    const [name] = operands(form, 1, 1, 'a name');
    if (!(name instanceof Identifier)) return malformed(form, 'a name', name);
    const binding = expander.lookup(name, scope);
    if (binding instanceof Global) return { kind: 'is-bound', global: binding, span: form.span };
    return constant(binding instanceof Variable);
  },
  /** A definition at the top level, wherever it stands. */
  '%define-global'(form, scope, expander) {
    const [name, value] = operands(form, 2, 2, 'a name and a value');
    if (!(name instanceof Identifier)) return malformed(form, 'a name', name);
    const global = declareGlobal(new Identifier(name.symbol, name.span), environmentOf(scope));
    return { kind: 'define', global, value: expander.expand(value, scope), span: form.span };
  },
  define: misplacedDefinition,
  'define-syntax': misplacedDefinition,
  else: auxiliary,
  '=>': auxiliary,
  _: auxiliary,
  '...': auxiliary,
};
