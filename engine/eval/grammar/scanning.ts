// Where Eval's space, strings and brackets end, found without parsing.

import { isInfixName } from '../../source/notation.ts';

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
export const CHARACTER = /'(?:\\.|[^\\\n])'/uy;
const CLOSER = /[,)\]};:]|\|>|$|(?:until|else|catch|finally|while)(?![\w?!])/y;
const STARTS_BODY = /(?!(?:until|else|catch|finally)(?![\w?!]))[\w`"'#([{~]|!(?!=)|[-.][\w(]|\?[A-Za-z_`]/y;

export const spellName = (name: string): string => (isInfixName(name) ? name : `\`${name}\``);

/** Whether the next token can only follow an expression. */
export function closerFollows(text: string, at: number): boolean {
  return matchAt(CLOSER, text, skipSpace(text, at)) !== undefined;
}

/** Whether the next token could begin a body. */
export function bodyFollows(text: string, at: number): boolean {
  return matchAt(STARTS_BODY, text, skipSpace(text, at)) !== undefined;
}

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
