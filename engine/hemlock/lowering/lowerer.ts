// The recursion of the lowering, as an interface, so that its parts can call each other without importing each other.

import type { Form } from '../../compiler/form.ts';
import type { Expression, Statement } from '../syntax/tree.ts';
import type { Scope } from './scope.ts';

/** How a value is used, which a function literal needs to know. */
export interface Use {
  /** The variable or field that it is stored in. */
  readonly name?: string;
  readonly as?: 'field' | 'argument';
}

export interface Lowerer {
  expression(node: Expression, scope: Scope, use?: Use): Form;
  /** The forms of a Scheme body, whose declarations go into `scope`. What `rest` gives comes last, and sees them. */
  body(statements: readonly Statement[], scope: Scope, rest?: () => Form[]): Form[];
}
