// Turns forms into the core tree. Hygiene is by renaming: a macro's own names are aliases that remember the scope of
// the macro's definition, and an alias that nothing binds is looked up there.

import { LIMITS } from '../../source/limits.ts';
import type { Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { toDatum } from '../datum.ts';
import { Alias, builtin, type Form, Identifier, ListForm, type Name, restamp } from '../form.ts';
import { type Binding, Global, Keyword, LocalScope, Macro, type Scope, Variable } from '../scope.ts';
import type { Builtins, MacroUse, Rewriter } from './builtins.ts';
import { asCaptureInFrame } from './jumps.ts';
import type { Notes } from './notes.ts';
import { constant, type Node } from './tree.ts';

export type SpecialForm = (form: ListForm, scope: Scope, expander: Expander) => Node;

const transformers = new WeakMap<Macro, Rewriter>();
/** A long use counts as several, so that a macro which grows its own use is stopped in good time. */
const ITEMS_PER_EXPANSION = 32;
const HIDDEN_NAME = /^(%|__.+__$)/;

/** Names from macros that were compiled as references to a plain global which the program had not yet defined. */
export const usedBeforeDefinition = new WeakSet<Alias>();

/** Expands one top-level form. */
export class Expander {
  /** Set when the code is for the debugger. */
  debugNotes: Notes | undefined = undefined;
  private depth = 0;
  private expansions = 0;
  private forms = 0;

  constructor(
    private readonly builtins: Builtins,
    private readonly specialForms: Readonly<Record<string, SpecialForm>>,
  ) {}

  /** `standsAlone`: the form is in a body, a `begin` or a branch. */
  expand(form: Form, scope: Scope, standsAlone: boolean = false): Node {
    if (++this.depth > LIMITS.expansionDepth) {
      throw new SourceError(`code is nested too deeply, or a macro expands without end`, form.span);
    }
    if (++this.forms > LIMITS.expandedForms) {
      throw new SourceError(`this code expands to more than ${LIMITS.expandedForms} forms`, form.span);
    }
    const expanded = this.expandPlain(form, scope, standsAlone);
    const node = this.debugNotes?.add(expanded, form, scope) ?? expanded;
    this.depth--;
    return isStatement(form, standsAlone) && !this.isUseOf('begin', form, scope) ? marked(form.span, node) : node;
  }

  lookup(identifier: Identifier, scope: Scope): Binding {
    let name: Name = identifier.name;
    let current = scope;
    for (;;) {
      const binding = current.bindings.get(name);
      if (binding !== undefined) return binding;
      if (current instanceof LocalScope) current = current.parent;
      else if (name instanceof Alias) {
        current = typeof name.scope === 'string' ? this.builtins.environment(name.scope) : name.scope;
        name = name.base;
      } else return this.builtins.bindingIn(current, name);
    }
  }

  declare(identifier: Identifier, scope: LocalScope): Variable {
    const { name } = identifier.symbol;
    const isIntroduced = identifier.name instanceof Alias;
    const hidden = HIDDEN_NAME.test(name) || (isIntroduced && identifier.role === 'hidden');
    // The debugger finds variables by name, so a macro's own must not cover the one that its user means.
    const covers = isIntroduced && !hidden && isVariableIn(scope, identifier.symbol);
    const variable = new Variable(covers ? `${name}.macro` : name, hidden);
    scope.bindings.set(identifier.name, variable);
    return variable;
  }

  /** The name of the special form that this identifier means, if any. */
  specialName(form: Form | undefined, scope: Scope): string | undefined {
    if (!(form instanceof Identifier)) return undefined;
    const binding = this.lookup(form, scope);
    return binding instanceof Keyword && Object.hasOwn(this.specialForms, binding.name) && binding.library === 'scheme'
      ? binding.name
      : undefined;
  }

  isUseOf(name: string, form: Form, scope: Scope): form is ListForm {
    return form instanceof ListForm && this.specialName(form.items[0], scope) === name;
  }

  /** Rewrites the form for as long as it is a use of a macro. */
  expandHead(form: Form, scope: Scope): Form {
    let current = form;
    while (current instanceof ListForm && current.items[0] instanceof Identifier) {
      const transformer = this.transformerOf(this.lookup(current.items[0], scope), scope);
      if (transformer === undefined) break;
      this.expansions += 1 + Math.floor(current.items.length / ITEMS_PER_EXPANSION);
      if (this.expansions > LIMITS.macroExpansions) {
        throw new SourceError(`macro ${current.items[0].symbol.name} expands without end`, form.span);
      }
      const result = transformer(current, this.contextFor(scope));
      const inherits = result.role === 'hidden' && current.role !== 'hidden';
      current = inherits ? restamp(result, result.span, 'expression') : result;
    }
    return current;
  }

  macroFrom(definition: Form, scope: Scope): Binding {
    const expanded = this.expandHead(definition, scope);
    if (expanded instanceof Identifier) {
      const binding = this.lookup(expanded, scope);
      if (binding instanceof Keyword || binding instanceof Macro) return binding;
    }
    const macro = new Macro(expanded, scope);
    // Building the transformer now reports a bad definition where it stands.
    this.transformerOf(macro, scope);
    return macro;
  }

  private transformerOf(binding: Binding, scope: Scope): Rewriter | undefined {
    if (binding instanceof Keyword) return this.builtins.macro(binding);
    if (!(binding instanceof Macro)) return undefined;
    let transformer = transformers.get(binding);
    if (transformer === undefined) {
      const { definition } = binding;
      const head = definition instanceof ListForm ? definition.items[0] : undefined;
      const keyword = head instanceof Identifier ? this.lookup(head, binding.scope) : undefined;
      const maker = keyword instanceof Keyword && this.builtins.macroMaker(keyword);
      if (!maker) throw new SourceError('expected a macro transformer, such as syntax-rules', definition.span);
      transformer = maker(definition as ListForm, binding.scope, this.contextFor(scope));
      transformers.set(binding, transformer);
    }
    return transformer;
  }

  private contextFor(scope: Scope): MacroUse {
    return {
      scope,
      lookup: (identifier, within) => this.lookup(identifier, within),
      sameMeaning: (a, scopeOfA, b, scopeOfB) => {
        const first = this.lookup(a, scopeOfA);
        const second = this.lookup(b, scopeOfB);
        return (
          first === second || (first instanceof Global && second instanceof Global && first.symbol === second.symbol)
        );
      },
    };
  }

  private expandPlain(form: Form, scope: Scope, standsAlone: boolean): Node {
    if (form instanceof Identifier) return this.reference(form, scope);
    if (!(form instanceof ListForm)) return constant(toDatum(form));
    const expanded = this.expandHead(form, scope);
    if (expanded !== form) return this.expand(expanded, scope, standsAlone);
    if (form.items.length === 0) throw new SourceError("() is not an expression; the empty list is '()", form.span);
    if (form.tail !== undefined) throw new SourceError('a dotted list is not an expression', form.span);
    const special = this.specialName(form.items[0], scope);
    return special === undefined ? this.call(form, scope) : this.specialForms[special](form, scope, this);
  }

  private reference(identifier: Identifier, scope: Scope): Node {
    const binding = this.lookup(identifier, scope);
    const { span } = identifier;
    if (binding instanceof Global) {
      const { name } = identifier;
      const isPending = name instanceof Alias && binding.environment.library === undefined && !binding.defined;
      if (isPending && !binding.environment.bindings.has(name)) usedBeforeDefinition.add(name);
      return { kind: 'global', global: binding, span };
    }
    if (!(binding instanceof Variable)) {
      throw new SourceError(`${identifier.symbol.name} is syntax, and cannot be used as a value`, span);
    }
    binding.references++;
    if (!binding.ready) binding.checked = true;
    return { kind: 'local', variable: binding, span };
  }

  private call(form: ListForm, scope: Scope): Node {
    const callee = this.expand(form.items[0], scope);
    const args: Node[] = [];
    for (let index = 1; index < form.items.length; index++) args.push(this.expand(form.items[index], scope));
    if (callee.kind === 'lambda' && callee.isBlock && !callee.hasRest && callee.parameters.length === args.length) {
      return { kind: 'let', variables: callee.parameters, values: args, body: callee.body };
    }
    const own = (name: string): Node => this.expand(builtin('scheme', name, form.span), scope);
    const jump = args.length === 1 && isBuiltinCallCc(callee) ? asCaptureInFrame(args[0], own) : undefined;
    return jump ?? { kind: 'call', callee, args, span: form.span, visible: form.role !== 'hidden' };
  }
}

function isVariableIn(scope: Scope, name: Name): boolean {
  let outer = scope;
  while (outer instanceof LocalScope && !outer.bindings.has(name)) outer = outer.parent;
  const binding = outer.bindings.get(name);
  return binding instanceof Variable || (binding instanceof Global && binding.defined);
}

function isBuiltinCallCc(node: Node): boolean {
  if (node.kind !== 'global' || node.global.environment.library === undefined) return false;
  return node.global.symbol.name === 'call-with-current-continuation' || node.global.symbol.name === 'call/cc';
}

export function isStatement(form: Form, standsAlone: boolean): boolean {
  return (form.role === 'statement' || (form.role === 'auto' && standsAlone)) && !form.span.source.isLibrary;
}

export function marked(span: Span, body: Node): Node {
  const repeats = body.kind === 'statement' && body.span.start === span.start && body.span.source === span.source;
  return repeats ? body : { kind: 'statement', span, body };
}
