// Decides what is translated and when, and withdraws a translation that no longer holds. Translated code takes a
// global that has never been assigned for a constant. All of this happens in the driver, when none of it is running.

import { type Code, type Entry, Op, type Resumer } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Frame } from '../procedures.ts';
import { type Globals, translateEntry, translateResumer } from './translator.ts';

/** Beyond these, JavaScript's own compiler is slower than the stepper, or overflows. */
const MOST_INSTRUCTIONS = 6000;
const MOST_SLOTS = 400;
/** Translations are forgotten all at once beyond this, so that code made by `eval` in a loop can be collected. */
const MOST_CODES = 20_000;

interface Assumption {
  readonly value: Value;
  readonly dependents: Set<Code>;
}

export class Translations implements Globals {
  private readonly translated = new Set<Code>();
  private readonly assumptions = new Map<Global, Assumption>();
  private readonly changing = new WeakSet<Global>();
  private epoch = 1;

  constructor(private readonly machine: Machine) {}

  entry(code: Code): Entry | undefined {
    if (this.machine.isolation?.beforeChange !== undefined) return undefined;
    if (code.entry === undefined && ++code.heat > this.machine.options.warmUp && this.admit(code)) {
      code.entry = translateEntry(code, this.machine, this);
      code.entryArity = code.arity;
    }
    return code.entry;
  }

  resumer(code: Code, pc: number): Resumer | undefined {
    if (this.machine.isolation?.beforeChange !== undefined) return undefined;
    const known = code.resumers[pc] ?? 0;
    if (typeof known === 'function') return known;
    if (code.resumers.length === 0) code.resumers = new Array(code.instructions.length).fill(0);
    code.resumers[pc] = known + 1;
    // The calls that warm a procedure up return into the stepper too, and are no reason for a resumer.
    if (known < this.machine.options.warmUp * 3 || !this.admit(code)) return undefined;
    const resumer = translateResumer(code, pc, this.machine, this);
    code.resumers[pc] = resumer;
    return resumer;
  }

  /** Whether the observer must see this frame's instructions. */
  isWatched(frame: Frame): boolean {
    const { code } = frame.closure;
    const { observer } = this.machine;
    if (observer === undefined || code.isLibrary) return false;
    if (code.watchEpoch !== this.epoch) {
      code.watched = observer.watches(code);
      code.watchEpoch = this.epoch;
    }
    return code.watched || frame.depth <= observer.watchDepth;
  }

  /** The observer has changed its mind about which code it watches. */
  rewatch(): void {
    this.epoch++;
    this.withdrawAll((code) => !code.isLibrary && this.machine.observer?.watches(code) === true);
  }

  withdrawAll(isOutdated: (code: Code) => boolean): void {
    for (const code of this.translated) if (isOutdated(code)) this.withdraw(code);
  }

  /** Globals have been written behind the machine's back. */
  recheck(): void {
    for (const [global, { value }] of this.assumptions) {
      if (this.machine.libraries.valueOf(global) !== value) this.invalidate(global);
    }
  }

  noteAssignment(global: Global): void {
    if (global.value !== undefined) this.willChange(global);
  }

  private willChange(global: Global): void {
    this.changing.add(global);
    this.invalidate(global);
  }

  constantValue(global: Global, code: Code): Value | undefined {
    const value = this.machine.libraries.valueOf(global);
    if (value === undefined || this.changing.has(global)) return undefined;
    if (global.environment.library !== undefined) return value;
    const assumption = this.assumptions.get(global) ?? { value, dependents: new Set<Code>() };
    assumption.dependents.add(code);
    this.assumptions.set(global, assumption);
    return value;
  }

  private admit(code: Code): boolean {
    if (code.instructions.length > MOST_INSTRUCTIONS || code.slotCount > MOST_SLOTS) return false;
    // A call on the side has no observer, and must not leave a translation of watched code behind.
    if (this.machine.isolation !== undefined && code.watched) return false;
    if (this.translated.size >= MOST_CODES) {
      for (const old of this.translated) this.withdraw(old);
      this.assumptions.clear();
    }
    for (const { op, target } of code.instructions) {
      if (op === Op.SetGlobal) this.willChange(code.constants[target] as Global);
    }
    this.translated.add(code);
    return true;
  }

  private invalidate(global: Global): void {
    for (const code of this.assumptions.get(global)?.dependents ?? []) this.withdraw(code);
    this.assumptions.delete(global);
  }

  private withdraw(code: Code): void {
    code.entry = undefined;
    code.entryArity = -1;
    code.resumers = [];
    this.translated.delete(code);
  }
}
