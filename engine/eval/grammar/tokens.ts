// Eval's tokens, as Parsimmon parsers over sticky regular expressions. A token skips the space *before* it, so a
// parser's position is always the end of the last token: exact for spans, and where a missing `;` belongs.
// The grammar never backtracks: what must be there is `required`, and its absence throws `Mismatch`.

import P from 'parsimmon';
import { Str } from '../../values/str.ts';
import { Char, Flonum, type Value } from '../../values/value.ts';
import type { Place, Word } from '../syntax.ts';

export type Parser<T> = P.Parser<T>;

export interface Reply<T> {
  readonly status: boolean;
  readonly index: number;
  readonly value: T;
}

/** The text after `offset` is not what the grammar needs. */
export class Mismatch {
  constructor(
    readonly offset: number,
    readonly expected: string,
    /** The `{` of the innermost hole of an f-string around it. */
    readonly hole?: number,
  ) {}
}

/** A fault that the grammar can name by itself. */
export class Fault {
  constructor(
    readonly place: Place,
    readonly message: string,
    /** More text could mend it. */
    readonly incomplete = false,
  ) {}
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `abstract async await break case catch cond constructor define dict do else export false finally for from function
   generator if import in include interface let let* letrec library macro nil receive record return static super
   syntax_rules test_group true try unless until values when while with yield`.split(/\s+/),
);

const NOTHING: string[] = [];

// A reply whose `furthest` grows spares Parsimmon from merging sets of expectations after every token.
export function success<T>(index: number, value: T): Reply<T> {
  return { status: true, index, value, furthest: index, expected: NOTHING } as Reply<T>;
}

export function failure<T>(index: number): Reply<T> {
  return { status: false, index: -1, value: null, furthest: index, expected: NOTHING } as unknown as Reply<T>;
}

export function custom<T>(step: (text: string, at: number) => Reply<T>): Parser<T> {
  return P(step as unknown as Parameters<typeof P<T>>[0]);
}

/** A parser's function, for the parts of the grammar that drive other parsers themselves. */
export function stepOf<T>(parser: Parser<T>): (text: string, at: number) => Reply<T> {
  return (parser as unknown as { _: (text: string, at: number) => Reply<T> })._;
}

function endOfLine(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

/** Where the next token starts. */
export function skipSpace(text: string, from: number): number {
  let at = from === 0 && text.startsWith('#!') ? endOfLine(text, 0) : from;
  while (at < text.length) {
    const char = text[at];
    if (char === ' ' || (char >= '\t' && char <= '\r')) at++;
    else if (char !== '/') break;
    else if (text[at + 1] === '/') at = endOfLine(text, at);
    else if (text[at + 1] !== '*') break;
    else {
      const close = text.indexOf('*/', at + 2);
      at = close < 0 ? text.length : close + 2;
    }
  }
  return at;
}

/** The text that a sticky pattern matches exactly at `at`. */
export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

export const WORD = /let\*|[A-Za-z_][\w?!]*/y;
export const BACKTICK_NAME = /`[^`\n]+`/y;
const CHARACTER = /'(?:\\.|[^\\\n])'/uy;
const NUMBER = /0[xX][\da-fA-F]+|(?:\d*\.\d+|\d+)(?:[eE][+-]?\d+)?/y;
const BOOLEAN = /#(?:true|false|t|f)(?![\w?!])/y;
const CLOSER = /[,)\]};:]|\|>|$|(?:until|else|catch|finally|while)(?![\w?!])/y;
const STARTS_BODY = /(?!(?:until|else|catch|finally)(?![\w?!]))[\w`"'#([{~]|!(?!=)|[-.][\w(]|\?[A-Za-z_`]/y;

export const isPlainName = (name: string): boolean => /^[A-Za-z_][\w?!]*$/.test(name);

export const spellName = (name: string): string => (isPlainName(name) ? name : `\`${name}\``);

