// The border between the driver and translated code, which runs on JavaScript's stack. To suspend, a translated
// function returns `undefined`, and each caller on the way out saves its own frame here and does the same.
// That is costly, above all because V8 recompiles a function the first time that it takes such a way out. So code that
// runs out of fuel takes on more where it is, unless the driver has something to do, or it has enough to last until
// the alarm rings.

import type { Entry, Resumer } from '../../../compiler/code.ts';
import { alarm, BELL, newDial, SILENT } from '../../../host/room/alarm.ts';
import { deepenStack } from '../../../host/room/deepen.ts';
import { stackBytes } from '../../../host/room/stack-size.ts';
import type { Value } from '../../../values/value.ts';
import type { Machine } from '../../machine.ts';
import type { Closure, Frame } from '../../procedures.ts';
import { Calls, callEntry } from './calls.ts';
import { MOST_FUEL, ROUNDS, SPENDERS, TICKS } from './fuel.ts';
import { SpareFrames } from './spare-frames.ts';

type Slots = (Value | undefined)[];

/** Ticks, or rounds of library loops, between two looks at whether the machine is interrupted. */
const FUEL = 6000;
/** Early slices are short: V8 discards code that it has compiled before it has seen a refuelling. */
const FIRST_FUEL = 100;
/** The least that a call takes from its `room`. */
export const SMALLEST_FRAME = 128;
/** Frames this near the limit on depth stay in the stepper, so that it sees the very call that passes the limit. */
const DEPTH_MARGIN = 4;
/** The collector scans the whole stack each time, so beyond this a recursion is better off on the heap. */
const MOST_ROOM = 48 * 2 ** 20;
/** JavaScript has no tail calls. A chain of them is unwound at about this size, to stay in the processor's cache. */
const TAIL_CHAIN_BYTES = 2 ** 20;
/** For primitives, and for compiling. */
const RESERVE = 2 ** 20;
/** Saving so many frames takes as long as getting a deeper stack. */
const SPILLS_BEFORE_DEEPENING = 100_000;

const roomOnThisStack = (): number => Math.min(MOST_ROOM, Math.max(stackBytes() >> 1, stackBytes() - RESERVE));
const tailWeightIn = (room: number): number => Math.ceil(room / TAIL_CHAIN_BYTES) | 0;

export class NativeStack {
  readonly dial = newDial(2);
  /** The tick is this less the dial's counter. */
  origin = SILENT;
  /** Whether the code that is translated now can take on fuel, and how often any has. */
  refuels: boolean;
  refuellings = 0;
  /**
   * For probes: twice the depth of the frame that is about to run. It is odd for a user's tail call, which goes one
   * deeper only if the callee keeps its caller.
   */
  depth = 0;
  /** Frames that have been saved by the thousand, and that a deeper stack might have held. */
  spilled = 0;
  /** What to do once the stack is unwound. */
  action: (() => void) | undefined = undefined;
  /** Bytes of JavaScript's stack for translated code. Each function passes on what it leaves, as `room`. */
  fullRoom = roomOnThisStack();
  /** A tail call takes so many times its size from `room`. */
  tailWeight = tailWeightIn(this.fullRoom);
  readonly calls: Calls;
  readonly spare = new SpareFrames();
  private newest: Frame | null = null;
  private oldest: Frame | null = null;
  private saved = 0;

  constructor(private readonly machine: Machine) {
    this.calls = new Calls(machine, this);
    this.refuels = machine.options.slice === Infinity;
  }

  /** What translated code calls by name. The slots come as arguments, which makes for the least bytecode. */
  readonly helpers = {
    save: (closure: Closure, pc: number, ...slots: Slots) => this.save(closure, pc, slots),
    threw: (thrown: unknown, closure: Closure, pc: number, ...slots: Slots) => {
      this.rethrowLater(thrown);
      return this.save(closure, pc, slots);
    },
    /** The one fast path that was written for this instruction does not apply. */
    missed: (closure: Closure, pc: number, ...slots: Slots) => {
      this.machine.translations.widen(closure.code, pc);
      return this.save(closure, pc, slots);
    },
    ...SPENDERS,
    dial: this.dial,
    call0: (procedure: Value, room: number) => this.calls.none(procedure, room),
    call1: (procedure: Value, room: number, a: Value) => this.calls.one(procedure, room, a),
    call2: (procedure: Value, room: number, a: Value, b: Value) => this.calls.two(procedure, room, a, b),
    call: (procedure: Value, room: number, ...args: Value[]) => this.calls.any(procedure, room, args),
    /** Ends a tail call that has suspended. */
    leave: (callee: Value, count: number, closure: Closure, pc: number, ...slots: Slots) =>
      this.calls.drops(closure, callee, count) ? undefined : this.save(closure, pc, slots),
  };

  get hasFuel(): boolean {
    return this.dial[TICKS] > SILENT;
  }

  /** Of the frame that is making a call. */
  get callerDepth(): number {
    return (this.depth - 1) >> 1;
  }

  get hasSaved(): boolean {
    return this.saved > 0;
  }

  mayRun({ depth }: Frame): boolean {
    return depth < this.machine.state.maxDepth - DEPTH_MARGIN;
  }

  /** Whether translated code would get past the tick that this frame is at. */
  hasFuelFor(frame: Frame): boolean {
    this.fill();
    return (frame.closure.code.isLibrary || this.hasFuel) && this.mayRun(frame);
  }

