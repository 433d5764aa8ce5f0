// What goes with a task to another core, and what comes back.

import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import type { Frame } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { plainFrame } from '../../serial/plain-code.ts';
import { shapeOf } from '../../values/shapes.ts';
import type { Value } from '../../values/value.ts';

const REGISTERS = ['frame', 'winds', 'handlers', 'parameters', 'incoming', 'event', 'result'] as const;
const HELD_AT_HOME = new Set(['hemlock-channel', 'hemlock-task']);

export const registersOf = (thread: Thread): unknown[] => REGISTERS.map((name) => thread[name]);

export function setRegisters(thread: Thread, values: readonly unknown[]): void {
  Object.assign(thread, Object.fromEntries(REGISTERS.map((name, index) => [name, values[index]])));
}

/** What is left in them would travel too. */
export function emptyDeadSlots(machine: Machine, frame: Frame): void {
  const { slots } = frame;
  const live = plainFrame(machine, frame).slots;
  for (let slot = 0; slot < slots.length; slot++) slots[slot] = live[slot];
}

/** Only a token of it travels. Whatever the task does with it, it comes home to do. */
export function isHeldAtHome(object: object): boolean {
  return object instanceof Thread || HELD_AT_HOME.has(shapeOf(object)?.name ?? '');
}

export type Outward = [registers: unknown[], declaredTypes: Value];

/** With the call that the task has come home to make, if that is why. */
export type Homeward = [registers: unknown[], call: Primitive | undefined, args: Value[]];
