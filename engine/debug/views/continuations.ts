// The Continuations view: what is left to do, as source text with a hole where the awaited value goes.

import { Code, isConstantOperand, Op, operandIndex } from '../../compiler/code.ts';
import { Generator, type Registers, windsOf } from '../../machine/control/dynamic.ts';
import { type Activation, activationsOf, nameOf, spanOf } from '../../machine/control/stack.ts';
import type { ChoicePoint } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, Continuation, type Frame, procedureName } from '../../machine/procedures.ts';
import { Names } from '../../machine/reports/names.ts';
import { findReachable } from '../../machine/reports/reachable.ts';
import type { Span } from '../../source/source.ts';
import { placeOf } from '../place.ts';
import type { ContinuationView } from '../protocol/index.ts';

const MOST_CONTINUATIONS = 1_000;
const MOST_FRAMES = 8;
const MOST_CLEAN_UPS = 30;
/** Characters shown on each side of the hole. */
const MARGIN = 60;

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

const encloses = (outer: Span, inner: Span): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

const lengthOf = ({ start, end }: Span): number => end - start;

function statementAround(code: Code, hole: Span): Span | undefined {
  let smallest: Span | undefined;
  for (const { op, span } of code.instructions) {
    if (op !== Op.Statement || !encloses(span, hole)) continue;
    if (smallest === undefined || lengthOf(span) < lengthOf(smallest)) smallest = span;
  }
  return smallest;
}

function withHole(activation: Activation): string {
  const hole = spanOf(activation[0]);
  let statement: Span | undefined;
  for (const { closure } of activation) statement ??= statementAround(closure.code, hole);
  const { start, end } = statement ?? hole;
  const { text } = hole.source;
  const from = Math.max(start, hole.start - MARGIN);
  const to = Math.min(end, hole.end + MARGIN);
  const shown = `${from > start ? '…' : ''}${text.slice(from, hole.start)}□${text.slice(hole.end, to)}${to < end ? '…' : ''}`;
  return shown.replace(/\s+/g, ' ').replace(/;$/, '');
}

function viewOf(id: number, kind: ContinuationView['kind'], name: string, registers: Registers): ContinuationView {
  const frames: ContinuationView['frames'][number][] = [];
  for (const activation of activationsOf(registers)) {
    const frame = { name: nameOf(activation), text: withHole(activation), place: placeOf(spanOf(activation[0])) };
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
  const left = alternatives.slice(0, MARGIN).map(({ text }) => text.slice(0, MARGIN + 1).replace(/\s+/g, ' '));
  const listed = left.join(', ');
  return `${alternatives.length} left: ${listed.length > MARGIN ? `${listed.slice(0, MARGIN - 1)}…` : listed}`;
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
    return { view: viewOf(index + 1, kind, name, registers), registers };
  });
  for (const choice of choicesOf(machine, current)) {
    if (others.length >= MOST_CONTINUATIONS) break;
    const registers = registersOf(choice.continuation);
    others.push({ view: viewOf(others.length + 1, 'choice', choiceName(choice), registers), registers });
  }
  return [{ view: viewOf(0, 'current', 'current', current), registers: current }, ...others];
}
