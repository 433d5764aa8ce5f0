// The core language that the expander produces and the compiler reads. Names are resolved; macros are gone.

import type { Span } from '../../source/source.ts';
import { type Value, VOID } from '../../values/value.ts';
import type { Global, Variable } from '../scope.ts';

export interface Lambda {
  readonly kind: 'lambda';
  name: string | undefined;
  readonly parameters: readonly Variable[];
  /** The last parameter takes the remaining arguments. */
  readonly hasRest: boolean;
  readonly body: Node;
  readonly span: Span;
  readonly isBlock: boolean;
  /** The variable that it initialises, and through which it may call itself. */
  self: Variable | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly callee: Node;
  readonly args: readonly Node[];
  readonly span: Span;
  readonly visible: boolean;
}

export interface Let {
  readonly kind: 'let';
  readonly variables: readonly Variable[];
  readonly values: readonly Node[];
  readonly body: Node;
}

/** A procedure that is only ever tail-called through `label`, and so runs inside the frame. */
export interface Loop extends Omit<Let, 'kind'> {
  readonly kind: 'loop';
  readonly label: Variable;
  readonly span: Span;
}

/** A `call/cc` whose continuation, `label`, never leaves the frame. */
export interface Escape {
  readonly kind: 'escape';
  readonly label: Variable;
  readonly body: Node;
}

export interface If {
  readonly kind: 'if';
  readonly test: Node;
  readonly consequent: Node;
  readonly alternative: Node;
}

export type Node =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'local'; readonly variable: Variable; readonly span: Span }
  | { readonly kind: 'global' | 'is-bound'; readonly global: Global; readonly span: Span }
  | {
      readonly kind: 'set-local' | 'initialise';
      readonly variable: Variable;
      readonly value: Node;
      readonly span: Span;
    }
  | { readonly kind: 'set-global' | 'define'; readonly global: Global; readonly value: Node; readonly span: Span }
  | { readonly kind: 'sequence' | 'or'; readonly items: readonly Node[] }
  /** Declares variables that `initialise` nodes directly in the body give their values. */
  | { readonly kind: 'letrec'; readonly variables: readonly Variable[]; readonly body: Node }
  | { readonly kind: 'statement'; readonly span: Span; readonly body: Node }
  | If
  | Lambda
  | Call
  | Let
  | Loop
  | Escape;

export const constant = (value: Value): Node => ({ kind: 'constant', value });
export const NOTHING = constant(VOID);

export function sequence(items: readonly Node[]): Node {
  return items.length > 1 ? { kind: 'sequence', items } : (items[0] ?? NOTHING);
}

export function branch(test: Node, consequent: Node, alternative: Node): Node {
  return { kind: 'if', test, consequent, alternative };
}

/** Gives a procedure the name that it is bound to. */
export function named(node: Node, name: string): Node {
  if (node.kind === 'lambda') node.name ??= name;
  else if (node.kind === 'statement') named(node.body, name);
  else if (node.kind === 'call' && node.callee.kind === 'global' && node.callee.global.symbol.name === '%case-lambda') {
    for (const clause of node.args) named(clause, name);
  }
  return node;
}

/** Whether a call of the global of this name stands in tail position. */
export function mayEndInCallOf(root: Node, name: string): boolean {
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.kind === 'call' && node.callee.kind === 'global' && node.callee.global.symbol.name === name) return true;
    if (node.kind === 'if') pending.push(node.consequent, node.alternative);
    else if ('items' in node) pending.push(...node.items.slice(-1));
    else if ('body' in node && node.kind !== 'lambda') pending.push(node.body);
  }
  return false;
}
