// The border between the driver and translated code, which runs on JavaScript's stack. To suspend, a translated
// function returns `undefined`, and each caller on the way out saves its own frame here and does the same.

import type { Code, Entry, Resumer } from '../../compiler/code.ts';
import type { Value } from '../../values/value.ts';
import { apply, callPrimitive, dropsCaller, gatherRest, withFirst } from '../apply.ts';
import type { Machine } from '../machine.ts';
import { Primitive } from '../primitive.ts';
import { CaseLambda, Closure, Entity, Frame } from '../procedures.ts';

type Slots = (Value | undefined)[];

/** Frames this deep outlive the young generation, and collecting them costs more than running them. */
const RECYCLED_FROM_DEPTH = 2000;
const MOST_SPARE_FRAMES = 250_000;
/** A call through `apply` takes several of JavaScript's frames. Without the fuel it goes through the driver. */
const FORWARDING_FUEL = 16;

export class NativeStack {
  /** Ticks left in this slice. The tick is `fuelEnd - fuel`. */
  fuel = 0;
  fuelEnd = 0;
  /** Library calls left in this slice: they count no ticks, but they do use the stack. */
  libraryFuel = 0;
  /**
   * For probes: twice the depth of the frame that is about to run. It is odd for a user's tail call, which goes one
   * deeper only if the callee keeps its caller.
   */
  depth = 0;
  sliceSpent = false;
  /** What to do once the stack is unwound. */
  action: (() => void) | undefined = undefined;
  private newest: Frame | null = null;
  private oldest: Frame | null = null;
  private saved = 0;
  /** Where the `apply` that has just suspended led, for `drops`. */
  private forwardedTo: Code | undefined = undefined;
  /** Frames that have returned, chained by `parent`; each one's `depth` counts the chain. */
  private spare: Frame | null = null;

  constructor(private readonly machine: Machine) {}

  /** Of the frame that is making a call. */
  get callerDepth(): number {
    return (this.depth - 1) >> 1;
  }

  /** Whether translated code would get past the tick that this frame is at. */
  hasFuelFor({ closure, depth }: Frame): boolean {
    this.refuel(depth);
    return (closure.code.isLibrary ? this.libraryFuel : this.fuel) > 0;
  }

  /** Runs a call that has not started, with the fuel that `hasFuelFor` has found. */
  enter(frame: Frame, entry: Entry): void {
    const caller = frame.leave();
    this.depth = 2 * frame.depth;
    this.settle(callEntry(entry, frame.closure, frame.slots as Value[]), caller);
  }

