// Finds the assignment that gave a variable or signal its present value. A replay makes cells and signals anew, so
// it notes the stores to all that bear the name, and looks the name up again once it is back at the present.

import { type Named, Op } from '../../compiler/code.ts';
import type { Moment } from '../../history/moment.ts';
import type { Local } from '../evaluation/variables.ts';
import type { Goal } from '../motion/goal.ts';
import { sameSpan } from '../motion/stepping.ts';
import type { Run } from '../run.ts';
import { signalOf } from '../views/signals.ts';
import { holderOf, stores, targetOf, type WatchTarget } from './watches.ts';

/** It leaves the machine at the present, unless it is paused. */
export async function findLastChange(run: Run, name: string): Promise<Moment | 'none' | 'paused'> {
  const { machine, execution, selection } = run;
  const now = execution.moment;
  const lookUp = (): WatchTarget => targetOf(machine, run.activationAt(selection), name);
  const { local, holder, value } = lookUp();
  if (value === undefined) throw new Error(`there is no variable ${name} here`);
  if (local?.isCaptured && holder === undefined && signalOf(machine, value) === undefined) {
    throw new Error(`${name} is never assigned: it has had its value since this function was made`);
  }
  const threadId = selection.kind === 'thread' ? selection.id : undefined;
  for (const start of execution.windowsBefore(now)) {
    const changes = new WeakMap<object, Moment>();
    let binding: Moment | undefined;
    const bindingPc = local === undefined || local.isCaptured ? -1 : firstInScope(local);
    const goal: Goal = {
      watchesChanges: true,
      watches: (code) =>
        (local !== undefined && sameSpan(code.span, local.frame.closure.code.span)) ||
        code.instructions.some((instruction) => stores(code, instruction, name)),
      atInstruction(frame, { op }) {
        const { code } = frame.closure;
        const store = code.instructions[frame.pc - 1];
        const stored = op === Op.Stored && stores(code, store, name) ? holderOf(frame, store) : undefined;
        if (stored !== undefined) changes.set(stored, execution.moment);
        const isBinding = frame.pc === bindingPc && frame.depth === bindingDepth && machine.thread.id === threadId;
        if (isBinding && local !== undefined && sameSpan(code.span, local.frame.closure.code.span))
          binding = execution.moment;
        return undefined;
      },
      atEvent({ event, incoming }) {
        if (event === 'change') changes.set(incoming as object, execution.moment);
        return undefined;
      },
    };
    const bindingDepth = local?.frame.depth;
    await execution.approach(start);
    if ((await execution.run([goal], now)).reason === 'pause') return 'paused';
    const present = lookUp();
    const candidates = [signalOf(machine, present.value), present.holder].map(
      (object) => object && changes.get(object),
    );
    const found = candidates[0] ?? candidates[1] ?? binding;
    if (found !== undefined) return found;
  }
  return 'none';
}

/** The first instruction that the debugger can stop at with this variable in scope. */
function firstInScope({ frame, named }: Local): number {
  return frame.closure.code.instructions.findIndex(({ op, scope }) => {
    let link: Named | undefined = scope;
    while (link !== undefined && link !== named) link = link.outer;
    return link !== undefined && op !== Op.Tick;
  });
}