  /** Runs a call that has not started, with the fuel that `hasFuelFor` has found. */
  enter(frame: Frame, entry: Entry): void {
    const caller = frame.leave();
    this.depth = 2 * frame.depth;
    this.settle(callEntry(entry, frame.closure, this.roomAbove(frame), frame.slots as Value[]), caller);
  }

  resume(frame: Frame, resumer: Resumer, value: Value | undefined): void {
    this.fill();
    const room = this.roomAbove(frame);
    const caller = frame.leave();
    this.depth = 2 * frame.depth;
    const result = resumer(frame.closure, room, frame.slots, value);
    if (result === undefined) this.settle(result, caller);
    else this.returnThrough(caller, result, room);
  }

  /** Returning through a deep stack is common enough to skip the driver. */
  private returnThrough(first: Frame | null, value: Value, room: number): void {
    let caller = first;
    let result: Value | undefined = value;
    while (result !== undefined && caller !== null && caller.depth > (this.machine.observer?.watchDepth ?? 0)) {
      const { closure, pc, slots, depth }: Frame = caller;
      const next: Resumer | number | undefined = closure.code.resumers[pc];
      if (typeof next !== 'function') break;
      const left: Frame = caller;
      caller = left.leave();
      this.depth = 2 * depth;
      result = next(closure, room, slots, result);
      this.spare.offer(left);
    }
    this.settle(result, caller);
  }

  act(): void {
    const { action } = this;
    this.action = undefined;
    action?.();
  }

  /** Forgets a half-unwound stack, and the spare frames, which a snapshot may be about to bring back to life. */
  discard(): void {
    this.spare.clear();
    this.action = undefined;
    this.newest = null;
    this.oldest = null;
    this.saved = 0;
  }

  /** Saves a frame that waits at `pc`; the newest one, if there is no action, has yet to run that instruction. */
  save(closure: Closure, pc: number, slots: Slots): undefined {
    const frame = this.spare.make(closure, pc, slots);
    if (this.oldest === null) this.newest = frame;
    else this.oldest.parent = frame;
    this.oldest = frame;
    this.saved++;
    return undefined;
  }

  rethrowLater(thrown: unknown): undefined {
    return this.machine.suspend(() => {
      throw thrown;
    });
  }

  private roomAbove({ depth }: Frame): number {
    const { options, state } = this.machine;
    const frames = Math.min(options.slice, state.maxDepth - DEPTH_MARGIN - depth);
    return Math.min(frames * SMALLEST_FRAME, this.fullRoom) | 0;
  }

  /** A tick has been counted with no fuel for it. If none can be had, it is taken back. */
  lacksFuel(): boolean {
    this.dial[TICKS]++;
    if (!this.takeFuel()) return true;
    this.dial[TICKS]--;
    return false;
  }

  /** False if the stack must unwind instead. */
  takeFuel(): boolean {
    const { machine } = this;
    if (machine.probes.isAlerted || machine.isInterrupted()) return false;
    this.fill();
    if (!this.hasFuel) return false;
    this.refuellings++;
    return true;
  }

  private fill(): void {
    const { options, state, tickLimit, observer } = this.machine;
    const { preemptAt, schedule } = state;
    const tick = this.origin - this.dial[TICKS];
    const usual = alarm.owner === this.machine.interrupt ? MOST_FUEL : tick < FUEL ? FIRST_FUEL + tick : FUEL;
    const slice = Math.min(options.slice, usual) | 0;
    let fuel = slice;
    if (preemptAt - tick < fuel) fuel = (preemptAt - tick) | 0;
    if (tickLimit - tick < fuel) fuel = (tickLimit - tick) | 0;
    if (schedule.steppedAt - 1 - tick < fuel) fuel = (schedule.steppedAt - 1 - tick) | 0;
    if (fuel < 0 || observer?.watchDepth === Infinity) fuel = 0;
    this.dial[TICKS] = fuel + SILENT;
    this.origin = tick + fuel + SILENT;
    this.dial[ROUNDS] = slice + SILENT;
  }

  private settle(result: Value | undefined, caller: Frame | null): void {
    const { thread } = this.machine;
    const { newest, oldest } = this;
    thread.incoming = result;
    thread.frame = newest ?? caller;
    if (oldest === null) return;
    let depth = (caller === null ? 0 : caller.depth) + this.saved;
    for (let frame = newest; frame !== null; frame = frame.parent) frame.depth = depth--;
    oldest.parent = caller;
    if (this.saved >= 1000) this.noteSpill();
    if (!this.refuels && this.isDry) this.machine.losePatience();
    this.newest = null;
    this.oldest = null;
    this.saved = 0;
    this.act();
  }

  private get isDry(): boolean {
    const { dial } = this;
    return dial[TICKS] <= dial[BELL] || dial[ROUNDS] < dial[BELL];
  }

  private noteSpill(): void {
    if (this.fullRoom === MOST_ROOM) return;
    this.spilled += this.saved;
    if (this.spilled < SPILLS_BEFORE_DEEPENING || !deepenStack()) return;
    this.spilled = 0;
    this.fullRoom = roomOnThisStack();
    this.tailWeight = tailWeightIn(this.fullRoom);
  }
}