  resume(frame: Frame, resumer: Resumer, value: Value | undefined): void {
    this.refuel(frame.depth);
    let caller = frame.leave();
    this.depth = 2 * frame.depth;
    let result = resumer(frame.closure, frame.slots, value);
    // Returning through a deep stack is common enough to skip the driver.
    while (result !== undefined && caller !== null && caller.depth > (this.machine.observer?.watchDepth ?? 0)) {
      const { closure, pc, slots } = caller;
      const next: Resumer | number | undefined = closure.code.resumers[pc];
      if (typeof next !== 'function') break;
      const left: Frame = caller;
      caller = left.leave();
      this.depth = 2 * left.depth;
      result = next(closure, slots, result);
      if (left.depth > RECYCLED_FROM_DEPTH && !left.shared) this.recycle(left);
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
    this.spare = null;
    this.action = undefined;
    this.newest = null;
    this.oldest = null;
    this.saved = 0;
  }

  /** Saves a frame that waits at `pc`; the newest one, if there is no action, has yet to run that instruction. */
  save(closure: Closure, pc: number, slots: Slots): undefined {
    const frame =
      this.spare === null ? new Frame(closure, pc, slots, null, 0) : this.reuse(this.spare, closure, pc, slots);
    if (this.oldest === null) this.newest = frame;
    else this.oldest.parent = frame;
    this.oldest = frame;
    this.saved++;
    return undefined;
  }

  outOfFuel(closure: Closure, pc: number, slots: Slots): undefined {
    if (!closure.code.isLibrary) this.fuel++;
    this.sliceSpent = true;
    return this.save(closure, pc, slots);
  }

  threw(thrown: unknown, closure: Closure, pc: number, slots: Slots): undefined {
    this.rethrowLater(thrown);
    return this.save(closure, pc, slots);
  }

  /** Any call that is not of a translated closure with just that many parameters. */
  call(procedure: Value, args: Value[]): Value | undefined {
    if (procedure instanceof Entity) return this.call(procedure.procedure, withFirst(procedure.data, args));
    const clause = procedure instanceof CaseLambda ? procedure.clauseFor(args.length) : undefined;
    if (clause !== undefined) return this.call(clause, args);
    if (procedure instanceof Primitive) {
      try {
        if (procedure.forwards && args.length >= procedure.least && this.libraryFuel >= FORWARDING_FUEL) {
          if (this.machine.probes.onPrimitives.length > 0) this.machine.probes.beforePrimitive(procedure, args);
          return this.forward(args[0], procedure.forwards(args));
        }
        return callPrimitive(this.machine, procedure, args);
      } catch (thrown) {
        return this.rethrowLater(thrown);
      }
    }
    if (!(procedure instanceof Closure && procedure.code.accepts(args.length))) {
      return this.machine.suspend(() => apply(this.machine, procedure, args));
    }
    const { entry } = procedure.code;
    const slots = gatherRest(procedure.code, args);
    return entry === undefined ? this.save(procedure, 0, slots) : callEntry(entry, procedure, slots);
  }

  /** Whether a tail call that has suspended leaves no frame for its caller. */
  drops(caller: Closure, callee: Value, count: number): boolean {
    const code = this.saved === 0 ? undefined : this.codeEntered(callee, count);
    return code !== undefined && dropsCaller(caller.code, code);
  }

  /** Whether a tail call that is about to be made will come back to its caller's frame, as it would in the stepper. */
  keeps(caller: Closure, callee: Value, first: Value | undefined): boolean {
    if (callee instanceof Entity) return this.keeps(caller, callee.procedure, callee.data);
    if (callee instanceof Primitive && callee.forwards && first !== undefined)
      return this.keeps(caller, first, undefined);
    const procedure = callee instanceof CaseLambda ? callee.clauses[0] : callee;
    return !(procedure instanceof Closure && dropsCaller(caller.code, procedure.code));
  }

  private codeEntered(callee: Value, count: number): Code | undefined {
    if (callee instanceof Entity) return this.codeEntered(callee.procedure, count + 1);
    if (callee instanceof Primitive) return callee.forwards && this.forwardedTo;
    const procedure = callee instanceof CaseLambda ? callee.clauseFor(count) : callee;
    return procedure instanceof Closure ? procedure.code : undefined;
  }

  private forward(callee: Value, args: Value[]): Value | undefined {
    const count = args.length;
    this.libraryFuel -= FORWARDING_FUEL;
    const result = this.call(callee, args);
    if (result === undefined) this.forwardedTo = this.codeEntered(callee, count);
    return result;
  }

  private recycle(frame: Frame): void {
    const count = this.spare === null ? 0 : this.spare.depth;
    if (count >= MOST_SPARE_FRAMES) return;
    for (let slot = 0; slot < frame.slots.length; slot++) frame.slots[slot] = undefined;
    frame.parent = this.spare;
    frame.depth = count + 1;
    this.spare = frame;
  }

  private reuse(frame: Frame, closure: Closure, pc: number, slots: Slots): Frame {
    this.spare = frame.parent;
    frame.closure = closure;
    frame.pc = pc;
    frame.parent = null;
    for (let slot = 0; slot < slots.length; slot++) frame.slots[slot] = slots[slot];
    return frame;
  }

  private rethrowLater(thrown: unknown): undefined {
    return this.machine.suspend(() => {
      throw thrown;
    });
  }

  private refuel(depth: number): void {
    const { options, state, tickLimit, observer } = this.machine;
    const tick = this.fuelEnd - this.fuel;
    // Near the depth limit the slice shrinks, so that the stepper sees the very call that passes it.
    const slice = Math.min(options.slice, (state.maxDepth - depth) >> 1);
    const stepping = observer !== undefined && observer.watchDepth === Infinity;
    const end = Math.min(tickLimit, state.preemptAt, state.schedule.steppedAt - 1);
    this.fuel = stepping ? 0 : Math.max(0, Math.min(slice, end - tick)) | 0;
    this.fuelEnd = tick + this.fuel;
    this.libraryFuel = slice;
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
    this.newest = null;
    this.oldest = null;
    this.saved = 0;
    this.act();
  }
}

function callEntry(entry: Entry, closure: Closure, args: Value[]): Value | undefined {
  switch (args.length) {
    case 0:
      return entry(closure);
    case 1:
      return entry(closure, args[0]);
    case 2:
      return entry(closure, args[0], args[1]);
    case 3:
      return entry(closure, args[0], args[1], args[2]);
    default:
      return entry(closure, ...args);
  }
}
