// What each instruction does. This table defines the semantics, and the translator must agree with it.
// One large switch would be a little faster, but V8 would spend longer optimising it than most programs spend in it.

import { type Code, type Instruction, Op } from '../compiler/code.ts';
import type { Global } from '../compiler/scope.ts';
import { fail } from '../values/errors.ts';
import { Cell, type Value } from '../values/value.ts';
import { apply, callPrimitive } from './apply.ts';
import { unbound } from './libraries/unbound.ts';
import type { Machine } from './machine.ts';
import { Primitive } from './primitive.ts';
import { Closure, type Frame } from './procedures.ts';

/** Gives true if control has left the frame. A jump leaves `pc` just before its target. */
type Meaning = (instruction: Instruction, frame: Frame, machine: Machine) => true | undefined;

const nothing: Meaning = () => undefined;

export const MEANINGS: Readonly<Record<Exclude<Op, Op.Tick>, Meaning>> = {
  [Op.Move]({ to, from }, frame): undefined {
    frame.slots[to] = frame.read(from);
  },
  [Op.GetGlobal]({ to, target }, frame, machine): undefined {
    frame.slots[to] = globalValue(machine, globalAt(frame, target));
  },
  [Op.SetGlobal](instruction, frame, machine): undefined {
    globalValue(machine, globalAt(frame, instruction.target));
    define(instruction, frame, machine);
  },
  [Op.Define]: define,
  [Op.IsBound]({ to, target }, frame, machine): undefined {
    frame.slots[to] = machine.libraries.valueOf(globalAt(frame, target)) !== undefined;
  },
  [Op.NewCell]({ to, args }, frame): undefined {
    frame.slots[to] = new Cell(args.length > 0 ? frame.read(args[0]) : undefined);
  },
  [Op.GetCell]({ to, from, target }, frame): undefined {
    const { value } = frame.read(from) as Cell;
    if (value === undefined) fail('variable', 'undefined variable', frame.closure.code.constants[target] ?? false);
    frame.slots[to] = value;
  },
  [Op.SetCell]({ from, args }, frame, machine): undefined {
    const cell = frame.read(from) as Cell;
    machine.isolation?.beforeChange?.(cell);
    cell.value = frame.read(args[0]);
  },
  [Op.MakeClosure]({ to, args, target }, frame): undefined {
    frame.slots[to] = Closure.over(frame.closure.code.constants[target] as Code, readAll(frame, args));
  },
  [Op.Jump]({ target }, frame): undefined {
    frame.pc = target - 1;
  },
  [Op.JumpIfFalse]({ from, target }, frame): undefined {
    if (frame.read(from) === false) frame.pc = target - 1;
  },
  [Op.JumpIfTrue]({ from, target }, frame): undefined {
    if (frame.read(from) !== false) frame.pc = target - 1;
  },
  [Op.Repeat]({ to, args, target }, frame): undefined {
    const values = readAll(frame, args);
    for (let index = 0; index < values.length; index++) frame.slots[to + index] = values[index];
    frame.pc = target - 1;
  },
  [Op.Call]: (instruction, frame, machine) => call(frame.read(instruction.from), instruction, frame, machine),
  [Op.CallGlobal]: (instruction, frame, machine) =>
    call(globalValue(machine, globalAt(frame, instruction.target)), instruction, frame, machine),
  [Op.Return]({ from }, frame, { thread }) {
    thread.incoming = frame.read(from);
    thread.frame = frame.parent;
    return true;
  },
  [Op.Statement]: nothing,
  [Op.Result]: nothing,
  [Op.Stored]: nothing,
  [Op.Line]: nothing,
};

function define({ from, target }: Instruction, frame: Frame, machine: Machine): undefined {
  const global = globalAt(frame, target);
  machine.isolation?.beforeChange?.(global);
  machine.setGlobal(global, frame.read(from));
}

function call(callee: Value, { to, args }: Instruction, frame: Frame, machine: Machine): true | undefined {
  if (!(callee instanceof Primitive)) {
    apply(machine, callee, readAll(frame, args));
    return true;
  }
  const result = callPrimitive(machine, callee, readAll(frame, args));
  if (result === undefined) {
    machine.stack.act();
    return true;
  }
  frame.slots[to] = result;
  return undefined;
}

const globalAt = (frame: Frame, index: number): Global => frame.closure.code.constants[index] as Global;

function globalValue(machine: Machine, global: Global): Value {
  const value = machine.libraries.valueOf(global);
  return value !== undefined ? value : unbound(machine, global);
}

function readAll(frame: Frame, operands: readonly number[]): Value[] {
  const values: Value[] = [];
  for (let index = 0; index < operands.length; index++) values.push(frame.read(operands[index]));
  return values;
}
