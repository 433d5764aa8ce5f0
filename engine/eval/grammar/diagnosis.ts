// Turns the point where the grammar stopped into a message with the likeliest cause, placed where the mend goes.

import { type Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Mismatch } from './combinators.ts';
import { habitAt } from './habits.ts';
import { BACKTICK_NAME, endOfString, matchAt, skipAtom, skipSpace } from './scanning.ts';
import { KEYWORDS } from './tokens.ts';

const TOKEN = /[\w?!]+|`[^`\n]+`|->|\|>|>>=|===|\.\.|&&|\|\||\+\+|--|[=!<>]=|./suy;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

interface Surroundings {
  /** The innermost bracket that is still open. */
  readonly openBracket: number | undefined;
  /** The start of the last token, if it is an ordinary string that runs over a line break. */
  readonly runawayString: number | undefined;
}

function surroundings(text: string, from: number, offset: number): Surroundings {
  const open: number[] = [];
  let last = 0;
  for (let at = skipSpace(text, from); at < offset; at = skipSpace(text, skipAtom(text, at))) {
    if ('([{'.includes(text[at])) open.push(at);
    else if (')]}'.includes(text[at])) open.pop();
    last = at;
  }
  const runsAway = /^"(?!"")[^\n]*\n/.test(text.slice(last, offset));
  return { openBracket: open.at(-1), runawayString: runsAway ? last : undefined };
}

function describe(token: string): string {
  if (token === '"') return 'a string';
  if (KEYWORDS.has(token)) return `the keyword \`${token}\``;
  if (/^[!-~]/.test(token)) return token.startsWith('`') ? token : `\`${token.slice(0, 40)}\``;
  const code = `U+${(token.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/\p{L}/u.test(token)) return `\`${token}\` (${code}); a name with such letters needs backticks`;
  return /[\p{C}\p{Z}]/u.test(token) ? `the invisible character ${code}` : `\`${token}\` (${code})`;
}

export function diagnose(source: Source, { offset, expected, hole = 0 }: Mismatch): SourceError {
  const { text } = source;
  const start = skipSpace(text, offset);
  const token = matchAt(TOKEN, text, start) ?? '';
  const error = (message: string, from: number, length: number, incomplete = false) =>
    new SourceError(message, new Span(source, from, from + length), incomplete);
  const { openBracket, runawayString } = surroundings(text, hole, offset);

  if (runawayString !== undefined && start === offset && token !== '') {
    return error('this string is not closed on its line: a `"` is probably missing', runawayString, 1);
  }
  if (token === '"' && endOfString(text, start) < 0) {
    const quotes = text.startsWith('"""', start) ? '"""' : '"';
    return error(`this string is never closed: expected \`${quotes}\``, start, quotes.length, true);
  }
  if (token === '`' && matchAt(BACKTICK_NAME, text, start) === undefined) {
    return error('this backtick name is empty, or not closed on its line', start, 1);
  }
  if (token === '') {
    if (openBracket === undefined) return error(`expected ${expected}, but the text ends here`, offset, 0, true);
    const bracket = text[openBracket];
    return error(`this \`${bracket}\` is never closed: expected \`${CLOSERS[bracket]}\``, openBracket, 1, true);
  }

  const habit = habitAt(text, offset, start);
  if (habit !== undefined) return error(habit, start, token.length);

  const found = `expected ${expected}, found ${describe(token)}`;
  const onLaterLine = text.slice(offset, start).includes('\n');
  if (openBracket === undefined && ')]}'.includes(token)) {
    return error(`this \`${token}\` closes nothing: expected ${expected}`, start, 1);
  }
  if (openBracket !== undefined) {
    const bracket = text[openBracket];
    const closer = CLOSERS[bracket];
    const wantsCloser = expected.endsWith(`\`${closer}\``);
    if ((')]}'.includes(token) && token !== closer) || (wantsCloser && (token === ';' || onLaterLine))) {
      const { line, column } = source.positionAt(openBracket);
      const message = `${found}: the \`${bracket}\` at line ${line}, column ${column} is not closed`;
      return onLaterLine && wantsCloser ? error(message, offset, 0) : error(message, start, token.length);
    }
  }
  if (expected === '`;`' && /^[ -~]/.test(token) && (onLaterLine || KEYWORDS.has(token))) {
    const afterBrace = text[offset - 1] === '}' ? ' (one that ends in `}` needs it too)' : '';
    return error(`expected \`;\` to end this statement${afterBrace}`, offset, 0);
  }
  if (KEYWORDS.has(token) && /name|parameter/.test(expected)) {
    return error(`${found}: choose another name, or put it in backticks`, start, token.length);
  }
  return error(found, start, token.length);
}
