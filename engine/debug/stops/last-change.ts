// Finds the write that gave a place its present value. A local variable that has had none got it where it was bound.

import { type Code, type Named, Op } from '../../compiler/code.ts';
import { isAdded } from '../../compiler/debug-info.ts';
import type { Local } from '../evaluation/variables.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import { goToLast } from '../motion/search.ts';
import type { Run } from '../run.ts';
import { Changes } from '../watching/changes.ts';
import { Passings } from '../watching/occurrences.ts';
import { FixedPlace, findPlace, locate, unknownName, variableName } from '../watching/places.ts';
import { isSameCode } from '../watching/sightings.ts';

/** If there is none, or it throws, the machine may be anywhere in the past. */
export async function goToLastChange(run: Run, text: string): Promise<Halt | undefined> {
  const { execution, machine, selection } = run;
  const { local, value } = locate(run, text, run.activation);
  const name = variableName(run, text);
  if (name !== undefined && value === undefined) throw unknownName(run, name);
  const halt: Halt = { reason: 'watch', message: `${name ?? text} got its value here` };
  const goals: Goal[] = [];
  const isBound = local !== undefined && local.named.operand >= 0 && selection.kind === 'thread';
  if (isBound) {
    const { depth, pc, closure } = local.frame;
    const bindingPc = firstInScope(local);
    if (pc === bindingPc && local.frame === machine.thread.frame) return halt;
    const sitesIn = (code: Code): number[] => (isSameCode(code, closure.code) ? [bindingPc] : []);
    const bindings = new Passings(run, sitesIn, undefined);
    bindings.needsDepth = true;
    bindings.listener = {
      count: (at, site) => at === depth && machine.thread.id === selection.id && execution.wantsStop(at, site),
      meet: () => halt,
    };
    goals.push(bindings);
  }
  try {
    const changes = new Changes(run, findPlace(run, text), undefined);
    changes.countsEveryWrite = true;
    changes.listener = { count: (depth, pc) => execution.wantsStop(depth, pc), meet: () => halt };
    goals.push(changes);
  } catch (error) {
    if (!(error instanceof FixedPlace)) throw error;
    if (!isBound) throw new Error(`${text} is never assigned: it has had its value since this function was made`);
  }
  return goToLast(execution, goals, execution.moment, halt);
}

/** The first instruction that the debugger can stop at with this variable in scope. */
function firstInScope({ frame, named }: Local): number {
  const { code } = frame.closure;
  const inScope = (scope: Named | undefined, wanted: (link: Named) => boolean): Named | undefined => {
    let link = scope;
    while (link !== undefined && !wanted(link)) link = link.outer;
    return link;
  };
  const own = inScope(code.instructions[frame.pc].scope, ({ operand }) => operand === named.operand);
  return code.instructions.findIndex(
    ({ op, scope }, pc) => op !== Op.Tick && !isAdded(code, pc) && inScope(scope, (link) => link === own),
  );
}
