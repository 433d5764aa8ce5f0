// POSIX extended regular expressions, with GNU's escapes, translated to JavaScript's. Only whether there is a match
// is ever asked, so the two dialects' different choice among matches does not show.

import { primitive } from '../../machine/primitive.ts';
import { lengthy } from '../../values/long-work.ts';
import type { Value } from '../../values/value.ts';
import { integerArgument, refuse, textArgument } from '../runtime/support.ts';
import { exportsOf } from './exports.ts';

const IGNORE_CASE = 2;
const NEWLINE = 8;
const MOST_REPEATS = 32_767;
const MOST_STEPS = 2 ** 26;
const CACHED_PATTERNS = 256;

const CLASSES = new Map(
  Object.entries({
    alpha: 'A-Za-z',
    digit: '0-9',
    alnum: 'A-Za-z0-9',
    upper: 'A-Z',
    lower: 'a-z',
    space: ' \\t-\\r',
    blank: ' \\t',
    punct: '!-\\/:-@\\[-`\\{-~',
    print: ' -~',
    graph: '!-~',
    cntrl: '\\0-\\x1f\\x7f',
    xdigit: '0-9A-Fa-f',
  }),
);
const ANCHORS: Record<string, string> = {
  '\\b': '\\b',
  '\\B': '\\B',
  '\\<': '\\b(?=\\w)',
  '\\>': '\\b(?<=\\w)',
  '\\`': '(?<![^])',
  "\\'": '(?![^])',
};
const TOKEN = /\[\^?\]?(?:\[:[^\]]*:\]|\[[.=].[.=]\]|[^\]])*\]|\{\d*,?\d*\}|\\?./gsu;
const BRACKET_ITEM = /\[:(.*?):\]|(?:\[[.=](.)[.=]\]|(.))(?:-(.))?/gsu;

const invalid = (): never => refuse('Regex compilation failed');
const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

function bracket(token: string, byLine: boolean): string {
  const isNegated = token[1] === '^';
  const inside = token.slice(isNegated ? 2 : 1, -1);
  if (inside === '') invalid();
  const items = Array.from(inside.matchAll(BRACKET_ITEM), ([, name, element, plain, last]) => {
    if (name !== undefined) return CLASSES.get(name) ?? invalid();
    return literal(element ?? plain) + (last === undefined ? '' : `-${literal(last)}`);
  });
  return `[${isNegated ? '^' : ''}${items.join('')}${isNegated && byLine ? '\\n' : ''}]`;
}

function repetition(token: string): string {
  if (token.length === 1) return token === '{' ? invalid() : token;
  const counts = token.slice(1, -1).split(',');
  if (token === '{}' || counts.some((count) => Number(count) > MOST_REPEATS)) invalid();
  return token.replace('{,', '{0,');
}

function atom(token: string, byLine: boolean): string {
  if (token === '[' || token === '\\') return invalid();
  if (token[0] === '[') return bracket(token, byLine);
  if (token === '.') return byLine ? '[^\\n]' : '[^]';
  if (token[0] !== '\\') return literal(token);
  return /[wWsS1-9]/.test(token[1]) ? token : literal(token.slice(1));
}

function translate(pattern: string, byLine: boolean): string {
  const anchors: Record<string, string> = {
    ...ANCHORS,
    '|': '|',
    '^': byLine ? '(?<![^\\n])' : '^',
    $: byLine ? '(?![^\\n])' : '$',
  };
  const groups: number[] = [];
  let output = '';
  /** Where the last thing that can be repeated starts. */
  let repeatable: number | undefined;
  for (const [token] of pattern.matchAll(TOKEN)) {
    if ('*+?{'.includes(token[0])) {
      const start = repeatable ?? invalid();
      output = `${output.slice(0, start)}(?:${output.slice(start)})${repetition(token)}`;
    } else if (token === '(') {
      groups.push(output.length);
      repeatable = undefined;
      output += token;
    } else if (token === ')' && groups.length > 0) {
      repeatable = groups.pop();
      output += token;
    } else {
      repeatable = token in anchors ? undefined : output.length;
      output += anchors[token] ?? atom(token, byLine);
    }
  }
  return output;
}

interface Compiled {
  readonly regex: RegExp;
  /** On a longer text, backtracking could take more than `MOST_STEPS`. */
  readonly safeLength: number;
}

const cache = new Map<string, Compiled>();

function safeLengthOf(pattern: string): number {
  const tokens = pattern.match(TOKEN) ?? [];
  const repeated = tokens.filter((_, at) => '*+?{'.includes(tokens[at + 1]?.[0] ?? ' '));
  return repeated.includes(')') ? Math.log2(MOST_STEPS) : MOST_STEPS ** (1 / (repeated.length + 1));
}

function compile(pattern: Value, options: Value): Compiled {
  const text = textArgument('Regex pattern', pattern);
  const flags = options === null ? 0 : integerArgument('Regex flags', options);
  const key = `${flags} ${text}`;
  const known = cache.get(key);
  if (known !== undefined) return known;
  if (cache.size > CACHED_PATTERNS) cache.clear();
  try {
    const regex = new RegExp(translate(text, (flags & NEWLINE) !== 0), flags & IGNORE_CASE ? 'iu' : 'u');
    const compiled = { regex, safeLength: safeLengthOf(text) };
    cache.set(key, compiled);
    return compiled;
  } catch (error) {
    if (error instanceof SyntaxError) invalid();
    throw error;
  }
}

function search(pattern: Value, subject: Value, flags: Value): boolean {
  const { regex, safeLength } = compile(pattern, flags);
  const text = textArgument('Regex subject', subject);
  return text.length > safeLength ? lengthy('matches', regex, text) : regex.test(text);
}

export const regexModule = exportsOf(primitive('search', 3, search));
