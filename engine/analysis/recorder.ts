// The expander, made to note what each name that the user wrote comes to mean, and to go on after an error.

import { Expander } from '../compiler/expand/expander.ts';
import { SPECIAL_FORMS } from '../compiler/expand/special-forms.ts';
import { NOTHING, type Node } from '../compiler/expand/tree.ts';
import { Alias, type Form, headOf, Identifier, ListForm, Literal, VectorForm } from '../compiler/form.ts';
import {
  type Binding,
  environmentOf,
  Keyword,
  type LocalScope,
  Macro,
  type Scope,
  type Variable,
} from '../compiler/scope.ts';
import { builtinsOf } from '../machine/libraries/builtins.ts';
import type { Machine } from '../machine/machine.ts';
import type { Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import type { Notes } from './notes.ts';

/** After so many errors in one top-level form, the rest of it is given up: a limit has probably been reached. */
const MOST_ERRORS = 20;

/** Thrown in place of calling any of the program's code. */
export class WouldRun {}

export class Recorder extends Expander {
  /** It has met a macro that is a procedure, which cannot be followed without running it. */
  metProcedure = false;
  /** The forms being expanded, outermost first. */
  private readonly around: Form[] = [];
  /** Their names are bound only after the expander has looked at them. */
  private readonly definitions = new Map<ListForm, Scope>();
  private errors = 0;

  constructor(
    machine: Machine,
    private readonly notes: Notes,
    top: Form,
  ) {
    super(builtinsOf(machine), SPECIAL_FORMS);
    this.around.push(top);
  }

  override expand(form: Form, scope: Scope, standsAlone?: boolean): Node {
    if (form instanceof Identifier) this.note(form, scope, 'use');
    this.around.push(form);
    try {
      const special = form instanceof ListForm ? this.specialName(form.items[0], scope) : undefined;
      const operand = form instanceof ListForm ? form.items[1] : undefined;
      if (special === 'quote' && operand !== undefined) this.noteQuoted(operand);
      if (special === 'set!' && operand instanceof Identifier) {
        this.note(operand, scope, 'write');
        this.notes.targets.set(form.span, operand.span);
      }
      return super.expand(form, scope, standsAlone);
    } catch (error) {
      if (!(error instanceof SourceError) || ++this.errors > MOST_ERRORS) throw error;
      this.notes.report('syntax', error.message, error.span);
      return NOTHING;
    } finally {
      this.around.pop();
    }
  }

  override expandHead(form: Form, scope: Scope): Form {
    const head = form instanceof ListForm ? form.items[0] : undefined;
    if (head instanceof Identifier && !(head.name instanceof Alias && head.role === 'hidden')) {
      const binding = this.lookup(head, scope);
      // Any other name may yet be defined further down its body, and is noted when it is expanded.
      if (binding instanceof Keyword || binding instanceof Macro) this.note(head, scope, 'use');
    }
    let result: Form;
    try {
      result = super.expandHead(form, scope);
    } catch (error) {
      if (!(error instanceof WouldRun)) throw error;
      this.metProcedure = true;
      for (const identifier of identifiersIn(form)) this.notes.guess(identifier, this.lookup(identifier, scope));
      return new Literal(false, form.span);
    }
    const special = result instanceof ListForm ? this.specialName(result.items[0], scope) : undefined;
    if (special === 'define' || special === 'define-syntax') this.definitions.set(result as ListForm, scope);
    return result;
  }

  override declare(identifier: Identifier, scope: LocalScope): Variable {
    const variable = super.declare(identifier, scope);
    if (!variable.hidden) {
      const { span } = this.around.findLast((form) => encloses(form.span, identifier.span)) ?? this.around[0];
      this.notes.name(identifier, variable, 'definition', { extent: span });
    }
    return variable;
  }

  override macroFrom(definition: Form, scope: Scope): Binding {
    const binding = super.macroFrom(definition, scope);
    if (!(binding instanceof Macro) || binding.scope !== scope || definition.span.source.isLibrary) return binding;
    this.notes.later(() => this.noteTemplates(binding.definition as ListForm, scope));
    return binding;
  }

  /** To be called when the top-level form is done. */
  finish(): void {
    for (const [form, scope] of this.definitions) {
      let target = form.items[1];
      while (target instanceof ListForm) target = target.items[0];
      if (!(target instanceof Identifier)) continue;
      const extent = scope === environmentOf(scope) ? undefined : this.around[0].span;
      const whole = form.span.contains(target.span) ? form.span : undefined;
      const binding = this.lookup(target, scope);
      this.notes.name(target, binding, 'definition', { whole, extent: binding instanceof Macro ? extent : undefined });
    }
  }

  private note(identifier: Identifier, scope: Scope, role: 'use' | 'write'): void {
    if (identifier.name instanceof Alias && identifier.role === 'hidden') return;
    this.notes.name(identifier, this.lookup(identifier, scope), role);
  }

  private noteQuoted(form: Form): void {
    for (const identifier of identifiersIn(form)) this.notes.quoted.push(identifier);
  }

  /** So that a macro which nothing uses still counts among the references of the names that it holds. */
  private noteTemplates(definition: ListForm, scope: Scope): void {
    if (headOf(definition) !== 'syntax-rules') {
      for (const identifier of identifiersIn(definition)) this.notes.guess(identifier, this.lookup(identifier, scope));
      return;
    }
    for (const rule of definition.items.slice(2)) {
      if (!(rule instanceof ListForm) || rule.items.length !== 2) continue;
      const [pattern, template] = rule.items.map((part) => [...identifiersIn(part)]);
      const variables = new Set(pattern.slice(1).map(({ name }) => name));
      for (const identifier of template) {
        if (!variables.has(identifier.name)) this.notes.guess(identifier, this.lookup(identifier, scope));
      }
    }
  }
}

const encloses = (outer: Span, inner: Span): boolean =>
  outer.contains(inner) && outer.end - outer.start > inner.end - inner.start;

function* identifiersIn(root: Form): Iterable<Identifier> {
  const pending = [root];
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    if (form instanceof Identifier) yield form;
    else if (!(form instanceof Literal)) {
      if (!(form instanceof VectorForm) && form.tail !== undefined) pending.push(form.tail);
      for (let index = form.items.length - 1; index >= 0; index--) pending.push(form.items[index]);
    }
  }
}
