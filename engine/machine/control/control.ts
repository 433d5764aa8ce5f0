// Transfers of control: continuations, raising, generator switches and the end of a stack. Each counts a tick, and
// each runs in the driver, with the whole stack in `thread.frame`.

import { HostError } from '../../host/host.ts';
import { OutputClosed } from '../../host/standard-output.ts';
import { LIMITS } from '../../source/limits.ts';
import { SourceError } from '../../source/source-error.ts';
import { ErrorObject, fail, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { EOF, type Value, VOID } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import { Continuation, Entity } from '../procedures.ts';
import { reportFailure } from '../reports/report.ts';
import type { Outcome } from '../state.ts';
import { activeHandlers, Catcher, Caught, copyRegisters, type Generator, type Registers } from './dynamic.ts';

export function capture(machine: Machine): Continuation {
  const { frame, winds, handlers, parameters, generator } = machine.thread;
  if (frame !== null) frame.shared = true;
  for (let running = generator; running !== null; running = running.caller.generator) {
    running.captured = true;
    if (running.caller.frame !== null) running.caller.frame.shared = true;
  }
  const continuation = new Continuation(frame, winds, handlers, parameters, generator, machine.tick);
  machine.isolation?.captured(continuation);
  machine.probes.capture(continuation);
  return continuation;
}

export function continueWith(machine: Machine, continuation: Continuation, value: Value): void {
  if (continuation.winds === machine.thread.winds) jump(machine, continuation, value);
  else machine.apply(machine.builtin('scheme', '%travel-and-continue'), [continuation.winds, continuation, value]);
}

function jump(machine: Machine, registers: Readonly<Registers>, value: Value | undefined): void {
  copyRegisters(registers, machine.thread);
  machine.thread.incoming = value;
  machine.countTick();
  machine.observer?.jumped(registers instanceof Continuation ? registers : undefined, value);
}

export function isInside(registers: Registers, generator: Generator): boolean {
  let running = registers.generator;
  while (running !== null && running !== generator) running = running.caller.generator;
  return running !== null;
}

export function resumeGenerator(machine: Machine, generator: Generator): void {
  const { thread } = machine;
  const { own, caller, status } = generator;
  if (status === 'running' && [...machine.state.threads].some((other) => isInside(other, generator))) {
    fail('user', 'generator is already running');
  }
  // One that is running in no thread has been left by an error or a continuation.
  if (status === 'running' || status === 'done') {
    generator.status = 'done';
    machine.deliver(EOF);
    return;
  }
  generator.level = (thread.generator?.level ?? 0) + 1;
  if (generator.level > LIMITS.generatorDepth) {
    fail('limit', `out of stack space (generators are nested more than ${LIMITS.generatorDepth} deep)`);
  }
  copyRegisters(thread, caller);
  if (generator.captured && caller.frame !== null) caller.frame.shared = true;
  generator.status = 'running';
  if (status === 'suspended') jump(machine, own, false);
  else {
    jump(machine, { frame: null, winds: generator, handlers: generator, parameters: generator, generator }, undefined);
    machine.apply(generator.body, [new Entity(machine.builtin('scheme', '%yield'), generator)]);
  }
  own.frame = null;
}

export function leaveGenerator(
  machine: Machine,
  generator: Generator,
  value: Value,
  status: 'suspended' | 'done',
): void {
  generator.status = status;
  if (status === 'suspended') copyRegisters(machine.thread, generator.own);
  jump(machine, generator.caller, value);
  if (!generator.captured) generator.caller.frame = null;
}

/** The oldest frame of a generator or a thread has returned. */
export function finishStack(machine: Machine, value: Value): void {
  const { thread } = machine;
  machine.observer?.returned(value);
  if (thread.generator !== null) leaveGenerator(machine, thread.generator, EOF, 'done');
  else {
    thread.result = value;
    machine.scheduler.end(thread, 'done');
  }
}

export function isUncaught(machine: Machine): boolean {
  return machine.thread.event === 'fatal' || activeHandlers(machine.thread.handlers) === null;
}

export function handleEvent(machine: Machine): void {
  const { thread } = machine;
  const { event } = thread;
  const value = thread.incoming as Value;
  const uncaught = isUncaught(machine);
  thread.event = undefined;
  machine.countTick();
  if (event === 'change') {
    machine.deliver(VOID);
    return;
  }
  if (value instanceof ErrorObject) value.origin ??= machine.callSite();
  const handlers = activeHandlers(thread.handlers);
  if (uncaught || handlers === null) {
    if (thread.failure === undefined || machine.languages[0].reportsLastError) {
      thread.failure = reportFailure(machine, value);
      thread.result = value;
    }
    if (event === 'fatal') failProgram(machine);
    else machine.apply(machine.builtin('scheme', '%unwind-and-fail'), []);
  } else if (handlers.car instanceof Catcher) {
    continueWith(machine, continuationOf(machine, handlers.car, handlers.cdr), new Caught(value));
  } else machine.apply(machine.builtin('scheme', '%call-handler'), [handlers, value, event === 'continuable']);
}

/** An error that nothing may catch ends the whole program or pool worker, whichever thread meets it. */
function failProgram(machine: Machine): void {
  machine.thread.quiet = false;
  failThread(machine);
  endRealm(machine, { reason: 'error', status: 1 });
}

/** A call on the side ends only itself, whichever realm it is made in. */
export function endRealm(machine: Machine, outcome: Outcome): void {
  const { state, thread } = machine;
  (thread === state.main ? state.program : state.realm).end(machine, outcome);
}

export function failThread(machine: Machine): void {
  const { thread, state } = machine;
  if (!thread.quiet) {
    machine.host.write('stderr', thread.failure ?? '');
    if (thread !== state.main) state.threadFailures++;
  }
  machine.scheduler.end(thread, 'failed');
}

function continuationOf(machine: Machine, catcher: Catcher, handlers: Value): Continuation {
  for (let part: Registers | undefined = machine.thread; part !== undefined; part = part.generator?.caller) {
    for (let frame = part.frame; frame !== null; frame = frame.parent) {
      if (!frame.closure.code.isLibrary || !frame.slots.includes(catcher)) continue;
      frame.shared = true;
      return new Continuation(frame, catcher.winds, handlers, catcher.parameters, part.generator, machine.tick);
    }
  }
  machine.thread.handlers = handlers;
  return fail('user', 'the handler of this error is no longer on the stack');
}

/** The value to raise for whatever JavaScript threw. */
export function raisedValueOf(thrown: unknown): Value {
  if (thrown instanceof Raised) return thrown.value;
  if (thrown instanceof OutputClosed || !(thrown instanceof Error) || 'endsRun' in thrown) throw thrown;
  if (thrown instanceof HostError) return new ErrorObject(new Str(thrown.message), [], 'file');
  if (thrown instanceof SourceError) {
    const error = new ErrorObject(new Str(thrown.message), [], 'syntax');
    error.origin = thrown.span;
    return error;
  }
  if (process.env.EVALTUI_DEBUG) console.error(thrown);
  if (!(thrown instanceof RangeError)) return new ErrorObject(new Str(`internal error: ${thrown.message}`), [], 'type');
  const message = thrown.message.includes('call stack') ? 'nested too deeply' : 'a value has grown too large';
  return new ErrorObject(new Str(message), [], 'limit');
}
