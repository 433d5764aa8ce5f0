// A waiting call as one line of its source, with a hole where the awaited value goes.

import { Op } from '../../compiler/code.ts';
import { type Activation, spanOf } from '../../machine/control/stack.ts';
import type { Lexicon } from '../../source/notation.ts';
import type { Span } from '../../source/source.ts';

/** Characters shown on each side of the hole, and read to find them. */
const MARGIN = 60;
const REACH = 600;

type Stretch = Pick<Span, 'start' | 'end'>;

/** The statements around the hole, innermost first, and then the function or the file. */
function surroundingsOf(activation: Activation, hole: Span): Stretch[] {
  const statements = activation.flatMap(({ closure }) =>
    closure.code.instructions.flatMap(({ op, span }) => (op === Op.Statement && span.contains(hole) ? span : [])),
  );
  const { home, kind } = activation[activation.length - 1].closure.code;
  const whole = kind !== 'top' && home.contains(hole) ? home : { start: 0, end: hole.source.text.length };
  return [...statements.sort((a, b) => a.end - a.start - (b.end - b.start)), whole];
}

export function withHole(activation: Activation, { string, comment }: Lexicon): string {
  const hole = spanOf(activation[0]);
  const { text } = hole.source;
  const gaps = new RegExp(`(${string.source})|(?:\\s|${comment.source})+`, 'g');
  const code = (from: number, to: number) =>
    text.slice(from, to).replace(gaps, (_, quoted) => quoted?.replace(/\s/g, ' ') ?? ' ');
  for (const [index, { start, end }] of surroundingsOf(activation, hole).entries()) {
    const before = code(Math.max(start, hole.start - REACH), hole.start).trimStart();
    const after = code(hole.end, Math.min(end, hole.end + REACH)).replace(/;? ?$/, '');
    if (before === '' && after === '') continue;
    // What went before a whole statement is done with, unless the block ends here and so says what follows.
    const isFollowed = index > 0 && /^;? ?[^\s;)}\]]/.test(after);
    const left = isFollowed ? '' : before.length > MARGIN ? `…${before.slice(-MARGIN)}` : before;
    const isLast = index > 0 && after === '' && end === text.length;
    return `${isLast ? '' : left}□${after.length > MARGIN ? `${after.slice(0, MARGIN)}…` : after}`;
  }
  return '□';
}
