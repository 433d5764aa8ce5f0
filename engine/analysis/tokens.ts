// Brackets and names in text that may not parse.

import type { Token } from '../source/tokens.ts';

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
    if (opens(token) || token.isUnclosed) open.push(token);
    else if (closes(token) && open.pop() === undefined) strays++;
  }
  return { open, strays };
}

/** A name without the backticks or bars that quote it. */
export const bareName = (text: string): string => text.replace(/^([`|])(.+)\1$/s, '$2');
