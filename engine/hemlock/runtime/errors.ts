// Exceptions. Whatever is thrown travels as the message of an error object, which remembers where it was first
// raised. The machine's own errors are reworded as Hemlock's where they are caught or reported.

import { Primitive, primitive } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import { ErrorObject, Raised } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';
import { HemlockFunction, HemlockObject } from '../values/containers.ts';
import { show } from '../values/inspect.ts';
import { textOf } from '../values/text.ts';
import { argumentCount } from './method-table.ts';

const REPORT_WIDTH = 500;

/** A panic or a memory error: no `catch`, `finally` or `defer` sees it. */
export class Fatal {
  constructor(readonly report: string) {}
}

registerShape('hemlock-fatal', Fatal, { frozen: true });

function throwValue(value: Value): never {
  throw new Raised(new ErrorObject(value, []));
}

export function arityMessage(least: number, most: number, given: number): string {
  return `Function expects ${least === most ? least : `${least}-${most}`} arguments, got ${given}`;
}

function takesReceiver({ code }: Closure): boolean {
  return code.instructions.some(({ scope }) => {
    let outermost = scope;
    while (outermost?.outer !== undefined) outermost = outermost.outer;
    return outermost?.operand === 0 && /^%?self$/.test(outermost.name);
  });
}

function wrongArity(procedure: Value, given: number): string | undefined {
  if (procedure instanceof Primitive)
    return `${procedure.name}() expects ${argumentCount(procedure.least, procedure.most)}`;
  if (procedure instanceof HemlockFunction)
    return arityMessage(procedure.parameterCount, procedure.parameterCount, given);
  if (!(procedure instanceof Closure)) return undefined;
  const extra = takesReceiver(procedure) ? 1 : 0;
  return arityMessage(procedure.code.required - extra, procedure.code.required - extra, given - extra);
}

function reworded({ kind, message, irritants: [first, second] }: ErrorObject): string | undefined {
  if (kind === 'variable' && first instanceof Sym) return `Undefined variable '${first.name}'`;
  if (kind === 'arity') return wrongArity(first, second as number);
  const text = message instanceof Str ? message.text : '';
  if (kind === 'type' && /procedure/i.test(text)) return 'Value is not a function';
  if (kind === 'limit' && /depth|deep|stack/i.test(text))
    return 'Maximum call stack depth exceeded (infinite recursion?)';
  return undefined;
}

/** What `catch` receives. */
function thrownValue(raised: Value): Value {
  if (!(raised instanceof ErrorObject)) return raised;
  const text = reworded(raised);
  return text === undefined ? raised.message : new Str(text);
}

export function describeError(raised: Value): string {
  const value = thrownValue(raised);
  if (value instanceof Fatal) return value.report;
  const text = value instanceof HemlockObject ? show(value, REPORT_WIDTH) : textOf(value);
  return raised instanceof ErrorObject && raised.kind === 'syntax' ? text : `Runtime error: ${text}`;
}

export const errorPrimitives: Primitive[] = [
  primitive('throw', 1, throwValue),
  primitive('%thrown-value', 1, thrownValue),
];
