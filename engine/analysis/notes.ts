// What the analysis writes down while it expands a program. Findings need little of it, so it is kept raw, and
// names.ts sorts it out for whoever asks about names.

import { Alias, type Identifier } from '../compiler/form.ts';
import type { Binding } from '../compiler/scope.ts';
import type { Span } from '../source/source.ts';

export interface Finding {
  readonly kind: 'syntax' | 'undefined' | 'arguments';
  readonly message: string;
  readonly span: Span;
  /** The name that was probably meant, as it would be written there. */
  readonly suggestion?: string;
}

/** A `guess` is a name in a macro, whose meaning only a use of the macro settles. */
export type Role = 'definition' | 'use' | 'write' | 'import' | 'export' | 'guess';

export interface Note {
  readonly name: string;
  readonly span: Span;
  /** A binding, or the tree of a module's member. */
  readonly meaning: object;
  readonly role: Role;
  /** Where a local name can be used. */
  readonly extent?: Span;
  /** The whole definition. */
  readonly whole?: Span;
}

export class Notes {
  findings: Finding[] = [];
  readonly names: Note[] = [];
  /** Names that are data: symbols, and the members of objects. */
  readonly quoted: Identifier[] = [];
  /** The name that each assignment assigns, by the assignment's span. */
  readonly targets = new Map<Span, Span>();
  private readonly postponed: (() => void)[] = [];

  report(kind: Finding['kind'], message: string, span: Span, suggestion?: string): void {
    if (!span.source.isLibrary) this.findings.push({ kind, message, span, suggestion });
  }

  name(identifier: Identifier, meaning: Binding, role: Role, more?: Pick<Note, 'extent' | 'whole'>): void {
    const { span } = identifier;
    const isGlue = identifier.name instanceof Alias && identifier.role === 'hidden';
    if (!isGlue && !span.source.isLibrary)
      this.names.push({ name: identifier.symbol.name, span, meaning, role, ...more });
  }

  guess(identifier: Identifier, meaning: Binding): void {
    this.name(identifier, meaning, 'guess');
  }

  /** For work that must see every definition, and that findings do not need. */
  later(work: () => void): void {
    this.postponed.push(work);
  }

  complete(): void {
    for (const work of this.postponed.splice(0)) work();
  }
}
