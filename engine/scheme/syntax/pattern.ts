// The patterns of `syntax-rules`: compiled once, then matched against each use.

import { type Form, Identifier, ListForm, Literal, type Name, VectorForm } from '../../compiler/form.ts';
import { SourceError } from '../../source/source-error.ts';
import { isEqual } from '../../values/equality.ts';
import type { Value } from '../../values/value.ts';

/** What a variable matched: a form, inside one array for each ellipsis that follows it. */
export type Match = Form | Match[];

export interface PatternVariable {
  readonly slot: number;
  /** The repeated subpatterns that it stands in, outermost first. */
  readonly repeats: readonly Form[];
}

interface Sequence {
  readonly kind: 'list' | 'vector';
  readonly before: readonly Pattern[];
  readonly repeated: Repeated | undefined;
  readonly after: readonly Pattern[];
  readonly tail: Pattern | undefined;
}

interface Repeated {
  readonly pattern: Pattern;
  readonly firstSlot: number;
  readonly endSlot: number;
}

export type Pattern =
  | { readonly kind: 'anything' }
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'literal'; readonly identifier: Identifier }
  | { readonly kind: 'constant'; readonly value: Value }
  | Sequence;

/** The names that a macro's rules treat specially. */
export interface Vocabulary {
  isLiteral(identifier: Identifier): boolean;
  isEllipsis(form: Form | undefined): boolean;
}

const ANYTHING: Pattern = { kind: 'anything' };

export class PatternCompiler {
  readonly variables = new Map<Name, PatternVariable>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The first item stands for the macro's name and matches anything. */
  compileRule(form: ListForm): Pattern {
    const operands = this.sequence('list', form.items.slice(1), form.tail, []);
    return { ...operands, before: [ANYTHING, ...operands.before] };
  }

  private compile(form: Form, repeats: readonly Form[]): Pattern {
    if (form instanceof Literal) return { kind: 'constant', value: form.value };
    if (form instanceof ListForm) return this.sequence('list', form.items, form.tail, repeats);
    if (form instanceof VectorForm) return this.sequence('vector', form.items, undefined, repeats);
    const { name } = form.symbol;
    if (this.vocabulary.isLiteral(form)) return { kind: 'literal', identifier: form };
    if (this.vocabulary.isEllipsis(form)) throw new SourceError(`${name} must follow a pattern to repeat`, form.span);
    if (name === '_') return ANYTHING;
    if (this.variables.has(form.name)) throw new SourceError(`${name} appears twice in this pattern`, form.span);
    const slot = this.variables.size;
    this.variables.set(form.name, { slot, repeats });
    return { kind: 'variable', slot };
  }

  private sequence(kind: Sequence['kind'], items: readonly Form[], tail: Form | undefined, repeats: readonly Form[]) {
    const before: Pattern[] = [];
    const after: Pattern[] = [];
    let repeated: Repeated | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (!this.vocabulary.isEllipsis(items[index + 1])) {
        (repeated ? after : before).push(this.compile(item, repeats));
        continue;
      }
      index++;
      if (repeated) throw new SourceError('a list in a pattern may have only one ellipsis', items[index].span);
      const firstSlot = this.variables.size;
      const pattern = this.compile(item, [...repeats, item]);
      repeated = { pattern, firstSlot, endSlot: this.variables.size };
    }
    return { kind, before, repeated, after, tail: tail && this.compile(tail, repeats) } satisfies Sequence;
  }
}

export class Matcher {
  /** By slot; complete once `matches` has given true. */
  readonly found: Match[] = [];

  constructor(private readonly meansLiteral: (identifier: Identifier, literal: Identifier) => boolean) {}

  matches(pattern: Pattern, form: Form): boolean {
    switch (pattern.kind) {
      case 'anything':
        return true;
      case 'variable':
        this.found[pattern.slot] = form;
        return true;
      case 'literal':
        return form instanceof Identifier && this.meansLiteral(form, pattern.identifier);
      case 'constant':
        return form instanceof Literal && isEqual(form.value, pattern.value);
      case 'vector':
        return form instanceof VectorForm && this.matchesItems(pattern, form.items, undefined, form);
      case 'list':
        if (form instanceof ListForm) return this.matchesItems(pattern, form.items, form.tail, form);
        return this.matchesItems(pattern, [], form, form);
    }
  }

  private matchesItems(pattern: Sequence, items: readonly Form[], tail: Form | undefined, whole: Form): boolean {
    const { before, repeated, after } = pattern;
    const spare = items.length - before.length - after.length;
    if (spare < 0) return false;
    if (pattern.tail === undefined && (tail !== undefined || (spare > 0 && repeated === undefined))) return false;
    if (!before.every((item, index) => this.matches(item, items[index]))) return false;
    const afterStart = before.length + (repeated ? spare : 0);
    if (!after.every((item, index) => this.matches(item, items[afterStart + index]))) return false;
    if (repeated && !this.matchesEach(repeated, items.slice(before.length, afterStart))) return false;
    if (pattern.tail === undefined) return true;
    const rest = items.slice(afterStart + after.length);
    return this.matches(pattern.tail, tail && !rest.length ? tail : new ListForm(rest, whole.span, whole.role, tail));
  }

  private matchesEach({ pattern, firstSlot, endSlot }: Repeated, items: Form[]): boolean {
    if (pattern.kind === 'variable') {
      this.found[pattern.slot] = items;
      return true;
    }
    const columns = Array.from({ length: endSlot - firstSlot }, (): Match[] => []);
    for (const item of items) {
      if (!this.matches(pattern, item)) return false;
      for (let slot = firstSlot; slot < endSlot; slot++) columns[slot - firstSlot].push(this.found[slot]);
    }
    for (let slot = firstSlot; slot < endSlot; slot++) this.found[slot] = columns[slot - firstSlot];
    return true;
  }
}