/** Whether the next token can only follow an expression. */
export function closerFollows(text: string, at: number): boolean {
  return matchAt(CLOSER, text, skipSpace(text, at)) !== undefined;
}

/** Whether the next token could begin a body. */
export function bodyFollows(text: string, at: number): boolean {
  return matchAt(STARTS_BODY, text, skipSpace(text, at)) !== undefined;
}

export function token(pattern: RegExp): Parser<string> {
  return custom((text, at) => {
    const start = skipSpace(text, at);
    const match = matchAt(pattern, text, start);
    return match === undefined ? failure(at) : success(start + match.length, match);
  });
}

/** A keyword or a piece of punctuation. */
export function sign(spelling: string): Parser<string> {
  const isWord = KEYWORDS.has(spelling);
  return custom((text, at) => {
    const start = skipSpace(text, at);
    const found = isWord ? matchAt(WORD, text, start) === spelling : text.startsWith(spelling, start);
    return found ? success(start + spelling.length, spelling) : failure(at);
  });
}

export function required<T>(parser: Parser<T>, expected: string): Parser<T> {
  const step = stepOf(parser);
  return custom((text, at) => {
    const reply = step(text, at);
    if (!reply.status) throw new Mismatch(at, expected);
    return reply;
  });
}

export const need = (spelling: string): Parser<string> => required(sign(spelling), `\`${spelling}\``);

export function optional<T>(parser: Parser<T>): Parser<T | undefined> {
  const step = stepOf(parser);
  return custom<T | undefined>((text, at) => {
    const reply = step(text, at);
    return reply.status ? reply : success(at, undefined);
  });
}

export function place<T extends object>(fresh: T, start: number, end: number): T & Place {
  const node = fresh as T & { start: number; end: number };
  node.start = start;
  node.end = end;
  return node;
}

/** Gives a parser's fresh result the place of the text it read. */
export function placed<T extends object>(parser: Parser<T>): Parser<T & Place> {
  const step = stepOf(parser);
  return custom((text, at) => {
    const reply = step(text, at);
    if (!reply.status) return failure(at);
    return success(reply.index, place(reply.value, skipSpace(text, at), reply.index));
  });
}

/** After the first item, reads `, item` up to and including `close`. */
export function moreItems<T>(item: Parser<T>, close: string): (text: string, at: number, items: T[]) => Reply<T[]> {
  const step = stepOf(item);
  return (text, from, items) => {
    for (let at = from; ; ) {
      const next = skipSpace(text, at);
      if (text[next] === close) return success(next + 1, items);
      if (text[next] !== ',') throw new Mismatch(at, `\`,\` or \`${close}\``);
      const reply = step(text, next + 1);
      items.push(reply.value);
      at = reply.index;
    }
  };
}

/** Comma-separated items, each of them required, up to and including `close`. */
export function itemsUntil<T>(item: Parser<T>, close: string, least: 0 | 1 = 0): Parser<T[]> {
  const step = stepOf(item);
  const more = moreItems(item, close);
  return custom((text, at) => {
    const next = skipSpace(text, at);
    if (least === 0 && text[next] === close) return success(next + 1, []);
    const first = step(text, at);
    return more(text, first.index, [first.value]);
  });
}

export function parenthesized<T>(item: Parser<T>, least: 0 | 1 = 0): Parser<T[]> {
  return need('(').then(itemsUntil(item, ')', least));
}

function word(allowKeywords: boolean): Parser<Word> {
  return custom((text, at) => {
    const start = skipSpace(text, at);
    const quoted = text[start] === '`';
    const match = matchAt(quoted ? BACKTICK_NAME : WORD, text, start);
    if (match === undefined || (!allowKeywords && KEYWORDS.has(match))) return failure(at);
    // After `->`, the star of `let*` is a multiplication.
    const length = match === 'let*' ? 3 : match.length;
    const end = start + length;
    return success(end, { name: quoted ? match.slice(1, -1) : match.slice(0, length), start, end });
  });
}

