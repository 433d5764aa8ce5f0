// `amb` as a macro, and its choice points as the debugger sees them. amb.scm describes their stack.

import { ANOTHER_VISIT, Op } from '../../compiler/code.ts';
import { builtin, type Form, restamp } from '../../compiler/form.ts';
import { Global } from '../../compiler/scope.ts';
import { parameterValue } from '../../machine/control/dynamic.ts';
import type { ChoicePoint, Transformer } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import type { Closure, Continuation } from '../../machine/procedures.ts';
import { Builder, itemsOf } from '../../scheme/syntax/builder.ts';
import type { Span } from '../../source/source.ts';
import { expectList } from '../../values/errors.ts';
import { Pair, Sym, type Value } from '../../values/value.ts';

const STACK_KEY = Sym.of('%choices');
/** What is evaluated at a stop has a stack apart: neither it nor the program can finish the other's continuations. */
const ASIDE_KEY = Sym.of('%choices-aside');
const AMB = Sym.of('amb');

/** The chosen operand is called by the user's own frame, so it is in tail position if the `amb` is. */
export const amb: Transformer = (use) => {
  const at = new Builder(use.span);
  const operands = itemsOf(use, 'amb(alternative, …)', 1).slice(1);
  // A step after a failure stops at the operand whose turn has come.
  const stops = (operand: Form, index: number) => index > 0 || operand.span.line > use.span.line;
  const thunks = operands.map((operand, index) => {
    const here = new Builder(operand.span);
    const body = stops(operand, index) ? restamp(operand, operand.span, 'statement') : operand;
    return here.list('lambda', index === 0 ? here.list() : here.temporary(ANOTHER_VISIT), body);
  });
  const choice = at.list(builtin('eval-amb', '%choose', use.span), ...thunks);
  return at.list(operands.length === 0 ? restamp(choice, use.span, 'expression') : choice);
};

const stackKey = ({ isolation }: Machine): Sym => (isolation?.interrupts ? ASIDE_KEY : STACK_KEY);

/** The stack of the `amb_collect` that is under way, or else the program's. */
function stackOf(machine: Machine, parameters: Value): Value | undefined {
  const key = stackKey(machine);
  return parameterValue(parameters, key) ?? machine.state.store.get(key);
}

/** The points that a thread's failures would resume, next first; those outside an `amb_collect` follow its own. */
export function* choicePoints(machine: Machine, parameters: Value): Iterable<ChoicePoint> {
  for (let stack = stackOf(machine, parameters); Array.isArray(stack); stack = stack[2]) {
    for (let rest: Value = stack[0]; rest instanceof Pair; rest = rest.cdr) {
      const [continuation, ...operands] = expectList(rest.car) as [Continuation, ...Closure[]];
      yield { continuation, alternatives: operands.map(spanOfOperand) };
    }
  }
}

function spanOfOperand({ code }: Closure): Span {
  return (code.instructions.find(({ op }) => op === Op.Statement) ?? code).span;
}

export const ambPrimitives: Primitive[] = [
  machinePrimitive('%choice-key', 0, stackKey, { mutates: false }),
  machinePrimitive('%choice-stack', 0, (machine) => stackOf(machine, machine.thread.parameters) ?? false, {
    mutates: false,
  }),
  machinePrimitive(
    '%own-amb',
    0,
    ({ state }) => {
      const binding = state.environment.bindings.get(AMB);
      return binding instanceof Global && binding.defined && (binding.value as Value);
    },
    { mutates: false },
  ),
];
