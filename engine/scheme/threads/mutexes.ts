// Mutexes and condition variables. Unlocking hands a mutex straight to the thread that has waited longest, so none
// starves. Taking a free mutex and releasing one never suspend.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { type Held, noteRelease, WaitQueue } from '../../machine/threads/waiting.ts';
import { wrongType } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Sym, type Value, VOID } from '../../values/value.ts';
import { labelPrimitives } from './labelled.ts';
import { expectThread } from './threads.ts';
import { secondsOf, timeoutAfter } from './time.ts';

export class Mutex implements Held {
  specific: Value = VOID;
  isLocked = false;
  owner: Thread | undefined = undefined;
  readonly waiters: WaitQueue = new WaitQueue(this);

  constructor(readonly name: Value) {}

  get servesInOrder(): boolean {
    return true;
  }

  passTo(owner: Thread | undefined): void {
    if (this.owner !== undefined) noteRelease(this.owner, this);
    this.owner = owner;
    owner?.holds.push(this);
  }

  holders(): Thread[] {
    return this.owner === undefined ? [] : [this.owner];
  }

  describe(): string {
    return 'mutex';
  }
}

class ConditionVariable implements Describable {
  specific: Value = VOID;
  readonly waiters: WaitQueue = new WaitQueue(this);

  constructor(readonly name: Value) {}

  describe(): string {
    return 'condition variable';
  }
}

registerShape('mutex', Mutex, { local: true });
registerShape('condition-variable', ConditionVariable, { local: true });

const expectMutex = (value: Value): Mutex => (value instanceof Mutex ? value : wrongType('Mutex', value));

const expectCondition = (value: Value): ConditionVariable =>
  value instanceof ConditionVariable ? value : wrongType('Condition-Variable', value);

function lock(machine: Machine, value: Value, timeout?: Value, owner?: Value): Value | undefined {
  const mutex = expectMutex(value);
  if (owner !== undefined) {
    if (owner !== false) expectThread(owner);
    return machine.tailCall(machine.builtin('scheme', '%lock-for'), [mutex, timeout ?? false, owner]);
  }
  const seconds = secondsOf(machine, timeout);
  if (seconds === 0) machine.probes.sync('look', mutex);
  if (!mutex.isLocked) {
    mutex.isLocked = true;
    mutex.passTo(machine.thread);
    machine.probes.sync('lock', mutex);
    return true;
  }
  if (seconds === 0) return false;
  mutex.waiters.add(machine.thread);
  return machine.scheduler.block(mutex, timeoutAfter(seconds));
}

function release(machine: Machine, mutex: Mutex): true {
  const next = mutex.waiters.take();
  machine.probes.sync(mutex.isLocked ? 'unlock' : 'look', mutex);
  if (next !== undefined) machine.probes.sync('lock', mutex, next);
  mutex.passTo(next);
  if (next === undefined) mutex.isLocked = false;
  else machine.scheduler.wake(next, true);
  return true;
}

function unlock(machine: Machine, value: Value, awaited?: Value, timeout?: Value): Value | undefined {
  const mutex = expectMutex(value);
  if (awaited === undefined || awaited === false) return release(machine, mutex);
  const condition = expectCondition(awaited);
  const seconds = secondsOf(machine, timeout);
  release(machine, mutex);
  condition.waiters.add(machine.thread);
  return machine.scheduler.block(condition, timeoutAfter(seconds));
}

/** Gives whether a thread was waiting. */
function signal({ scheduler, probes }: Machine, value: Value, toAll: boolean): boolean {
  const { waiters } = expectCondition(value);
  const anyWaited = waiters.first() !== undefined;
  probes.sync('signal', value);
  for (let waiter = waiters.take(); waiter !== undefined; waiter = toAll ? waiters.take() : undefined) {
    scheduler.wake(waiter, true);
  }
  return anyWaited;
}

function stateOf({ probes }: Machine, value: Value): Value {
  const { owner, isLocked } = expectMutex(value);
  probes.sync('look', value);
  return owner ?? Sym.of(isLocked ? 'not-owned' : 'not-abandoned');
}

export const mutexPrimitives: Primitive[] = [
  ...labelPrimitives('mutex', (value) => value instanceof Mutex, expectMutex),
  ...labelPrimitives('condition-variable', (value) => value instanceof ConditionVariable, expectCondition),
  primitive('make-mutex', [0, 1], (name = false) => new Mutex(name)),
  primitive('make-condition-variable', [0, 1], (name = false) => new ConditionVariable(name)),
  machinePrimitive('mutex-state', 1, stateOf, { mutates: false }),
  machinePrimitive('mutex-lock!', [1, 3], lock, { takesLock: true }),
  machinePrimitive('mutex-unlock!', [1, 3], unlock),
  machinePrimitive('condition-variable-signal!', 1, (machine, condition) => signal(machine, condition, false)),
  machinePrimitive('condition-variable-broadcast!', 1, (machine, condition) => signal(machine, condition, true)),
  primitive('%pass-mutex!', 2, (mutex, owner) => {
    expectMutex(mutex).passTo(owner === false ? undefined : expectThread(owner));
    return true;
  }),
];
