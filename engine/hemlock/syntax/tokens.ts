// Hemlock's tokens, and the combinators that the grammar is built from. A token skips the blanks before it, so a
// parser always rests at the end of a token. Once a construct has begun, what is missing from it is an error at once.

import P from 'parsimmon';
import { LIMITS } from '../../source/limits.ts';
import { type Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Word } from './tree.ts';

const BLANKS = /(?:^#![^\n]*)?\s*(?:\/\/[^\n]*\s*)*/y;
const TOKEN = /[A-Za-z_]\w*|\d+(?:\.\d+)?|\+\+|--|&&|\|\||<<|>>|\?\?|\?\.|[-+*/=!<>]=|./suy;
const WORD = /^[A-Za-z_]/;

const KEYWORDS = new Set(
  `as async await break case catch const continue default defer define else enum export extern false finally fn for
   from if import in let null object ref return self switch throw true try while`.split(/\s+/),
);

export const isWord = (text: string): boolean => WORD.test(text);
export const isName = (text: string): boolean => isWord(text) && !KEYWORDS.has(text);

/** Runs a parser in the middle of the input, which Parsimmon allows but does not declare. */
export function runAt<T>(parser: P.Parser<T>, input: string, at: number): P.Reply<T> {
  return (parser as unknown as { _(input: string, at: number): P.Reply<T> })._(input, at);
}

export class Tokens {
  private depth = 0;
  private cachedAt = -1;
  private cached: Word | undefined = undefined;

  readonly name = this.matching(isName);
  readonly word = this.matching(isWord);

  constructor(readonly source: Source) {}

  span(start: number, end: number): Span {
    return new Span(this.source, start, end);
  }

  /** The token at or after an offset; its text is empty at the end of the file. */
  peek(at: number): Word {
    if (this.cached !== undefined && this.cachedAt === at) return this.cached;
    BLANKS.lastIndex = at;
    BLANKS.test(this.source.text);
    const start = BLANKS.lastIndex;
    TOKEN.lastIndex = start;
    const text = TOKEN.exec(this.source.text)?.[0] ?? '';
    this.cachedAt = at;
    this.cached = { text, span: this.span(start, start + text.length) };
    return this.cached;
  }

  matching(accepts: (text: string) => boolean): P.Parser<Word> {
    return P((_, at) => {
      const token = this.peek(at);
      return accepts(token.text) ? P.makeSuccess(token.span.end, token) : P.makeFailure(at, []);
    });
  }

  token(text: string): P.Parser<Word> {
    return this.matching((found) => found === text);
  }

  /** Lets the next token pick the parser; none means failure. */
  choose<T>(pick: (next: Word) => P.Parser<T> | undefined): P.Parser<T> {
    return P((input, at) => {
      const parser = pick(this.peek(at));
      return parser === undefined ? P.makeFailure(at, []) : runAt(parser, input, at);
    });
  }

  /** Builds a node from what was parsed and its span. */
  node<T, Node>(parser: P.Parser<T>, build: (parsed: T, span: Span) => Node): P.Parser<Node> {
    return P((input, at) => {
      const start = this.peek(at).span.start;
      const reply = runAt(parser, input, at);
      if (!reply.status) return reply;
      return P.makeSuccess(reply.index, build(reply.value, this.span(start, reply.index)));
    });
  }

  /** What follows an opening token, or undefined without that token. */
  after<T>(opener: string, parser: P.Parser<T>): P.Parser<T | undefined> {
    return this.token(opener).then(parser).fallback(undefined);
  }

  required<T>(parser: P.Parser<T>, what: string): P.Parser<T> {
    return P((input, at) => {
      const reply = runAt(parser, input, at);
      if (reply.status) return reply;
      throw this.missing(what, at);
    });
  }

  expect(text: string, where: string): P.Parser<Word> {
    return this.required(this.token(text), `'${text}' ${where}`);
  }

  /** Items between commas, up to and including `closer`. A trailing comma is allowed. */
  listUntil<T>(closer: string, item: P.Parser<T>, what: string): P.Parser<T[]> {
    const next = this.required(item, `${what} or '${closer}'`);
    return P((input, start) => {
      const items: T[] = [];
      let at = start;
      while (this.peek(at).text !== closer) {
        const reply = runAt(next, input, at) as P.SuccessReply<T>;
        items.push(reply.value);
        const separator = this.peek(reply.index);
        if (separator.text === ',') at = separator.span.end;
        else if (separator.text === closer) at = reply.index;
        else throw this.missing(`',' or '${closer}' after ${what}`, reply.index);
      }
      return P.makeSuccess(this.peek(at).span.end, items);
    });
  }

  /** A recursive rule, counted against the nesting limit. */
  nested<T>(rule: () => P.Parser<T>): P.Parser<T> {
    return P((input, at) => {
      try {
        if (++this.depth > LIMITS.nesting) throw new RangeError();
        return runAt(rule(), input, at);
      } catch (error) {
        throw error instanceof RangeError ? new SourceError('nested too deeply', this.peek(at).span) : error;
      } finally {
        this.depth--;
      }
    });
  }

  /** Blames the next token, or the end of the last one when the line ends there. */
  missing(what: string, at: number): SourceError {
    const { text, span } = this.peek(at);
    const here = this.span(at, at);
    if (text === '') return new SourceError(`expected ${what}, but the file ends`, here, true);
    if (this.source.text.startsWith('/*', span.start)) {
      return new SourceError('there are no block comments: use //', span);
    }
    if (/[“”„‘’]/.test(text)) return new SourceError(`${text} is a curly quote: use the straight " and '`, span);
    const found = KEYWORDS.has(text) ? `the keyword '${text}'` : `'${text}'`;
    const endsLine = what.startsWith("'") && span.line !== here.line;
    return new SourceError(`expected ${what}, found ${found}`, endsLine ? here : span);
  }
}
