// Small procedures whose work is written out in their callers: accessors, predicates and constructors. Where a fast
// path does not apply, nothing has happened yet, and the caller makes the call after all.

import { type Code, isConstantOperand, Op, operandIndex } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Value } from '../../values/value.ts';
import { Primitive } from '../primitive.ts';
import { type Fact, factOfConstant } from './facts.ts';
import { type Argument, fastPaths } from './fast-paths.ts';
import type { References } from './javascript.ts';

const MOST_INSTRUCTIONS = 12;
const MOST_STEPS = 3;

export interface Leaf {
  /** Empty if it always applies. Evaluating it changes only the temporaries. */
  readonly test: string;
  readonly value: string;
  readonly result: Fact | undefined;
}

export const LEAF_TEMPORARIES = Array.from({ length: MOST_STEPS - 1 }, (_, index) => `u${index}`);

/** Undefined unless the code is a few primitives in a row, of which the last gives the result. */
export function asLeaf(
  code: Code,
  args: readonly Argument[],
  constantValue: (global: Global) => Value | undefined,
  references: References,
): Leaf | undefined {
  const { instructions, constants } = code;
  if (code.hasRest || code.captures.length > 0 || instructions.length > MOST_INSTRUCTIONS) return undefined;
  const slots = args.slice();
  const constant = (value: Value): Argument => ({ text: references.to(value), fact: factOfConstant(value) });
  const read = (operand: number): Argument | undefined =>
    isConstantOperand(operand) ? constant(constants[operandIndex(operand)]) : slots[operand];
  const tests: string[] = [];
  let last: (Leaf & { readonly to: number; readonly mutates: boolean }) | undefined;
  let steps = 0;
  for (const { op, to, from, args: operands, target } of instructions.slice(1)) {
    if (op === Op.Statement || op === Op.Result || op === Op.Line) continue;
    if (op === Op.Return) return last?.to === from ? { ...last, test: tests.join(' && ') } : undefined;
    const value = op === Op.GetGlobal || op === Op.CallGlobal ? constantValue(constants[target] as Global) : undefined;
    if (value === undefined || last?.mutates) return undefined;
    if (last !== undefined) {
      if (steps === LEAF_TEMPORARIES.length) return undefined;
      const text = LEAF_TEMPORARIES[steps++];
      tests.push(`(${text} = (${last.value}), true)`);
      slots[last.to] = { text, fact: last.result?.tells ? undefined : last.result };
      last = undefined;
    }
    if (op === Op.GetGlobal) {
      slots[to] = constant(value);
      continue;
    }
    const given = operands.map(read);
    if (!(value instanceof Primitive) || given.includes(undefined)) return undefined;
    const [path, other] = fastPaths(value, given as Argument[], references);
    // With a choice of paths, the procedure's own translation knows better which are taken.
    if (path === undefined || other !== undefined) return undefined;
    if (path.test !== '') tests.push(path.test);
    last = { ...path, result: path.result?.tells ? undefined : path.result, to, mutates: value.mutates };
  }
  return undefined;
}
