// Puts tokens together into one datum. What is open is kept on a stack of its own, so JavaScript's stack sets no limit
// on depth. A subclass says what is built: forms for source files, values for `read`.

import { foldText } from '../../values/unicode/index.ts';
import { Sym, type Value } from '../../values/value.ts';
import { type Collection, skipBlanks, TextFault, type Token, tokenAt } from './tokens.ts';

/** A place in some text. */
export interface Cursor {
  readonly text: string;
  at: number;
  readonly end: number;
  foldCase: boolean;
}

export interface OpenCollection<T> {
  readonly kind: 'collection';
  readonly start: number;
  readonly collection: Collection;
  readonly closer: string;
  readonly items: T[];
  /** How many items came before the dot. */
  dot: number | undefined;
}

/** Something that applies to the next datum. */
interface OpenPrefix {
  readonly kind: 'prefix';
  readonly start: number;
  readonly end: number;
  readonly token: Token;
}

export abstract class DatumParser<T> {
  protected readonly open: (OpenCollection<T> | OpenPrefix)[] = [];

  constructor(
    protected readonly cursor: Cursor,
    private readonly maxDepth: number,
  ) {}

  protected abstract atom(value: Value, start: number, end: number): T;
  protected abstract string(text: string, start: number, end: number): T;
  protected abstract list(items: T[], tail: T | undefined, start: number, end: number): T;
  protected abstract collect(open: OpenCollection<T>, end: number): T;
  /** Gives the datum that a token stands for or starts, when the subclass reads it by its own means. */
  protected abstract intercept(token: Token, start: number): T | undefined;
  protected abstract labelled(label: number, datum: T, start: number): T;

  /** The next datum, or undefined at the end of the text. Throws `TextFault`. */
  next(): T | undefined {
    const { cursor, open } = this;
    for (;;) {
      const start = skipBlanks(cursor.text, cursor.at);
      if (start >= cursor.end) return this.atEnd();
      const { value: token, index: end } = tokenAt(cursor.text, start);
      cursor.at = end;
      let datum = this.intercept(token, start);
      if (datum === undefined) datum = this.take(token, start, end);
      while (datum !== undefined) {
        if (open.length === 0) return datum;
        datum = this.place(datum, start);
      }
    }
  }

  /** Gives the datum that the token completes, if any. */
  private take(token: Token, start: number, end: number): T | undefined {
    switch (token.kind) {
      case 'word':
        return this.atom(Sym.of(this.cursor.foldCase ? foldText(token.text) : token.text), start, end);
      case 'constant':
        return this.atom(token.value, start, end);
      case 'string':
        return this.string(token.text, start, end);
      case 'barred-symbol':
        return this.atom(Sym.of(token.text), start, end);
      case 'close':
        return this.close(token.text, start, end);
      case 'open': {
        const { collection, closer } = token;
        this.push({ kind: 'collection', start, collection, closer, items: [], dot: undefined });
        break;
      }
      case 'abbreviation':
      case 'datum-comment':
      case 'label':
        this.push({ kind: 'prefix', start, end, token });
        break;
      case 'dot':
        this.markDot(start, end);
        break;
      case 'fold-case':
        this.cursor.foldCase = token.on;
        break;
    }
    return undefined;
  }

  private push(construct: OpenCollection<T> | OpenPrefix): void {
    if (this.open.length >= this.maxDepth) {
      const message = `nested too deeply: the limit is ${this.maxDepth} levels`;
      throw new TextFault(message, construct.start, construct.start + 1);
    }
    this.open.push(construct);
  }

  /** Hands a datum to the innermost open construct, and gives what that completes in turn. */
  private place(datum: T, start: number): T | undefined {
    const inner = this.open[this.open.length - 1];
    const end = this.cursor.at;
    if (inner.kind === 'collection') {
      if (inner.dot !== undefined && inner.items.length > inner.dot) {
        throw new TextFault(`expected "${inner.closer}": only one item may follow a dot`, start, end);
      }
      inner.items.push(datum);
      return undefined;
    }
    this.open.pop();
    const { token } = inner;
    if (token.kind === 'label') return this.labelled(token.label, datum, inner.start);
    if (token.kind !== 'abbreviation') return undefined;
    return this.list([this.atom(Sym.of(token.text), inner.start, inner.end), datum], undefined, inner.start, end);
  }

  private markDot(start: number, end: number): void {
    const inner = this.open.at(-1);
    if (inner?.kind !== 'collection' || inner.collection !== 'list' || !inner.items.length || inner.dot !== undefined) {
      throw new TextFault('unexpected ".": a dot stands before the last item of a list, as in (a . b)', start, end);
    }
    inner.dot = inner.items.length;
  }

  private close(closer: string, start: number, end: number): T {
    const inner = this.open.pop();
    if (inner === undefined) throw new TextFault(`unexpected "${closer}": nothing is open here`, start, end);
    if (inner.kind === 'prefix') throw new TextFault(this.datumExpectedAfter(inner), start, end);
    if (inner.closer !== closer) throw new TextFault(`expected "${inner.closer}", found "${closer}"`, start, end);
    if (inner.dot === inner.items.length) throw new TextFault('expected an item after the dot', start, end);
    if (inner.collection !== 'list') return this.collect(inner, end);
    const tail = inner.dot === undefined ? undefined : inner.items.pop();
    return this.list(inner.items, tail, inner.start, end);
  }

  private atEnd(): undefined {
    this.cursor.at = this.cursor.end;
    const inner = this.open.at(-1);
    if (inner === undefined) return undefined;
    if (inner.kind === 'prefix') throw new TextFault(this.datumExpectedAfter(inner), inner.start, inner.end, true);
    const { start, collection, closer } = this.likelyUnclosed() ?? inner;
    throw new TextFault(`this ${collection} is never closed: expected "${closer}"`, start, start + 1, true);
  }

  /** When several are open, the last that starts a line in column 0 is the definition that lacks its end. */
  private likelyUnclosed(): OpenCollection<T> | undefined {
    const { text } = this.cursor;
    return this.open.findLast(
      (open): open is OpenCollection<T> => open.kind === 'collection' && text[open.start - 1] === '\n',
    );
  }

  private datumExpectedAfter(prefix: OpenPrefix): string {
    return `expected a datum after ${this.cursor.text.slice(prefix.start, prefix.end)}`;
  }
}
