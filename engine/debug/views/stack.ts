// The Stack pane's rows.

import { Op } from '../../compiler/code.ts';
import type { Registers } from '../../machine/control/dynamic.ts';
import { type Activation, nameOf, spanOf } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import { Closure, type Frame } from '../../machine/procedures.ts';
import { Pair, type Value } from '../../values/value.ts';
import { type Local, localsInScope, localsOf } from '../evaluation/variables.ts';
import { placeOf } from '../place.ts';
import type { StackRow } from '../protocol/index.ts';
import { foldDeepStack } from './deep-stack.ts';

const ARGUMENT_WIDTH = 24;
const MOST_ARGUMENTS = 16;

export function stackRows(registers: Registers, language: Language, withLibrary: boolean, most: number): StackRow[] {
  return foldDeepStack(registers, most, withLibrary).map((entry) => {
    if ('folded' in entry) return entry;
    const { index, activation } = entry;
    const oldest = activation[activation.length - 1];
    return {
      index,
      name: nameOf(activation),
      args: argumentsOf(oldest, language),
      place: placeOf(spanOf(activation[0])),
      isLibrary: oldest.closure.code.isLibrary,
      tailCalledFrom: droppedCallee(activation),
    };
  });
}

export function argumentsOf(frame: Frame, language: Language, width: number = ARGUMENT_WIDTH): string {
  const { kind, required, hasRest } = frame.closure.code;
  if (kind !== 'function') return '';
  const show = (value: Value | undefined) => (value === undefined ? '?' : language.show(value, width));
  const own = localsInScope(frame).filter(
    ({ named }) => named.operand >= 0 && named.operand < required + Number(hasRest),
  );
  return [...own, ...(own.some(({ named }) => !named.hidden) ? [] : parametersAround(frame))]
    .reverse()
    .flatMap(({ named, value }) => {
      if (!named.hidden) return [`${named.name} = ${show(value)}`];
      // A function with optional parameters takes its arguments as a hidden list.
      const shown: string[] = [];
      let rest = named.operand === required ? value : null;
      for (; rest instanceof Pair && shown.length < MOST_ARGUMENTS; rest = rest.cdr) shown.push(show(rest.car));
      return shown;
    })
    .join(', ');
}

/** A generator's body is a procedure within one of the same extent, which took the arguments. */
function parametersAround(frame: Frame): Local[] {
  const { span } = frame.closure.code;
  return localsOf([frame]).filter(
    ({ named, lexical, isAbsent }) =>
      named.operand < 0 && !isAbsent && lexical?.home.contains(span) && span.contains(lexical.home),
  );
}

/** The caller keeps what it called. If that is not what runs, tail calls have led from the one to the other. */
function droppedCallee(activation: Activation): string | undefined {
  const { parent, closure } = activation[activation.length - 1];
  if (parent === null || parent.closure.code.isLibrary) return undefined;
  const { op, from } = parent.closure.code.instructions[parent.pc];
  const called = op === Op.Call ? parent.read(from) : undefined;
  if (!(called instanceof Closure) || called.code.home === closure.code.home || called.code.isLibrary) return undefined;
  // An object is a procedure of a hidden parameter, the message, and no call that its user made.
  if (called.code.instructions[1].scope?.hidden) return undefined;
  return called.code.name ?? 'anonymous function';
}
