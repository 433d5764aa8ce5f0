// The stepper interprets register code, and so defines what it means. It can stop before any instruction, and hands
// a frame to translated code whenever there is some and the debugger does not need to watch.

import { ErrorObject, fail } from '../values/errors.ts';
import { Str } from '../values/str.ts';
import { Cell, type Value } from '../values/value.ts';
import { apply, callPrimitive } from './apply.ts';
import { type Code, NONE, Op } from './code.ts';
import type { Machine } from './machine.ts';
import { Primitive } from './primitive.ts';
import { Closure, type Frame } from './procedures.ts';
import type { Global } from './scope.ts';
import { unbound } from './unbound.ts';

/** How much deeper than the limit the handler of a stack overflow may go. */
const OVERFLOW_ROOM = 10_000;

/** Runs the newest frame up to its next call, return or tick. True if the observer stopped it. */
export function advance(machine: Machine, newest: Frame): boolean {
  const { thread, translations } = machine;
  const { code } = newest.closure;
  const watched = machine.observer !== undefined && translations.isWatched(newest);
  const { incoming } = thread;
  if (incoming !== undefined && !watched) {
    // The frame that overflowed waits at its first tick, which is no call to return to.
    const resumer = newest.pc > 0 ? translations.resumer(code, newest.pc) : undefined;
    if (resumer !== undefined) {
      machine.stack.resume(newest, resumer, incoming);
      return false;
    }
  }
  const frame = newest.unshared();
  thread.frame = frame;
  if (incoming !== undefined) {
    const { to } = code.instructions[frame.pc++];
    if (to !== NONE) frame.slots[to] = incoming;
    thread.incoming = undefined;
  }
  machine.limitFuel(0);
  return interpret(machine, frame, watched);
}

function interpret(machine: Machine, frame: Frame, watched: boolean): boolean {
  const { instructions, constants } = frame.closure.code;
  const { slots } = frame;
  for (; ; frame.pc++) {
    const instruction = instructions[frame.pc];
    const { op, to, from, args, target } = instruction;
    if (op === Op.Tick) {
      tick(machine, frame, watched);
      return false;
    }
    if (watched && machine.observer?.beforeInstruction(frame)) return true;
    switch (op) {
      case Op.Move:
        slots[to] = frame.read(from);
        break;
      case Op.GetGlobal:
        slots[to] = globalValue(machine, constants[target] as Global);
        break;
      case Op.SetGlobal:
      case Op.Define: {
        const global = constants[target] as Global;
        if (op === Op.SetGlobal) globalValue(machine, global);
        machine.isolation?.beforeChange?.(global);
        machine.setGlobal(global, frame.read(from));
        break;
      }
      case Op.IsBound:
        slots[to] = machine.libraries.valueOf(constants[target] as Global) !== undefined;
        break;
      case Op.NewCell:
        slots[to] = new Cell(args.length > 0 ? frame.read(args[0]) : undefined);
        break;
      case Op.GetCell: {
        const { value } = frame.read(from) as Cell;
        slots[to] = value !== undefined ? value : fail('variable', 'undefined variable', constants[target] ?? false);
        break;
      }
      case Op.SetCell: {
        const cell = frame.read(from) as Cell;
        machine.isolation?.beforeChange?.(cell);
        cell.value = frame.read(args[0]);
        break;
      }
      case Op.MakeClosure:
        slots[to] = Closure.over(constants[target] as Code, readAll(frame, args));
        break;
      case Op.Jump:
        frame.pc = target - 1;
        break;
      case Op.JumpIfFalse:
      case Op.JumpIfTrue:
        if ((frame.read(from) === false) === (op === Op.JumpIfFalse)) frame.pc = target - 1;
        break;
      case Op.Repeat:
        readAll(frame, args).forEach((value, index) => {
          slots[to + index] = value;
        });
        frame.pc = target - 1;
        break;
      case Op.Call:
      case Op.CallGlobal: {
        const callee = op === Op.Call ? frame.read(from) : globalValue(machine, constants[target] as Global);
        if (!(callee instanceof Primitive)) {
          apply(machine, callee, readAll(frame, args));
          return false;
        }
        const result = callPrimitive(machine, callee, readAll(frame, args));
        if (result === undefined) {
          machine.stack.act();
          return false;
        }
        slots[to] = result;
        break;
      }
      case Op.Return:
        machine.thread.incoming = frame.read(from);
        machine.thread.frame = frame.parent;
        return false;
    }
  }
}

function tick(machine: Machine, frame: Frame, watched: boolean): void {
  const { state, translations, stack } = machine;
  const { code } = frame.closure;
  if (frame.pc === 0 && frame.depth > state.maxDepth && overflows(machine, frame)) return;
  if (!code.isLibrary && machine.tick >= state.preemptAt) {
    machine.scheduler.preempt();
    return;
  }
  if (!watched && stack.hasFuelFor(frame)) {
    const entry = frame.pc === 0 ? translations.entry(code) : undefined;
    const resumer = frame.pc > 0 ? translations.resumer(code, frame.pc) : undefined;
    if (entry !== undefined) stack.enter(frame, entry);
    else if (resumer !== undefined) stack.resume(frame, resumer, undefined);
    if (entry !== undefined || resumer !== undefined) return;
  }
  if (!code.isLibrary) machine.countTick();
  if (watched && frame.pc === 0) machine.observer?.entered?.(frame);
  frame.pc++;
}

function overflows(machine: Machine, frame: Frame): boolean {
  const { maxDepth } = machine.state;
  const excess = frame.depth - maxDepth;
  if (excess !== 1 && excess <= OVERFLOW_ROOM) return false;
  const error = new ErrorObject(new Str('out of stack space'), [], 'limit');
  error.hint = `calls are nested more than ${maxDepth.toLocaleString('en-US')} deep`;
  machine.thread.incoming = error;
  machine.thread.event = excess === 1 ? 'error' : 'fatal';
  return true;
}

function globalValue(machine: Machine, global: Global): Value {
  const value = machine.libraries.valueOf(global);
  return value !== undefined ? value : unbound(machine, global);
}

function readAll(frame: Frame, operands: readonly number[]): Value[] {
  const values: Value[] = [];
  for (const operand of operands) values.push(frame.read(operand));
  return values;
}
