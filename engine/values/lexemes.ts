// How characters, strings and symbols are spelled so that Scheme's reader gives them back.

import { isInvisible } from './unicode/index.ts';

const CHARACTER_NAMES = new Map([
  [0, 'null'],
  [7, 'alarm'],
  [8, 'backspace'],
  [9, 'tab'],
  [10, 'newline'],
  [13, 'return'],
  [27, 'escape'],
  [32, 'space'],
  [127, 'delete'],
]);

const ESCAPES: Readonly<Record<string, string>> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '"': '\\"',
  '|': '\\|',
  '\\': '\\\\',
};

const ESCAPED_IN_STRING = /["\\\p{Cc}]/gu;
const ESCAPED_IN_SYMBOL = /[|\\\p{Cc}]/gu;
const DELIMITER = /[\s\p{Cc}()[\]{}"';`,|\\]/u;
/** Empty, a lone dot, or the start of a number or of `#` syntax. */
const MISLEADING_START = /^(?:\.?$|#|[+-]?\.?\d|[+-](?:i$|inf\.0|nan\.0))/i;

function escapeCharacter(character: string): string {
  return ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')};`;
}

/** With `asciiOnly`, every character beyond ASCII is spelled in hexadecimal. */
export function spellCharacter(code: number, asciiOnly = false): string {
  const name = CHARACTER_NAMES.get(code);
  if (name !== undefined) return `#\\${name}`;
  const text = String.fromCodePoint(code);
  return (asciiOnly && code > 127) || isInvisible(code) ? `#\\x${code.toString(16)}` : `#\\${text}`;
}

export function spellString(text: string): string {
  return `"${text.replace(ESCAPED_IN_STRING, escapeCharacter)}"`;
}

export function spellSymbol(name: string): string {
  if (!DELIMITER.test(name) && !MISLEADING_START.test(name)) return name;
  return `|${name.replace(ESCAPED_IN_SYMBOL, escapeCharacter)}|`;
}
