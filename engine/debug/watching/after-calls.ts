// What a primitive or library code does has no moment of its own. It is told at the next instruction of the user's that
// follows a call or a store, which is in the statement that caused it.

import { type Code, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';

/** Just before a store, it would be told as a write that has changed nothing. */
const PASSED_OVER = new Set([Op.Tick, Op.Define, Op.SetGlobal, Op.SetCell]);

export function sitesAfterEffects({ libraries }: Machine, { instructions, constants, isLibrary }: Code): number[] {
  if (isLibrary) return [];
  const sites = instructions.flatMap(({ op, target }, pc) => {
    if (op === Op.Stored) return [pc];
    if (op !== Op.Call && op !== Op.CallGlobal) return [];
    const callee = op === Op.CallGlobal ? libraries.valueOf(constants[target] as Global) : undefined;
    if (callee instanceof Primitive && !callee.mutates && !callee.takesMachine) return [];
    return [instructions.findIndex((next, at) => at > pc && !PASSED_OVER.has(next.op))];
  });
  return [...new Set(sites)];
}
