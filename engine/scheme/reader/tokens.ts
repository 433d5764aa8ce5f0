// The lexical grammar of Scheme data. Tokens are sticky regular expressions chosen by their first character, because
// library code is read while a program starts.

import P from 'parsimmon';
import { Raised } from '../../values/errors.ts';
import { parseNumber } from '../../values/numbers/index.ts';
import { Char, type Numeric, type Value } from '../../values/value.ts';

/** A fault between two offsets of some text. `incomplete` means that more text could mend it. */
export class TextFault {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number,
    readonly incomplete: boolean = false,
  ) {}
}

export type Collection = 'list' | 'vector' | 'bytevector' | 'set' | 'hash';

export type Token =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'word' | 'string' | 'barred-symbol' | 'abbreviation' | 'close'; readonly text: string }
  | { readonly kind: 'open'; readonly collection: Collection; readonly closer: string }
  | { readonly kind: 'label' | 'reference'; readonly label: number }
  | { readonly kind: 'fold-case'; readonly on: boolean }
  | { readonly kind: 'dot' | 'datum-comment' | 'comment' };

const ABBREVIATIONS: Readonly<Record<string, string>> = {
  "'": 'quote',
  '`': 'quasiquote',
  ',': 'unquote',
  ',@': 'unquote-splicing',
};

const CHARACTER_NAMES = new Map(
  Object.entries({
    alarm: 7,
    backspace: 8,
    delete: 127,
    escape: 27,
    newline: 10,
    null: 0,
    return: 13,
    space: 32,
    tab: 9,
  }),
);

const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', t: '\t', n: '\n', r: '\r', '"': '"', '\\': '\\', '|': '|', "'": "'" }),
);

const BLANKS = /\s*(?:;[^\n\r]*\s*)*/y;
const ESCAPE = /\\(?:[xX]([0-9a-fA-F]+);|[ \t]*(\r\n?|\n)[ \t]*|(.))/gsu;
const NUMBER_START = /^[-+.\d]/;
const SMALL_INTEGER = /^\d{1,15}$/;

/** The offset of the next character that is neither white space nor in a line comment. */
export function skipBlanks(text: string, at: number): number {
  BLANKS.lastIndex = at;
  BLANKS.test(text);
  return BLANKS.lastIndex;
}

function lexeme(pattern: RegExp, build: (text: string, start: number) => Token): P.Parser<Token> {
  return P((input, start) => {
    pattern.lastIndex = start;
    if (!pattern.test(input)) return P.makeFailure(start, []);
    const end = pattern.lastIndex;
    return P.makeSuccess(end, build(input.slice(start, end), start));
  });
}

function refuse(message: string, text: string, start: number, incomplete = false): never {
  throw new TextFault(message, start, start + text.length, incomplete);
}

function opener(pattern: RegExp, collection: Collection, closer: string): P.Parser<Token> {
  const open: Token = { kind: 'open', collection, closer };
  return lexeme(pattern, () => open);
}

function scalarValue(digits: string, text: string, start: number): number {
  const code = Number.parseInt(digits, 16);
  const isScalar = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isScalar ? code : refuse(`${text} is not a Unicode character`, text, start);
}

/** The text between a pair of quotes or bars. */
function unquoted(quoted: string, start: number): string {
  const body = quoted.slice(1, -1);
  if (!body.includes('\\')) return body;
  return body.replace(ESCAPE, (text, hex?: string, lineBreak?: string, letter = '', offset = 0) => {
    const at = start + 1 + offset;
    if (hex !== undefined) return String.fromCodePoint(scalarValue(hex, text, at));
    if (lineBreak !== undefined) return '';
    if (letter === 'x') return refuse('expected hexadecimal digits and ";" after \\x, as in \\x41;', text, at);
    return ESCAPES.get(letter) ?? refuse(`unknown escape ${text}; a backslash is written \\\\`, text, at);
  });
}

function characterCode(text: string, start: number): number {
  const name = text.slice(2);
  const code = name.codePointAt(0) as number;
  if (name.length === (code > 0xffff ? 2 : 1)) return code;
  if (/^x[0-9a-f]+$/i.test(name)) return scalarValue(name.slice(1), text, start);
  return CHARACTER_NAMES.get(name.toLowerCase()) ?? refuse(`unknown character name ${text}`, text, start);
}

function numberIn(text: string, start: number): Numeric | undefined {
  if (SMALL_INTEGER.test(text)) return Number(text);
  try {
    return parseNumber(text);
  } catch (error) {
    if (!(error instanceof Raised)) throw error;
    return refuse('this number is too large, or has no value', text, start);
  }
}

