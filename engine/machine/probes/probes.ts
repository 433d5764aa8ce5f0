// The probes of one machine. Putting one in or taking it out withdraws the translations that it touches, whereas
// turning one off costs nothing, so a search that alternates between seeking and probing keeps its compiled code.

import type { Code } from '../../compiler/code.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Primitive } from '../primitive.ts';
import type { Continuation, Frame } from '../procedures.ts';
import type { Thread } from '../threads/thread.ts';
import { blameProbe } from './fault.ts';
import type { PrimitiveTap, Probe, Sync, Tap } from './probe.ts';

const MOST_ARGUMENTS = 1000;

function guarded<T>(ask: () => T): T {
  try {
    return ask();
  } catch (thrown) {
    return blameProbe(thrown);
  }
}

/** A probe that is in the code. Its taps run only while it `isOn`. */
export class Fitting {
  isOn = false;
  private readonly taps = new WeakMap<Code, readonly Tap[]>();
  private readonly primitiveTaps = new Map<Primitive, PrimitiveTap | undefined>();

  constructor(readonly probe: Probe) {}

  tapsIn(code: Code): readonly Tap[] {
    const taps = this.taps.get(code) ?? guarded(() => this.probe.tapsIn?.(code)) ?? [];
    this.taps.set(code, taps);
    return taps;
  }

  tapOn(primitive: Primitive): PrimitiveTap | undefined {
    const known = this.primitiveTaps.get(primitive);
    if (known !== undefined || this.primitiveTaps.has(primitive)) return known;
    const tap = guarded(() => this.probe.tapOn?.(primitive));
    this.primitiveTaps.set(primitive, tap);
    return tap;
  }

  touches(code: Code): boolean {
    return this.probe.tapOn !== undefined || this.tapsIn(code).length > 0;
  }
}

export interface FittedTap extends Tap {
  readonly fitting: Fitting;
}

/** One code's taps, by `pc`. */
export interface Taps {
  readonly before: readonly (readonly FittedTap[] | undefined)[];
  readonly after: readonly (readonly FittedTap[] | undefined)[];
}

export class Probes {
  /** A tap has asked that the observer see the next instruction of the user's. */
  isAlerted = false;
  /** The taps before the newest frame's next instruction have run, and must not run again. */
  haveSeen = false;
  /** Translated code keeps `NativeStack.depth`. It goes on doing so, rather than be translated again and again. */
  countsDepth = false;
  /** Those that tap primitives. */
  onPrimitives: readonly Fitting[] = [];
  private fittings: readonly Fitting[] = [];
  private hearsSync = false;
  private hearsCaptures = false;
  private byCode = new WeakMap<Code, Taps | null>();

  constructor(private readonly machine: Machine) {}

  /**
   * Turns on just these, whose taps then run in the order in which they were first given. The others are taken out,
   * unless it `keepsOthers`. Only while no translated code is running.
   */
  use(probes: readonly Probe[], keepsOthers: boolean = false): void {
    const old = this.fittings;
    const added = probes.filter((probe) => !old.some((each) => each.probe === probe)).map((each) => new Fitting(each));
    const removed = keepsOthers ? [] : old.filter(({ probe }) => !probes.includes(probe));
    this.fittings = [...old.filter((fitting) => !removed.includes(fitting)), ...added];
    for (const fitting of [...old, ...added]) fitting.isOn = probes.includes(fitting.probe);
    const changed = [...added, ...removed];
    const startsCounting = !this.countsDepth && probes.some(({ needsDepth }) => needsDepth);
    if (changed.length === 0 && !startsCounting) return;
    this.countsDepth ||= startsCounting;
    this.onPrimitives = this.fittings.filter(({ probe }) => probe.tapOn !== undefined);
    this.hearsSync = this.fittings.some(({ probe }) => probe.synced !== undefined);
    this.hearsCaptures = this.fittings.some(({ probe }) => probe.captured !== undefined);
    this.byCode = new WeakMap();
    this.machine.translations.withdrawAll((code) => startsCounting || changed.some((each) => each.touches(code)));
  }