export const identifier = word(false);
export const anyWord = word(true);
/** `?name`, as a word without its mark. */
export const logicVariable = token(/\?(?=[A-Za-z_`])/y).then(anyWord);
export const name = required(identifier, 'a name');
export const equals = required(token(/=(?![=?])/y), '`=`');

/** The offset after the string that opens at `start`, or -1 if it is never closed. */
export function endOfString(text: string, start: number): number {
  if (text.startsWith('"""', start)) {
    const close = text.indexOf('"""', start + 3);
    return close < 0 ? -1 : close + 3;
  }
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '"') return at + 1;
    if (text[at] === '\\') at++;
  }
  return -1;
}

const opensFormatString = (text: string, at: number): boolean =>
  text[at] === 'f' && text[at + 1] === '"' && !/[\w?]/.test(text[at - 1] ?? '');

/** As `endOfString`, for the f-string whose `f` is at `start`. */
export function endOfFormatString(text: string, start: number): number {
  // For each hole that is open, the braces that are open in it.
  const holes: number[] = [];
  let inText = true;
  for (let at = start + 2; at < text.length; ) {
    if (!inText) at = skipSpace(text, at);
    const char = text[at];
    if (inText) {
      if (char === '\\' || text.startsWith('{{', at)) at++;
      else if (char === '"' && holes.length === 0) return at + 1;
      else if (char === '"' || char === '{') {
        if (char === '{') holes.push(0);
        inText = false;
      }
      at++;
    } else if (opensFormatString(text, at)) {
      inText = true;
      at += 2;
    } else {
      if (char === '{') holes[holes.length - 1]++;
      inText = char === '}' && holes[holes.length - 1]-- === 0;
      if (inText) holes.pop();
      at = skipAtom(text, at);
    }
  }
  return -1;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

export function withoutEscapes(body: string): string {
  return body.includes('\\') ? body.replace(/\\(.)/gs, (_, char: string) => ESCAPES[char] ?? char) : body;
}

function numberOf(digits: string): Value {
  const value = Number(digits);
  if (/^[^xX]*[.eE]/.test(digits)) return new Flonum(value);
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}

export const literal: Parser<Value> = custom<Value>((text, at) => {
  const start = skipSpace(text, at);
  const first = text[start];
  if (first === '"') {
    const end = endOfString(text, start);
    if (end < 0) return failure(at);
    const raw = text.startsWith('"""', start);
    const content = raw ? text.slice(start + 3, end - 3) : withoutEscapes(text.slice(start + 1, end - 1));
    return success(end, new Str(content, true));
  }
  const match = matchAt(first === "'" ? CHARACTER : first === '#' ? BOOLEAN : NUMBER, text, start);
  if (match === undefined) return failure(at);
  const end = start + match.length;
  if (first === "'") return success(end, Char.of(withoutEscapes(match.slice(1, -1)).codePointAt(0) as number));
  return success(end, first === '#' ? match[1] === 't' : numberOf(match));
});

/** The end of the string, character or backtick name at `at`, or else of the one character there. */
export function skipAtom(text: string, at: number): number {
  if (text[at] === '"' || opensFormatString(text, at)) {
    const end = text[at] === '"' ? endOfString(text, at) : endOfFormatString(text, at);
    return end < 0 ? text.length : end;
  }
  if (text[at] === "'") return at + (matchAt(CHARACTER, text, at)?.length ?? 1);
  return at + (text[at] === '`' ? (matchAt(BACKTICK_NAME, text, at)?.length ?? 1) : 1);
}

/** The offset after the bracket that closes the one at `start`. */
export function skipBrackets(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at = skipSpace(text, skipAtom(text, at))) {
    if ('([{'.includes(text[at])) depth++;
    else if (')]}'.includes(text[at]) && --depth === 0) return at + 1;
  }
  return text.length;
}
