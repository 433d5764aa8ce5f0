// Finding what the user has typed: as it stands in a text, or as a few letters of a name.

import { findAround } from '../geometry.ts';
import { type Line, mark, textOf } from './line.ts';
import { grouped } from './wording.ts';

export interface Match {
  readonly index: number;
  /** Among the matches, from 1. */
  readonly rank: number;
  readonly total: number;
  /** Such as ` in rows 1 to 100`, if not all was searched. */
  readonly within?: string;
}

const MOST_MARKS = 50;

/** A search ignores case unless it has a capital in it. */
export function findIn(text: string, query: string, from = 0): number {
  return (query === query.toLowerCase() ? text.toLowerCase() : text).indexOf(query, from);
}

export function offsetsIn(text: string, query: string): number[] {
  const whole = query === query.toLowerCase() ? text.toLowerCase() : text;
  const offsets: number[] = [];
  for (let at = query ? whole.indexOf(query) : -1; at >= 0; at = whole.indexOf(query, at + query.length))
    offsets.push(at);
  return offsets;
}

/** The next of the texts after `from` that holds the query, going round. */
export function findMatch(texts: readonly string[], query: string, from: number, direction: 1 | -1): Match | undefined {
  const matches = texts.map((text) => findIn(text, query) >= 0);
  const index = findAround(texts.length, from, direction, (each) => matches[each]);
  if (index === undefined) return undefined;
  return { index, rank: matches.slice(0, index + 1).filter(Boolean).length, total: matches.filter(Boolean).length };
}

export const rankOf = ({ rank, total, within = '' }: Match): string =>
  `match ${grouped(rank)} of ${grouped(total)}${within}`;

export function withMatches(line: Line, query: string): Line {
  const offsets = query ? offsetsIn(textOf(line), query).slice(0, MOST_MARKS) : [];
  return offsets.reduce((marked, at) => mark(marked, at, at + query.length, 'match'), line);
}

/** Lower is better: a name that starts with the query, one that contains it, one that has its letters in order. */
function closeness(name: string, query: string): number | undefined {
  if (name.includes(query)) return name === query ? 0 : name.startsWith(query) ? 1 : 2;
  let at = 0;
  for (const letter of query) {
    at = name.indexOf(letter, at) + 1;
    if (at === 0) return undefined;
  }
  // The sooner the letters are through, the likelier.
  return (name[0] === query[0] ? 4 : 5) - 1 / at;
}

/** The items whose names have the query's letters in order, the closest first. */
export function closest<Item>(items: readonly Item[], query: string, nameOf: (item: Item) => string): Item[] {
  const ranked = items.flatMap((item) => {
    const rank = closeness(nameOf(item).toLowerCase(), query.toLowerCase());
    return rank === undefined ? [] : { item, rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
