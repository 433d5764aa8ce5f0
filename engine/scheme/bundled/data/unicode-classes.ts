// The edges of SRFI 14's standard sets, from the same tables as the character predicates.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { edgesOf } from '../../../values/unicode/index.ts';
import * as tables from '../../../values/unicode/tables.ts';
import type { Sym } from '../../../values/value.ts';

const TABLES: Readonly<Record<string, string>> = {
  letter: tables.ALPHABETIC,
  digit: tables.DIGIT,
  lower: tables.LOWERCASE,
  upper: tables.UPPERCASE,
  title: tables.TITLECASE,
  punctuation: tables.PUNCTUATION,
  symbol: tables.SYMBOL,
  graphic: tables.GRAPHIC,
  whitespace: tables.WHITESPACE,
  blank: tables.BLANK,
};

/** A library's constants are made by primitives alone, so this one also unites classes. */
function classEdges(first: Sym, second?: Sym): number[] {
  const ranges = [first, second].flatMap((kind) => {
    const own = kind === undefined ? [] : edgesOf(TABLES[kind.name]);
    return own.flatMap((start, at) => (at % 2 === 0 ? [[start, own[at + 1]]] : []));
  });
  const edges: number[] = [];
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    const last = edges.length - 1;
    if (start <= edges[last]) edges[last] = Math.max(edges[last], end);
    else edges.push(start, end);
  }
  return edges;
}

export const unicodeClassPrimitives: readonly Primitive[] = [
  primitive('%class-edges', [1, 2], (first, second) => classEdges(first as Sym, second as Sym | undefined)),
];
