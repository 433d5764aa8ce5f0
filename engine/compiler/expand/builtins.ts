// What the expander needs of the built-in libraries, and what it tells their macros.

import type { Sym } from '../../values/value.ts';
import type { Form, Identifier, ListForm } from '../form.ts';
import type { Binding, Environment, Keyword, Scope } from '../scope.ts';

export interface MacroUse {
  /** Where the macro is used. */
  readonly scope: Scope;
  /** What a name means in a scope; an unbound name is a `Global` with no value. */
  lookup(identifier: Identifier, scope: Scope): Binding;
  /** Whether two identifiers mean the same, as a pattern's literal asks. */
  sameMeaning(a: Identifier, scopeOfA: Scope, b: Identifier, scopeOfB: Scope): boolean;
}

/** Rewrites one use of a macro, or throws `SourceError`. The result's outermost form takes over the use's role. */
export type Rewriter<Context = MacroUse> = (use: ListForm, context: Context) => Form;

/** Turns a macro's defining form, such as `(syntax-rules …)`, into its rewriter. */
export type RewriterMaker<Context = MacroUse> = (
  definition: ListForm,
  scope: Scope,
  context: Context,
) => Rewriter<Context>;

export interface Builtins {
  environment(library: string): Environment;
  /** What a name that a top level does not bind means there. */
  bindingIn(environment: Environment, name: Sym): Binding;
  macro(keyword: Keyword): Rewriter | undefined;
  macroMaker(keyword: Keyword): RewriterMaker | undefined;
}