  /** Turns all off for a call on the side, and gives what turns them on again. */
  setAside(): () => void {
    const { isAlerted, haveSeen } = this;
    const on = this.fittings.filter(({ isOn }) => isOn);
    for (const fitting of on) fitting.isOn = false;
    this.forget();
    return () => {
      for (const fitting of this.fittings) fitting.isOn = on.includes(fitting);
      Object.assign(this, { isAlerted, haveSeen });
    };
  }

  /** Adds one for a call on the side that stays in the stepper, so no translation is touched. Gives what takes it out. */
  lend(probe: Probe): () => void {
    const { fittings, onPrimitives, byCode } = this;
    const lent = [Object.assign(new Fitting(probe), { isOn: true })];
    Object.assign(this, { fittings: lent, onPrimitives: lent, byCode: new WeakMap() });
    return () => Object.assign(this, { fittings, onPrimitives, byCode });
  }

  /** Has the observer see the user's next instruction, or the one after the next tick if translated code is running. */
  alert(): void {
    this.isAlerted = true;
    this.machine.limitFuel(0);
  }

  /** The machine is somewhere else now. */
  forget(): void {
    this.isAlerted = false;
    this.haveSeen = false;
  }

  tapsIn(code: Code): Taps | undefined {
    return this.fittings.length === 0 ? undefined : this.gather(code);
  }

  /** Runs one instruction's taps for the stepper. */
  run(taps: readonly FittedTap[] | undefined, frame: Frame): void {
    if (taps === undefined) return;
    try {
      for (const { fitting, operands, see } of taps) {
        if (fitting.isOn && see(frame.depth, ...operands.map((operand) => frame.read(operand)))) this.isAlerted = true;
      }
    } catch (thrown) {
      blameProbe(thrown);
    }
  }

  beforePrimitive(primitive: Primitive, args: readonly Value[]): void {
    const { stack } = this.machine;
    // A tap has no use for the rest of a very long list of arguments, which JavaScript could not pass.
    const passed = args.length > MOST_ARGUMENTS ? args.slice(0, MOST_ARGUMENTS) : args;
    try {
      for (const fitting of this.onPrimitives)
        if (fitting.isOn) fitting.tapOn(primitive)?.(stack.callerDepth, ...passed);
    } catch (thrown) {
      blameProbe(thrown);
    }
  }

  sync(what: Sync, subject: Value, thread?: Thread): void {
    if (this.hearsSync) this.tell(what, subject, thread ?? this.machine.thread);
  }

  reach(operation: string, thread: Thread): void {
    try {
      for (const { isOn, probe } of this.fittings) if (isOn && thread.id > 0) probe.reached?.(operation, thread);
    } catch (thrown) {
      blameProbe(thrown);
    }
  }

  capture(continuation: Continuation): void {
    if (this.hearsCaptures) this.tellCapture(continuation);
  }

  private tellCapture(continuation: Continuation): void {
    for (const { isOn, probe } of this.fittings) if (isOn) guarded(() => probe.captured?.(continuation));
  }

  private tell(what: Sync, subject: Value, thread: Thread): void {
    // A glance has a thread numbered 0, and is no part of the run.
    try {
      for (const { isOn, probe } of this.fittings) if (isOn && thread.id > 0) probe.synced?.(what, subject, thread);
    } catch (thrown) {
      blameProbe(thrown);
    }
  }

  private gather(code: Code): Taps | undefined {
    const known = this.byCode.get(code);
    if (known !== undefined) return known ?? undefined;
    const before: FittedTap[][] = [];
    const after: FittedTap[][] = [];
    for (const fitting of this.fittings) {
      for (const tap of fitting.tapsIn(code)) {
        const side = tap.after ? after : before;
        side[tap.pc] = [...(side[tap.pc] ?? []), { ...tap, fitting }];
      }
    }
    const taps = before.length + after.length > 0 ? { before, after } : undefined;
    this.byCode.set(code, taps ?? null);
    return taps;
  }
}
