// Making, starting, pausing, ending and waiting for threads.

import { activeHandlers } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { isProcedure } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { fail, wrongType } from '../../values/errors.ts';
import { Sym, type Value, VOID } from '../../values/value.ts';
import { labelPrimitives } from './labelled.ts';
import { secondsOf, timeoutAfter } from './time.ts';

export function expectThread(value: Value): Thread {
  return value instanceof Thread ? value : wrongType('Thread', value);
}

function make({ scheduler }: Machine, thunk: Value, name: Value = false): Thread {
  return isProcedure(thunk) ? scheduler.create(thunk, name) : wrongType('Procedure', thunk);
}

function start({ scheduler }: Machine, value: Value): Thread {
  const thread = expectThread(value);
  if (thread.status !== 'new') fail('user', 'thread-start!: the thread has already been started', thread);
  scheduler.start(thread);
  return thread;
}

function sleep(machine: Machine, timeout: Value): undefined {
  const seconds = timeout === false ? wrongType('Number', timeout) : secondsOf(machine, timeout);
  if (seconds === 0) return machine.scheduler.yield();
  return machine.scheduler.block(VOID, seconds === Infinity ? undefined : { seconds, value: VOID });
}

/** Gives whether the thread has ended in time. */
function waitForEnd(machine: Machine, value: Value, timeout?: Value): Value | undefined {
  const thread = expectThread(value);
  const seconds = secondsOf(machine, timeout);
  if (thread.hasEnded || seconds === 0) {
    machine.probes.sync(seconds === 0 ? 'look' : 'join', thread);
    return thread.hasEnded;
  }
  // A thread that polls with a timeout is still listed from its last try.
  if (seconds === Infinity || !thread.joiners.includes(machine.thread)) thread.joiners.push(machine.thread);
  return machine.scheduler.block(thread, timeoutAfter(seconds));
}

/** The handler of a `guard` or a `try` is no procedure; raising is how to reach it. */
function currentHandler(machine: Machine): Value {
  const handler = activeHandlers(machine.thread.handlers)?.car ?? false;
  return isProcedure(handler) ? handler : machine.builtin('scheme', 'raise');
}

export const lifeCyclePrimitives: Primitive[] = [
  ...labelPrimitives('thread', (value) => value instanceof Thread, expectThread),
  machinePrimitive('current-thread', 0, ({ thread }) => thread, { mutates: false }),
  machinePrimitive('current-exception-handler', 0, currentHandler, { mutates: false }),
  machinePrimitive('make-thread', [1, 2], make),
  machinePrimitive('thread-start!', 1, start),
  machinePrimitive('thread-yield!', 0, ({ scheduler }) => scheduler.yield()),
  machinePrimitive('thread-sleep!', 1, sleep),
  machinePrimitive('thread-terminate!', 1, ({ scheduler }, thread) => scheduler.terminate(expectThread(thread))),
  machinePrimitive('%wait-for-end', [1, 2], waitForEnd),
  // The library changes this pair in any thread, which is no race of the program's. It gives the pair.
  primitive('%shared-safely', 1, (state) => state, { inline: [{ argumentCount: 1, cases: [{ value: '$0' }] }] }),
  primitive('%thread-status', 1, (thread) => Sym.of(expectThread(thread).status)),
  primitive('%thread-result', 1, (thread) => expectThread(thread).result),
];
