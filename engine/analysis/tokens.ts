// A rough reading of text that may not parse, by the language's lexicon.

import type { Lexicon } from '../source/notation.ts';

export interface Token {
  readonly kind: 'comment' | 'string' | 'number' | 'name' | 'sign';
  readonly text: string;
  readonly start: number;
}

const KINDS = ['comment', 'string', 'number', 'name'] as const;

export function* tokensOf(text: string, lexicon: Lexicon, from = 0, to = text.length): Iterable<Token> {
  const pattern = new RegExp(`${KINDS.map((kind) => `(${lexicon[kind].source})`).join('|')}|\\S`, 'g');
  for (const match of text.slice(from, to).matchAll(pattern)) {
    const kind = KINDS.find((_, index) => match[index + 1] !== undefined) ?? 'sign';
    yield { kind, text: match[0], start: from + match.index };
  }
}

export const opens = ({ kind, text }: Token): boolean => kind === 'sign' && '([{'.includes(text);
export const closes = ({ kind, text }: Token): boolean => kind === 'sign' && ')]}'.includes(text);

export interface Balance {
  /** The brackets left open, outermost first, and last a string that is. */
  readonly open: readonly Token[];
  /** How many brackets close nothing. */
  readonly strays: number;
}

export function balanceOf(tokens: Iterable<Token>): Balance {
  const open: Token[] = [];
  let strays = 0;
  for (const token of tokens) {
    const { kind, text } = token;
    if (opens(token) || (kind === 'string' && text[0] === '"' && (text.length < 2 || !text.endsWith('"'))))
      open.push(token);
    else if (closes(token) && open.pop() === undefined) strays++;
  }
  return { open, strays };
}

/** A name without the backticks or bars that quote it. */
export const bareName = (text: string): string => text.replace(/^([`|])(.+)\1$/s, '$2');