const constant = (value: Value): Token => ({ kind: 'constant', value });

const word = lexeme(/[^\s()[\]{}";|]+/y, (text, start) => {
  if (text === '.') return { kind: 'dot' };
  const number = NUMBER_START.test(text) ? numberIn(text, start) : undefined;
  return number === undefined ? { kind: 'word', text } : constant(number);
});

const string = lexeme(/"[^"\\]*(?:\\.[^"\\]*)*"|"/sy, (text, start) =>
  text.length === 1
    ? refuse('this string is never closed: expected a closing "', text, start, true)
    : { kind: 'string', text: unquoted(text, start) },
);

const barredSymbol = lexeme(/\|[^|\\]*(?:\\.[^|\\]*)*\||\|/sy, (text, start) =>
  text.length === 1
    ? refuse('this symbol is never closed: expected a closing |', text, start, true)
    : { kind: 'barred-symbol', text: unquoted(text, start) },
);

const blockComment = P<Token>((input, start) => {
  if (!input.startsWith('#|', start)) return P.makeFailure(start, []);
  const marks = /#\||\|#/g;
  marks.lastIndex = start;
  let depth = 0;
  do {
    const mark = marks.exec(input) ?? refuse('this comment is never closed: expected |#', '#|', start, true);
    depth += mark[0] === '#|' ? 1 : -1;
  } while (depth > 0);
  return P.makeSuccess(marks.lastIndex, { kind: 'comment' });
});

const hashWord = lexeme(/#[^\s()[\]{}";|']*/y, (text, start) => {
  const lower = text.toLowerCase();
  if (lower === '#t' || lower === '#true') return constant(true);
  if (lower === '#f' || lower === '#false') return constant(false);
  if (lower === '#!fold-case' || lower === '#!no-fold-case') return { kind: 'fold-case', on: lower === '#!fold-case' };
  if (!/^#[bodxei]/.test(lower)) return refuse(`unknown syntax ${text}`, text, start);
  return constant(numberIn(text, start) ?? refuse(`${text} is not a number`, text, start));
});

const hashSyntax = P.alt(
  lexeme(/#\\.[^\s()[\]{}";|']*/suy, (text, start) => constant(Char.of(characterCode(text, start)))),
  opener(/#\(/y, 'vector', ')'),
  opener(/#u8\(/iy, 'bytevector', ')'),
  opener(/#\{/y, 'set', '}'),
  opener(/#\[/y, 'hash', ']'),
  lexeme(/#;/y, () => ({ kind: 'datum-comment' })),
  lexeme(/#![ /].*/y, () => ({ kind: 'comment' })),
  blockComment,
  lexeme(/#\d+[=#]/y, (text) => ({
    kind: text.endsWith('=') ? 'label' : 'reference',
    label: Number(text.slice(1, -1)),
  })),
  hashWord,
);

const punctuationCharacter = lexeme(/#\\[\s()[\]{}";|']/y, (text) => constant(Char.of(text.charCodeAt(2))));
const boolean = lexeme(/#[tf](?=[\s)])/y, (text) => constant(text === '#t'));
const abbreviation = lexeme(/,@|[',`]/y, (text) => ({ kind: 'abbreviation', text: ABBREVIATIONS[text] }));
const close = lexeme(/[)\]}]/y, (text) => ({ kind: 'close', text }));

const BY_FIRST_CHARACTER = new Map<string, P.Parser<Token>>([
  ['(', opener(/\(/y, 'list', ')')],
  ['[', opener(/\[/y, 'list', ']')],
  ['{', lexeme(/\{/y, (text, start) => refuse('unexpected "{"; a set is written #{1 2 3}', text, start))],
  [')', close],
  [']', close],
  ['}', close],
  ["'", abbreviation],
  ['`', abbreviation],
  [',', abbreviation],
  ['"', string],
  ['|', barredSymbol],
  ['#', P.alt(boolean, punctuationCharacter, hashSyntax)],
]);

/** Parsimmon's way to run a parser from an offset, which its type declarations leave out. */
interface Resumable {
  _(input: string, at: number): P.SuccessReply<Token>;
}

/** The token that starts at `at`, with the offset of its end. Every character that is not blank starts one. */
export function tokenAt(text: string, at: number): P.SuccessReply<Token> {
  return ((BY_FIRST_CHARACTER.get(text[at]) ?? word) as unknown as Resumable)._(text, at);
}
