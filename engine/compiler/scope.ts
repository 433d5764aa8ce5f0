// What names mean: local scopes, which exist while a form is expanded, and environments, which hold globals.

import { registerShape } from '../values/shapes.ts';
import type { Describable, Sym, Value } from '../values/value.ts';
import type { Form, Name } from './form.ts';

export class Variable {
  assigned = false;
  /** False while a `letrec` or an inner `define` has not reached its initialiser's end. */
  ready = true;
  /** It may be read before it has a value, or be given its value again. */
  checked = false;
  references = 0;

  constructor(
    readonly name: string,
    /** A temporary of the compiler or of a library macro. */
    readonly hidden: boolean,
  ) {}

  /** It lives in a cell, which closures and re-entered continuations share. */
  get boxed(): boolean {
    return this.assigned || this.checked;
  }
}

export class Global {
  /** Undefined while unbound, or while a built-in has not been loaded yet. */
  value: Value | undefined = undefined;
  /** The program itself gave it a value. */
  defined = false;

  constructor(
    readonly symbol: Sym,
    readonly environment: Environment,
  ) {}
}

/** A special form, or a macro written in TypeScript. */
export class Keyword {
  constructor(
    readonly name: string,
    readonly library: string,
  ) {}
}

/** A macro kept as its defining form, such as `(syntax-rules …)`, so that it is plain data. */
export class Macro {
  constructor(
    readonly definition: Form,
    readonly scope: Scope,
  ) {}
}

export type Binding = Variable | Global | Keyword | Macro;

export class LocalScope {
  readonly bindings = new Map<Name, Binding>();

  constructor(readonly parent: Scope) {}
}

/** A top level: a program's, a module's, or a built-in library's. Importing a name shares its binding. */
export class Environment implements Describable {
  readonly bindings = new Map<Name, Binding>();

  constructor(
    /** The built-in library that supplies the names not bound here, if any. */
    public fallback: string | undefined,
    /** Set on the environment of a built-in library, whose globals are constants. */
    readonly library: string | undefined = undefined,
  ) {}

  describe(): string {
    return 'environment';
  }
}

export type Scope = LocalScope | Environment;

export function environmentOf(scope: Scope): Environment {
  let outer = scope;
  while (outer instanceof LocalScope) outer = outer.parent;
  return outer;
}

registerShape('variable', Variable, { frozen: true });
registerShape('keyword', Keyword, { frozen: true });
registerShape('macro', Macro, { frozen: true });
registerShape('local-scope', LocalScope, { frozen: true });
registerShape('global', Global);
registerShape('environment', Environment);

/** A macro may define a global of its own, which that name does not reach. */
export const hasItsName = (global: Global): boolean => global.environment.bindings.get(global.symbol) === global;
