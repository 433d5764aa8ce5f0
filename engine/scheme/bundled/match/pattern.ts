// The patterns of (chibi match), read from their forms. A list is read pair by pair, because `(a . (? p))` and
// `(a ? p)` are the same datum.

import { type Form, Identifier, ListForm, Literal, type Name, VectorForm } from '../../../compiler/form.ts';
import { Variable } from '../../../compiler/scope.ts';
import type { MacroContext } from '../../../machine/language.ts';
import { SourceError } from '../../../source/source-error.ts';
import { identifierOf, itemsOf, malformed } from '../../syntax/builder.ts';

export interface Repetition {
  readonly kind: 'repeat';
  readonly item: Pattern;
  readonly least: number;
  readonly most: number | false;
  readonly rest: Pattern;
}

export interface Field {
  /** An index or a name. */
  readonly key: Form;
  readonly pattern: Pattern;
}

export type Pattern =
  | { readonly kind: 'variable' | 'get!' | 'set!'; readonly name: Identifier }
  | { readonly kind: 'datum'; readonly datum: Form }
  | { readonly kind: 'pair' | 'search'; readonly parts: readonly [Pattern, Pattern] }
  | { readonly kind: 'and' | 'or' | 'not' | 'vector'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'test' | 'apply'; readonly procedure: Form; readonly parts: readonly [Pattern] }
  /** A vector with a repetition in it, whose items are matched as a list. */
  | { readonly kind: 'items'; readonly parts: readonly [Pattern] }
  | { readonly kind: 'record'; readonly type: Form; readonly fields: readonly Field[] }
  | Repetition;

/** For each word that repeats the pattern before it: how many counts follow it, and its least when none does. */
const REPEATERS = new Map<string | undefined, readonly [counts: number, least: number]>([
  ['...', [0, 0]],
  ['___', [0, 0]],
  ['..1', [0, 1]],
  ['**1', [0, 1]],
  ['..=', [1, 0]],
  ['=..', [1, 0]],
  ['..*', [2, 0]],
  ['*..', [2, 0]],
]);

const all = (parts: readonly Pattern[]): Pattern => ({ kind: 'and', parts });

export class PatternReader {
  constructor(private readonly context: MacroContext) {}

  /** `depth` counts the quasiquotes around the form. */
  read(form: Form, depth: number = 0): Pattern {
    if (form instanceof ListForm) return this.list(form, 0, depth, true);
    if (form instanceof VectorForm) return this.vector(form, depth);
    if (form instanceof Literal || depth > 0) return { kind: 'datum', datum: form };
    const word = this.wordOf(form);
    if (REPEATERS.has(word)) throw new SourceError(`match: ${word} must follow a pattern in a list`, form.span);
    return word === '_' ? all([]) : { kind: 'variable', name: form };
  }

  /** The name of an identifier that no local variable has taken. */
  wordOf(form: Form | undefined): string | undefined {
    const isFree = form instanceof Identifier && !(this.context.lookup(form, this.context.scope) instanceof Variable);
    return isFree ? form.symbol.name : undefined;
  }

  private vector({ items, span }: VectorForm, depth: number): Pattern {
    if (!items.some((item) => REPEATERS.has(this.wordOf(item)) || this.spliced(item, depth))) {
      return { kind: 'vector', parts: items.map((item) => this.read(item, depth)) };
    }
    return { kind: 'items', parts: [this.list(new ListForm(items, span), 0, depth, false)] };
  }

