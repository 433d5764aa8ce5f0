// Builds the s-expressions that the lowering adds around the user's own.

import { builtin, type Form, Identifier, ListForm, Literal, type Role } from '../../compiler/form.ts';
import type { Span } from '../../source/source.ts';
import { Str } from '../../values/str.ts';
import { Sym } from '../../values/value.ts';
import { RUNTIME } from '../names.ts';
import type { Word } from '../syntax/tree.ts';

/**
 * A string is a name of the runtime library, or a temporary: no variable of the user's can clash with either. An
 * array is a list.
 */
export type Part = Form | string | number | boolean | readonly Part[];

export function glue(span: Span, part: Part): Form {
  if (typeof part === 'string') return builtin(RUNTIME, part, span);
  if (typeof part !== 'object') return new Literal(part, span, 'hidden');
  return 'span' in part ? part : list(span, 'hidden', part);
}

function list(span: Span, role: Role, parts: readonly Part[]): ListForm {
  return new ListForm(
    parts.map((part) => glue(span, part)),
    span,
    role,
  );
}

export const expression = (span: Span, parts: readonly Part[]): Form => list(span, 'expression', parts);
export const statement = (span: Span, parts: readonly Part[]): Form => list(span, 'statement', parts);

export const variable = ({ text, span }: Word, role: Role = 'hidden'): Form => new Identifier(Sym.of(text), span, role);
export const quoted = (word: Word): Part => ['quote', variable(word)];
export const text = ({ text, span }: Word): Form => new Literal(new Str(text, true), span, 'hidden');

/** An error that Hemlock raises when the code runs, although the lowering can already see it. */
export const failure = (span: Span, message: string): Part[] => [
  'throw',
  ['new-string', text({ text: message, span })],
];

/** Wraps `body` in an escape point, which compiles to a jump unless the escape leaves a `try`. */
export function escapable(name: string, isUsed: boolean, body: readonly Part[]): readonly Part[] {
  return isUsed ? [['call-with-current-continuation', ['lambda', [name], ...body]]] : body;
}
