// Numbers, strings, runes and templates.

import P from 'parsimmon';
import { SourceError } from '../../source/source-error.ts';
import { Char, Flonum, type Value } from '../../values/value.ts';
import { runAt, type Tokens } from './tokens.ts';
import type { Expression, Word } from './tree.ts';

const LARGEST_I32 = 2n ** 31n - 1n;
const LARGEST_I64 = 2n ** 63n - 1n;
const COMMON_ESCAPES = { n: '\n', t: '\t', r: '\r', '\\': '\\', "'": "'", '"': '"', '0': '\0' };
const STRING_ESCAPES = new Map(Object.entries(COMMON_ESCAPES));
const TEMPLATE_ESCAPES = new Map(Object.entries({ ...COMMON_ESCAPES, $: '$', '`': '`' }));
const STRING_TEXT = /[^"\\]*/y;
const TEMPLATE_TEXT = /[^`\\$]*/y;
const RUNE = /'(?:\\u\{([0-9A-Fa-f]{1,6})\}|\\([^u])|([^'\\]))'/uy;

export function numberLiteral(tokens: Tokens): P.Parser<Expression> {
  return tokens
    .matching((text) => /^\d/.test(text))
    .map(({ text, span }) => {
      if (/\w/.test(tokens.source.text.charAt(span.end))) {
        throw new SourceError("numbers are plain decimals, with no base prefix, exponent or '_'", span);
      }
      return { kind: 'constant', value: numberOf(text), span };
    });
}

function numberOf(text: string): Value {
  if (text.includes('.')) return new Flonum(Number(text));
  const value = BigInt(text);
  if (value <= LARGEST_I32) return Number(value);
  return value < LARGEST_I64 ? value : LARGEST_I64;
}

function escapeAt(tokens: Tokens, at: number, escapes: Map<string, string>): string {
  const letter = tokens.source.text.charAt(at + 1);
  const meaning = escapes.get(letter);
  if (meaning !== undefined || letter === '') return meaning ?? '';
  const advice = letter === 'u' ? ': only a rune can be written with \\u{…}' : '';
  throw new SourceError(`unknown escape '\\${letter}'${advice}`, tokens.span(at, at + 2));
}

/** Reads text and escapes up to a closing quote, an opening `${` or the end of the file. */
function textFrom(tokens: Tokens, start: number, plain: RegExp, escapes: Map<string, string>): Word {
  const input = tokens.source.text;
  let text = '';
  let at = start;
  while (at < input.length) {
    plain.lastIndex = at;
    text += plain.exec(input)?.[0];
    at = plain.lastIndex;
    if (input[at] === '\\') {
      text += escapeAt(tokens, at, escapes);
      at += 2;
    } else if (input[at] === '$' && input[at + 1] !== '{') text += input[at++];
    else break;
  }
  return { text, span: tokens.span(start, at) };
}

export function quotedText(tokens: Tokens): P.Parser<Word> {
  return P((input, at) => {
    const opener = tokens.peek(at);
    if (opener.text !== '"') return P.makeFailure(at, []);
    const { text, span } = textFrom(tokens, opener.span.end, STRING_TEXT, STRING_ESCAPES);
    if (input[span.end] !== '"') throw new SourceError('this string is never closed', opener.span, true);
    return P.makeSuccess(span.end + 1, { text, span: tokens.span(opener.span.start, span.end + 1) });
  });
}

export function runeLiteral(tokens: Tokens): P.Parser<Expression> {
  return P<Expression>((input, at) => {
    const opener = tokens.peek(at).span;
    RUNE.lastIndex = opener.start;
    const match = RUNE.exec(input);
    if (match === null) throw new SourceError('a rune holds exactly one character; strings use double quotes', opener);
    const [whole, hex, escaped, plain] = match;
    const span = tokens.span(opener.start, opener.start + whole.length);
    const text = escaped === undefined ? plain : escapeAt(tokens, opener.end, STRING_ESCAPES);
    const code = hex === undefined ? (text.codePointAt(0) as number) : Number.parseInt(hex, 16);
    if (code > 0x10ffff) throw new SourceError('a rune is at most \\u{10FFFF}', span);
    return P.makeSuccess(span.end, { kind: 'constant', value: Char.of(code), span });
  });
}

export function templateLiteral(tokens: Tokens, expression: P.Parser<Expression>): P.Parser<Expression> {
  const insertion = expression.skip(tokens.expect('}', 'to close the insertion'));
  return P<Expression>((input, start) => {
    const opener = tokens.peek(start).span;
    const parts: Expression[] = [];
    for (let at = opener.end; ; ) {
      const { text, span } = textFrom(tokens, at, TEMPLATE_TEXT, TEMPLATE_ESCAPES);
      if (text !== '') parts.push({ kind: 'string', text, span });
      if (span.end >= input.length) throw new SourceError('this template is never closed', opener, true);
      if (input[span.end] === '`') {
        return P.makeSuccess(span.end + 1, { kind: 'template', parts, span: tokens.span(opener.start, span.end + 1) });
      }
      const reply = runAt(insertion, input, span.end + 2) as P.SuccessReply<Expression>;
      parts.push(reply.value);
      at = reply.index;
    }
  });
}
