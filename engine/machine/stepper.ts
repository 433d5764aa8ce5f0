// The stepper interprets register code. It can stop before any instruction, and hands
// a frame to translated code whenever there is some and the debugger does not need to watch.

import { NONE, Op } from '../compiler/code.ts';
import { ErrorObject } from '../values/errors.ts';
import { Str } from '../values/str.ts';
import type { Machine } from './machine.ts';
import { MEANINGS } from './meanings.ts';
import type { Taps } from './probes/probes.ts';
import type { Frame } from './procedures.ts';
import { mayBeStep, takesLock } from './threads/script.ts';

/** How much deeper than the limit the handler of a stack overflow may go. */
const OVERFLOW_ROOM = 10_000;

/** Runs the newest frame up to its next call, return or tick. True if the observer stopped it. */
export function advance(machine: Machine, newest: Frame): boolean {
  const { thread, translations } = machine;
  const watched = machine.observer !== undefined && translations.isWatched(newest);
  const { incoming } = thread;
  if (incoming !== undefined && !watched && !mustStep(machine)) {
    // The frame that overflowed waits at its first tick, which is no call to return to.
    const resumer = newest.pc > 0 ? translations.resumer(newest.closure.code, newest.pc) : undefined;
    if (resumer !== undefined) {
      machine.stack.resume(newest, resumer, incoming);
      return false;
    }
  }
  return step(machine, newest, watched);
}

/** Apart from `advance`, which V8 then compiles into the driver. */
function step(machine: Machine, newest: Frame, watched: boolean): boolean {
  const { thread, probes } = machine;
  const { incoming } = thread;
  const { code } = newest.closure;
  const taps = probes.tapsIn(code);
  const frame = newest.unshared();
  thread.frame = frame;
  if (incoming !== undefined) {
    const { to } = code.instructions[frame.pc];
    if (to !== NONE) frame.slots[to] = incoming;
    if (taps !== undefined && to !== NONE) probes.run(taps.after[frame.pc], frame);
    frame.pc++;
    thread.incoming = undefined;
  }
  // Most rounds of the driver only hand a frame back to translated code, and so never warm up the interpreter.
  if (code.instructions[frame.pc].op !== Op.Tick) {
    machine.limitFuel(0);
    const outcome = interpret(machine, frame, watched, taps);
    if (outcome !== 'tick') return outcome === 'stopped';
  }
  tick(machine, frame, watched, taps);
  return false;
}

function mustStep(machine: Machine): boolean {
  const { steppedAt } = machine.state.schedule;
  return machine.probes.isAlerted || (steppedAt !== Infinity && machine.tick >= steppedAt);
}

function isStep(frame: Frame): boolean {
  const { code } = frame.closure;
  const instruction = code.instructions[frame.pc];
  return mayBeStep(code, instruction) && (!code.isLibrary || takesLock(frame.read(instruction.from)));
}

function interpret(machine: Machine, frame: Frame, watched: boolean, taps?: Taps): 'tick' | 'left' | 'stopped' {
  const { instructions, isLibrary } = frame.closure.code;
  const { probes, observer } = machine;
  const { schedule } = machine.state;
  const countsSteps = machine.tick >= schedule.steppedAt && machine.isolation === undefined;
  machine.stack.depth = 2 * frame.depth + 2;
  for (; ; frame.pc++) {
    const { pc } = frame;
    const instruction = instructions[pc];
    if (instruction.op === Op.Tick) return 'tick';
    const isCounted = countsSteps && isStep(frame);
    if (isCounted && schedule.switchesAt(machine.tick)) {
      machine.scheduler.forceSwitch();
      return 'left';
    }
    if (taps !== undefined && !probes.haveSeen) probes.run(taps.before[pc], frame);
    if (watched || (probes.isAlerted && (!isLibrary || observer === undefined))) {
      probes.isAlerted = false;
      probes.haveSeen = true;
      if (observer === undefined || observer.beforeInstruction(frame)) return 'stopped';
    }
    if (isCounted) schedule.countStep(machine.tick);
    probes.haveSeen = false;
    if (MEANINGS[instruction.op](instruction, frame, machine)) return 'left';
    if (taps !== undefined) probes.run(taps.after[pc], frame);
  }
}

function tick(machine: Machine, frame: Frame, watched: boolean, taps?: Taps): void {
  const { state, translations, stack, probes } = machine;
  const { code } = frame.closure;
  if (frame.pc === 0 && frame.depth > state.maxDepth && overflows(machine, frame)) return;
  if (!code.isLibrary && machine.tick >= state.preemptAt) {
    machine.scheduler.preempt();
    return;
  }
  if (!watched && !mustStep(machine) && stack.hasFuelFor(frame)) {
    const entry = frame.pc === 0 ? translations.entry(code) : undefined;
    const resumer = frame.pc > 0 ? translations.resumer(code, frame.pc) : undefined;
    if (entry !== undefined) stack.enter(frame, entry);
    else if (resumer !== undefined) stack.resume(frame, resumer, undefined);
    if (entry !== undefined || resumer !== undefined) return;
  }
  if (!code.isLibrary) machine.countTick();
  if (taps !== undefined) probes.run(taps.after[frame.pc], frame);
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
