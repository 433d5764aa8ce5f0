// The Continuations view: what is left to do, as source text with a hole where the awaited value goes.

import { Code, isConstantOperand, Op, operandIndex } from '../../compiler/code.ts';
import { Generator, type Registers, windsOf } from '../../machine/control/dynamic.ts';
import { type Activation, activationsOf, nameOf, spanOf } from '../../machine/control/stack.ts';
import type { ChoicePoint, Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, Continuation, type Frame, isProcedure, procedureName } from '../../machine/procedures.ts';
import { Names } from '../../machine/reports/names.ts';
import { findReachable } from '../../machine/reports/reachable.ts';
import { languageFor } from '../evaluation/entry.ts';
import { localsOf } from '../evaluation/variables.ts';
import { placeOf } from '../place.ts';
import type { ContinuationView } from '../protocol/index.ts';
import { withHole } from './hole.ts';

const MOST_CONTINUATIONS = 1_000;
const MOST_FRAMES = 8;
const MOST_CLEAN_UPS = 30;
const MOST_VARIABLES = 4;
const VALUE_WIDTH = 24;
const CHOICES_WIDTH = 60;

type Suspended = Continuation | Generator;

/** `return`, `break` and `guard` capture continuations too, but hand them to a block and not to a function. */
function isWrittenCapture({ closure: { code }, pc }: Frame): boolean {
  const { instructions, constants, isLibrary } = code;
  const { visible, args } = instructions[pc];
  if (isLibrary || !visible) return false;
  const previous = instructions[pc - 1];
  const made = previous.op === Op.MakeClosure && previous.to === args[0] ? constants[previous.target] : undefined;
  const constant = isConstantOperand(args[0]) ? constants[operandIndex(args[0])] : undefined;
  const receiver = constant instanceof Closure ? constant.code : made;
  return !(receiver instanceof Code && receiver.kind === 'block');
}

function isSuspended(object: object): object is Suspended {
  if (object instanceof Generator) return object.status === 'suspended';
  return object instanceof Continuation && object.frame !== null && isWrittenCapture(object.frame);
}

function variablesIn(activation: Activation, language: Language): string {
  const shown = localsOf(activation).flatMap(({ named, value }) =>
    value === undefined || isProcedure(value) ? [] : { name: named.name, value },
  );
  return shown
    .slice(0, MOST_VARIABLES)
    .map(({ name, value }) => `${name} = ${language.show(value, VALUE_WIDTH)}`)
    .join(', ');
}

function viewOf(
  machine: Machine,
  id: number,
  kind: ContinuationView['kind'],
  name: string,
  registers: Registers,
): ContinuationView {
  const frames: ContinuationView['frames'][number][] = [];
  for (const activation of activationsOf(registers)) {
    const language = languageFor(machine, activation);
    const frame = {
      name: nameOf(activation),
      text: withHole(activation, language.notation.lexicon),
      place: placeOf(spanOf(activation[0])),
      variables: variablesIn(activation, language),
    };
    if (frames.push(frame) === MOST_FRAMES) break;
  }
  const cleanUps = windsOf(registers.winds, MOST_CLEAN_UPS)
    .flatMap(({ after }) => (after instanceof Closure && !after.code.isLibrary ? [after.code.span] : []))
    .map(placeOf);
  return { id, kind, name, place: frames[0]?.place, frames, cleanUps };
}

/** A suspended generator has run its clean-ups on the way out, and belongs to no caller. */
function registersOf(suspended: Suspended): Registers {
  if (suspended instanceof Generator) return { ...suspended.own, winds: null, generator: null };
  const { frame, winds, handlers, parameters, generator } = suspended;
  return { frame, winds, handlers, parameters, generator };
}

function choiceName({ alternatives }: ChoicePoint): string {
  const left = alternatives
    .slice(0, CHOICES_WIDTH)
    .map(({ text }) => text.slice(0, CHOICES_WIDTH + 1).replace(/\s+/g, ' '));
  const listed = left.join(', ');
  return `${alternatives.length} left: ${listed.length > CHOICES_WIDTH ? `${listed.slice(0, CHOICES_WIDTH - 1)}…` : listed}`;
}

function* choicesOf(machine: Machine, { parameters }: Registers): Iterable<ChoicePoint> {
  for (const language of machine.languages) yield* language.choicePoints?.(machine, parameters) ?? [];
}

/**
 * The current continuation, then the captured ones in the order of their capture, then the generators, then the choice
 * points in the order that failures would resume them.
 */
export function continuationViews(
  machine: Machine,
  current: Registers,
): { view: ContinuationView; registers: Registers }[] {
  const names = new Names(machine, isSuspended);
  const found = [...new Set([...[...names.objects()].filter(isSuspended), ...findReachable(machine, isSuspended)])];
  const captured = found.filter((each) => each instanceof Continuation).sort((a, b) => a.tick - b.tick);
  const generators = found.filter((each) => each instanceof Generator);
  const others = [...captured, ...generators].slice(0, MOST_CONTINUATIONS).map((suspended, index) => {
    const isGenerator = suspended instanceof Generator;
    const kind = isGenerator ? 'generator' : 'continuation';
    const name = names.find(suspended) ?? (isGenerator ? procedureName(suspended.body) : undefined) ?? kind;
    const registers = registersOf(suspended);
    return { view: viewOf(machine, index + 1, kind, name, registers), registers };
  });
  for (const choice of choicesOf(machine, current)) {
    if (others.length >= MOST_CONTINUATIONS) break;
    const registers = registersOf(choice.continuation);
    others.push({ view: viewOf(machine, others.length + 1, 'choice', choiceName(choice), registers), registers });
  }
  return [{ view: viewOf(machine, 0, 'current', 'current', current), registers: current }, ...others];
}
