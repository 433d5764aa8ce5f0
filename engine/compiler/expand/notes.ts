// What the debugger needs to know of an expansion, and the core tree leaves out.

import type { Span } from '../../source/source.ts';
import type { Form } from '../form.ts';
import type { Environment, Scope } from '../scope.ts';
import type { Node } from './tree.ts';

export interface Origin {
  /** The forms of the user's that became the node, outermost first. */
  readonly spans: Span[];
  readonly scope: Scope;
  /** Those that a macro has put where a statement stands, outermost first. */
  readonly statements: Span[];
}

export class Notes {
  private readonly origins = new Map<Node, Origin>();

  constructor(readonly environment: Environment) {}

  originOf(node: Node): Origin | undefined {
    return this.origins.get(node);
  }

  /** Gives the node to use in place of `expanded`, as one constant may stand for many forms. */
  add(expanded: Node, { span, role }: Form, scope: Scope): Node {
    const node = expanded.kind === 'constant' && !this.origins.has(expanded) ? { ...expanded } : expanded;
    const origin = this.origins.get(node) ?? { spans: [], scope, statements: [] };
    this.origins.set(node, origin);
    if (role === 'hidden' || span.source.isLibrary) return node;
    (role === 'argument' ? origin.statements : origin.spans).unshift(span);
    return node;
  }
}
