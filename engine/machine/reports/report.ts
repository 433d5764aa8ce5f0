// The report of an uncaught error: its place, its message, the source line and the stack.

import { formatDiagnostic, printable } from '../../source/diagnostic.ts';
import { macroNoteOf, type Span } from '../../source/source.ts';
import { ErrorObject } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';
import { foldStack, nameOf, spanOf } from '../control/stack.ts';
import type { Machine } from '../machine.ts';
import { Closure } from '../procedures.ts';
import { threadTitle } from './names.ts';

const MOST_FRAMES = 40;
const LONGEST_MESSAGE = 4000;

export function failureMessage(machine: Machine, raised: Value): string {
  const message = machine.languages[0].describeError(raised);
  const shown = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
  return raised instanceof ErrorObject && raised.hint !== undefined ? `${shown} (${raised.hint})` : shown;
}

export function failurePlace(machine: Machine, raised: Value): Span | undefined {
  const origin = raised instanceof ErrorObject ? raised.origin : undefined;
  return origin !== undefined && !origin.source.isLibrary ? origin : (machine.callSite() ?? wronglyCalled(raised));
}

/** Tail calls through `call-with-values` may leave no frame of the program's, but its procedure has a place. */
function wronglyCalled(raised: Value): Span | undefined {
  const callee = raised instanceof ErrorObject && raised.kind === 'arity' ? raised.irritants[0] : undefined;
  return callee instanceof Closure && !callee.code.isLibrary ? callee.code.span : undefined;
}

export function reportFailure(machine: Machine, raised: Value): string {
  const { thread, state, options } = machine;
  const where = thread === state.main ? '' : ` in ${threadTitle(machine, thread)}`;
  const message = `error${where}: ${failureMessage(machine, raised)}`;
  const noteOf = (span: Span): string => (options.edition === 1 ? '' : macroNoteOf(span));
  const lines = foldStack(thread, MOST_FRAMES).map((entry) =>
    'folded' in entry
      ? `  … ${entry.folded.toLocaleString('en-US')} more frames\n`
      : printable(
          `  at ${nameOf(entry.activation)} (${spanOf(entry.activation[0])}${noteOf(spanOf(entry.activation[0]))})\n`,
        ),
  );
  return formatDiagnostic(message, failurePlace(machine, raised), options.colour) + lines.join('');
}