  private list(form: ListForm, at: number, depth: number, hasOperators: boolean, isRepeated = false): Pattern {
    const { items, tail, span } = form;
    if (at === items.length) return tail ? this.read(tail, depth) : { kind: 'datum', datum: new ListForm([], span) };
    const special = hasOperators && tail === undefined ? this.operation(items.slice(at), depth) : undefined;
    if (special !== undefined) return special;
    const spliced = this.spliced(items[at], depth);
    const item = spliced ? this.read(spliced) : this.read(items[at], depth);
    const repeater = spliced ? ([0, 0] as const) : REPEATERS.get(this.wordOf(items[at + 1]));
    if (repeater === undefined) {
      return { kind: 'pair', parts: [item, this.list(form, at + 1, depth, hasOperators, isRepeated)] };
    }
    if (isRepeated) throw new SourceError('match: a list pattern may repeat only one of its items', items[at].span);
    const counts = Array.from({ length: repeater[0] }, (_, index) => countIn(items[at + 2 + index] ?? form));
    const rest = this.list(form, at + (spliced ? 1 : 2) + counts.length, depth, hasOperators, true);
    return { kind: 'repeat', item, least: counts[0] ?? repeater[1], most: counts.at(-1) ?? false, rest };
  }

  /** The pattern after `,@`. */
  private spliced(form: Form, depth: number): Form | undefined {
    const isSplice = depth === 1 && form instanceof ListForm && this.wordOf(form.items[0]) === 'unquote-splicing';
    return isSplice ? form.items[1] : undefined;
  }

  private operation([head, ...operands]: readonly Form[], depth: number): Pattern | undefined {
    const word = this.wordOf(head);
    if (depth > 0) return operands.length === 1 ? this.quotation(head, operands[0], depth) : undefined;
    const read = (forms: readonly Form[]): Pattern[] => forms.map((form) => this.read(form));
    const [first, ...others] = operands;
    if (others.length === 1 && this.wordOf(first) === '***') {
      return { kind: 'search', parts: [this.read(head), this.read(others[0])] };
    }
    if (word === 'and' || word === 'or') return { kind: word, parts: read(operands) };
    if (first === undefined || REPEATERS.has(this.wordOf(first))) return undefined;
    if (word === 'not') return { kind: word, parts: read(operands) };
    if (word === '?') return { kind: 'test', procedure: first, parts: [all(read(others))] };
    if (word === '=' && others.length === 1) return { kind: 'apply', procedure: first, parts: [this.read(others[0])] };
    if (word === '$' || word === 'struct') {
      const fields = read(others).map((pattern, index) => ({ key: new Literal(index, head.span), pattern }));
      return { kind: 'record', type: first, fields };
    }
    if (word === '@' || word === 'object') {
      return { kind: 'record', type: first, fields: others.map((field) => this.namedField(field)) };
    }
    if (others.length > 0) return undefined;
    if (word === 'quote') return { kind: 'datum', datum: first };
    if (word === 'quasiquote') return this.read(first, 1);
    return word === 'get!' || word === 'set!' ? { kind: word, name: identifierOf(first, 'a name') } : undefined;
  }

  private quotation(head: Form, operand: Form, depth: number): Pattern | undefined {
    const word = this.wordOf(head);
    const isUnquote = word === 'unquote' || word === 'unquote-splicing';
    if (isUnquote && depth === 1) return this.read(operand);
    if (!isUnquote && word !== 'quasiquote') return undefined;
    const rest = this.list(new ListForm([operand], operand.span), 0, depth + (isUnquote ? -1 : 1), false);
    return { kind: 'pair', parts: [{ kind: 'datum', datum: head }, rest] };
  }

  private namedField(form: Form): Field {
    const [name, pattern] = itemsOf(form, '(field pattern)', 2, 2);
    return { key: identifierOf(name, 'the name of a field'), pattern: this.read(pattern) };
  }
}

function countIn(form: Form): number {
  const isCount = form instanceof Literal && typeof form.value === 'number' && form.value >= 0;
  return isCount ? (form.value as number) : malformed(form, 'a count of repetitions');
}

/** Those that a match binds, each once. */
export function variablesOf(pattern: Pattern): Identifier[] {
  const found = new Map<Name, Identifier>();
  const visit = (part: Pattern): void => {
    if ('name' in part) found.set(part.name.name, part.name);
    else if (part.kind === 'repeat') [part.item, part.rest].forEach(visit);
    else if (part.kind === 'record') for (const field of part.fields) visit(field.pattern);
    else if ('parts' in part && part.kind !== 'not') part.parts.forEach(visit);
  };
  visit(pattern);
  return [...found.values()];
}
