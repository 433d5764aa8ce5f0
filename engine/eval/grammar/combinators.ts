// The ways in which Eval's Parsimmon parsers are put together. The grammar never backtracks: what must be there is
// `required`, and its absence throws `Mismatch`.

import P from 'parsimmon';
import type { Place } from '../syntax.ts';
import { skipSpace } from './scanning.ts';

export type Parser<T> = P.Parser<T>;

export interface Reply<T> {
  readonly status: boolean;
  readonly index: number;
  readonly value: T;
}

/** The text after `offset` is not what the grammar needs. */
export class Mismatch {
  constructor(
    readonly offset: number,
    readonly expected: string,
    /** The `{` of the innermost hole of an f-string around it. */
    readonly hole?: number,
  ) {}
}

/** A fault that the grammar can name by itself. */
export class Fault {
  constructor(
    readonly place: Place,
    readonly message: string,
    /** More text could mend it. */
    readonly incomplete = false,
  ) {}
}

const NOTHING: string[] = [];

// A reply whose `furthest` grows spares Parsimmon from merging sets of expectations after every token.
export function success<T>(index: number, value: T): Reply<T> {
  return { status: true, index, value, furthest: index, expected: NOTHING } as Reply<T>;
}

export function failure<T>(index: number): Reply<T> {
  return { status: false, index: -1, value: null, furthest: index, expected: NOTHING } as unknown as Reply<T>;
}

export function custom<T>(step: (text: string, at: number) => Reply<T>): Parser<T> {
  return P(step as unknown as Parameters<typeof P<T>>[0]);
}

/** A parser's function, for the parts of the grammar that drive other parsers themselves. */
export function stepOf<T>(parser: Parser<T>): (text: string, at: number) => Reply<T> {
  return (parser as unknown as { _: (text: string, at: number) => Reply<T> })._;
}

export function required<T>(parser: Parser<T>, expected: string): Parser<T> {
  const step = stepOf(parser);
  return custom((text, at) => {
    const reply = step(text, at);
    if (!reply.status) throw new Mismatch(at, expected);
    return reply;
  });
}

export function optional<T>(parser: Parser<T>): Parser<T | undefined> {
  const step = stepOf(parser);
  return custom<T | undefined>((text, at) => {
    const reply = step(text, at);
    return reply.status ? reply : success(at, undefined);
  });
}

export function place<T extends object>(fresh: T, start: number, end: number): T & Place {
  const node = fresh as T & { start: number; end: number };
  node.start = start;
  node.end = end;
  return node;
}

/** Gives a parser's fresh result the place of the text it read. */
export function placed<T extends object>(parser: Parser<T>): Parser<T & Place> {
  const step = stepOf(parser);
  return custom((text, at) => {
    const reply = step(text, at);
    if (!reply.status) return failure(at);
    return success(reply.index, place(reply.value, skipSpace(text, at), reply.index));
  });
}

/** After the first item, reads `, item` up to and including `close`. */
export function moreItems<T>(item: Parser<T>, close: string): (text: string, at: number, items: T[]) => Reply<T[]> {
  const step = stepOf(item);
  return (text, from, items) => {
    for (let at = from; ; ) {
      const next = skipSpace(text, at);
      if (text[next] === close) return success(next + 1, items);
      if (text[next] !== ',') throw new Mismatch(at, `\`,\` or \`${close}\``);
      const reply = step(text, next + 1);
      items.push(reply.value);
      at = reply.index;
    }
  };
}

/** Comma-separated items, each of them required, up to and including `close`. */
export function itemsUntil<T>(item: Parser<T>, close: string, least: 0 | 1 = 0): Parser<T[]> {
  const step = stepOf(item);
  const more = moreItems(item, close);
  return custom((text, at) => {
    const next = skipSpace(text, at);
    if (least === 0 && text[next] === close) return success(next + 1, []);
    const first = step(text, at);
    return more(text, first.index, [first.value]);
  });
}
