// Where a stopped run is, for the status line and the lit expression.

import { Op } from '../../compiler/code.ts';
import { spanOf } from '../../machine/control/stack.ts';
import type { Span } from '../../source/source.ts';
import { ErrorObject } from '../../values/errors.ts';
import { VOID } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import type { Run } from '../run.ts';

const VALUE_WIDTH = 120;

export function currentExpression(run: Run): { span: Span | undefined; value: string | undefined } {
  const { machine, selection, activation, syntaxError } = run;
  if (syntaxError !== undefined) return { span: syntaxError.span, value: undefined };
  const { thread } = machine;
  const isNewest = selection.kind === 'thread' && selection.id === thread.id && selection.frame === 0;
  const raised = isNewest && thread.event !== undefined ? thread.incoming : undefined;
  // A fault in a form's syntax is raised before that form has a frame.
  if (raised instanceof ErrorObject && raised.kind === 'syntax' && raised.origin)
    return { span: raised.origin, value: undefined };
  if (activation === undefined) return { span: undefined, value: undefined };
  const [frame] = activation;
  const { op, from } = frame.closure.code.instructions[frame.pc];
  const result = op === Op.Result ? frame.read(from) : undefined;
  const value =
    result === undefined || result === VOID ? undefined : languageFor(machine, activation).show(result, VALUE_WIDTH);
  return { span: spanOf(frame), value };
}
