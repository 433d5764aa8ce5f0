// The grammar of f-strings: stretches of text, and holes that each hold one expression.

import type { Node, Shape } from '../syntax.ts';
import { custom, Fault, Mismatch, type Parser, type Reply, stepOf, success } from './combinators.ts';
import { endOfFormatString, matchAt, skipSpace } from './scanning.ts';
import { withoutEscapes } from './tokens.ts';

const PIECE = /[^"\\{}]+|\\.|\{\{|\}\}?/suy;

/** It starts at the `f`. */
export function formatString(expression: Parser<Node>): Parser<Shape> {
  const readExpression = stepOf(expression);

  function hole(text: string, open: number): Reply<Node> {
    const first = skipSpace(text, open + 1);
    if (text[first] === '}') {
      throw new Fault({ start: open, end: first + 1 }, 'this hole is empty: write an expression, or `{{}}` for braces');
    }
    const { value, index } = readExpression(text, first);
    const close = skipSpace(text, index);
    if (text[close] === '}') return success(close + 1, value);
    if (text[close] !== ':') throw new Mismatch(index, '`}`');
    throw new Fault({ start: close, end: close + 1 }, 'a hole takes no format: try `Decimal(x)->format(2)`');
  }

  return custom<Shape>((text, start) => {
    const unterminated = () => new Fault({ start, end: start + 2 }, 'unterminated f-string', true);
    if (text.startsWith('f"""', start)) throw new Fault({ start, end: start + 4 }, 'there is no raw f-string');
    const parts: (string | Node<'group'>)[] = [];
    let pending = '';
    let at = start + 2;
    for (;;) {
      const piece = matchAt(PIECE, text, at);
      if (piece !== undefined) {
        pending += piece === '{{' || piece === '}}' ? piece[0] : withoutEscapes(piece);
        at += piece.length;
        continue;
      }
      if (pending !== '') parts.push(pending);
      pending = '';
      if (text[at] === '"') return success(at + 1, { kind: 'format', parts });
      if (text[at] !== '{') throw unterminated();
      try {
        const { value, index } = hole(text, at);
        parts.push({ kind: 'group', inner: value, start: at, end: index });
        at = index;
      } catch (problem) {
        if (!(problem instanceof Mismatch) || problem.hole !== undefined) throw problem;
        throw endOfFormatString(text, start) < 0 ? unterminated() : new Mismatch(problem.offset, problem.expected, at);
      }
    }
  });
}
