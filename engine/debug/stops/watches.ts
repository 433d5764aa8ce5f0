// Recognises the stores to one variable, and the changes of one signal.

import { type Code, type Instruction, type Named, Op } from '../../compiler/code.ts';
import { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Frame } from '../../machine/procedures.ts';
import { Cell, type Value } from '../../values/value.ts';
import { environmentFor, globalNamed, type Local, localsOf } from '../evaluation/variables.ts';

/** What a name stands for at one moment. */
export interface WatchTarget {
  readonly name: string;
  readonly local: Local | undefined;
  readonly holder: Cell | Global | undefined;
  readonly value: Value | undefined;
}

export function targetOf(machine: Machine, activation: Activation | undefined, name: string): WatchTarget {
  const local = localsOf(activation).find(({ named }) => named.name === name);
  const holder = local === undefined ? globalNamed(environmentFor(machine, activation), name) : local.cell;
  return { name, local, holder, value: local === undefined ? holder?.value : local.value };
}

/** Whether the instruction gives a value to a variable of that name. */
export function stores(code: Code, { op, from, target, scope }: Instruction, name: string): boolean {
  if (op === Op.SetGlobal || op === Op.Define) return (code.constants[target] as Global).symbol.name === name;
  if (op !== Op.SetCell) return false;
  let named: Named | undefined = scope;
  while (named !== undefined && named.operand !== from) named = named.outer;
  return (named ?? code.captures.find(({ operand }) => operand === from))?.name === name;
}

export function holderOf(frame: Frame, { op, from, target }: Instruction): Cell | Global | undefined {
  const holder = op === Op.SetCell ? frame.read(from) : frame.closure.code.constants[target];
  return holder instanceof Cell || holder instanceof Global ? holder : undefined;
}
