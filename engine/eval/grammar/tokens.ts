// Eval's tokens, as Parsimmon parsers over sticky regular expressions. A token skips the space *before* it, so a
// parser's position is always the end of the last token: exact for spans, and where a missing `;` belongs.

import { Str } from '../../values/str.ts';
import { Char, Flonum, type Value } from '../../values/value.ts';
import type { Word } from '../syntax.ts';
import { custom, failure, itemsUntil, type Parser, required, success } from './combinators.ts';
import { BACKTICK_NAME, CHARACTER, endOfString, matchAt, skipSpace, WORD } from './scanning.ts';

export const KEYWORDS: ReadonlySet<string> = new Set(
  `abstract async await break case catch cond constructor define dict do else export false finally for from function
   generator if import in include interface let let* letrec library macro nil receive record return static super
   syntax_rules test_group true try unless until values when while with yield`.split(/\s+/),
);

const NUMBER = /0[xX][\da-fA-F]+|(?:\d*\.\d+|\d+)(?:[eE][+-]?\d+)?/y;
const BOOLEAN = /#(?:true|false|t|f)(?![\w?!])/y;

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

export const need = (spelling: string): Parser<string> => required(sign(spelling), `\`${spelling}\``);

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
