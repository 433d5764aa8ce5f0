// Reads Scheme source text as forms with spans. Bytevectors, sets, hashes and labelled data are read as values and
// become literals, which keeps their sharing and their cycles.

import { toForm } from '../compiler/datum.ts';
import { type Form, Identifier, ListForm, Literal, VectorForm } from '../compiler/form.ts';
import { LIMITS } from '../source/limits.ts';
import { type Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { Str } from '../values/str.ts';
import { Pair, Sym, type Value } from '../values/value.ts';
import { type Cursor, DatumParser, type OpenCollection } from './reader/datum-parser.ts';
import { TextFault, type Token } from './reader/tokens.ts';
import { type Labels, ValueParser } from './reader/value-parser.ts';

const QUOTE = Sym.of('quote');
const CURLY_QUOTE = /^[“”‘’„]/;

class FormParser extends DatumParser<Form> {
  private labels: Labels | undefined = undefined;

  constructor(
    private readonly source: Source,
    cursor: Cursor,
  ) {
    super(cursor, LIMITS.nesting);
  }

  readInto(forms: Form[]): void {
    for (let form = this.next(); form !== undefined; form = this.next()) {
      forms.push(form);
      this.labels = undefined;
    }
  }

  protected atom(value: Value, start: number, end: number): Form {
    const span = new Span(this.source, start, end);
    return value instanceof Sym ? new Identifier(value, span, 'auto') : new Literal(value, span, 'auto');
  }

  protected string(text: string, start: number, end: number): Form {
    return this.atom(new Str(text, true), start, end);
  }

  protected list(items: Form[], tail: Form | undefined, start: number, end: number): Form {
    const span = new Span(this.source, start, end);
    if (tail instanceof ListForm) return new ListForm(items.concat(tail.items), span, 'auto', tail.tail);
    return new ListForm(items, span, 'auto', tail);
  }

  protected collect(open: OpenCollection<Form>, end: number): Form {
    return new VectorForm(open.items, new Span(this.source, open.start, end), 'auto');
  }

  protected labelled(_label: number, form: Form): Form {
    return form;
  }

  protected intercept(token: Token, start: number): Form | undefined {
    switch (token.kind) {
      case 'word':
        if (token.text.charCodeAt(0) < 128 || !CURLY_QUOTE.test(token.text)) return undefined;
        throw new TextFault(`${token.text[0]} is a curly quote; Scheme uses the straight " and '`, start, start + 1);
      case 'open':
        return token.collection === 'list' || token.collection === 'vector' ? undefined : this.valueAt(start);
      case 'label':
      case 'reference':
        return this.valueAt(start);
      default:
        return undefined;
    }
  }

  private valueAt(start: number): Form {
    this.cursor.at = start;
    this.labels ??= new Map();
    const parser = new ValueParser(this.cursor, true, this.labels);
    const value = parser.next() as Value;
    const span = new Span(this.source, start, this.cursor.at);
    const isCode = value instanceof Pair && !parser.cyclic && !this.isQuoted();
    return isCode ? toForm(value, span) : this.atom(value, start, this.cursor.at);
  }

  private isQuoted(): boolean {
    return this.open.some((open) => {
      if (open.kind === 'prefix') return open.token.kind === 'abbreviation' && open.token.text === 'quote';
      const [head] = open.items;
      return open.collection === 'vector' || (head instanceof Identifier && head.name === QUOTE);
    });
  }
}

export interface Reading {
  readonly forms: Form[];
  /** What stopped the reading before the end. */
  readonly error?: SourceError;
}

/** The forms between two offsets, as far as they can be read. */
export function readUntilError(source: Source, start = 0, end = source.text.length, foldCase = false): Reading {
  const forms: Form[] = [];
  try {
    new FormParser(source, { text: source.text, at: start, end, foldCase }).readInto(forms);
    return { forms };
  } catch (fault) {
    if (!(fault instanceof TextFault)) throw fault;
    return { forms, error: new SourceError(fault.message, new Span(source, fault.start, fault.end), fault.incomplete) };
  }
}

/** The forms between two offsets. Throws `SourceError`. */
export function readForms(source: Source, start?: number, end?: number, foldCase?: boolean): Form[] {
  const { forms, error } = readUntilError(source, start, end, foldCase);
  if (error) throw error;
  return forms;
}
