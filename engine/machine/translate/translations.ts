// Decides what is translated and when, and withdraws a translation that no longer holds. Translated code takes a
// global that has never been assigned for a constant, and a primitive's first fast path for the only one.
// A translation is withdrawn only while none is running, or as the stack unwinds.

import { type Code, type Entry, Op, type Resumer } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import { tuneFor } from '../../host/room/tuning.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Frame } from '../procedures.ts';
import { Piece, translateEntry, translateResumer } from './pieces.ts';

/** Saving a frame passes its slots on JavaScript's stack. */
const MOST_SLOTS = 10_000;
/** Translations are forgotten all at once beyond this, so that code made by `eval` in a loop can be collected. */
const MOST_CODES = 20_000;
const SOME_CODES = 16;
const MANY_CODES = 150;
/** A procedure that misses at this many places gets every way of calling a primitive at all places. */
const MOST_MISSES = 3;

interface Assumption {
  readonly value: Value;
  readonly dependents: Set<Code>;
}

export class Translations {
  private readonly translated = new Set<Code>();
  private readonly assumptions = new Map<Global, Assumption>();
  private readonly changing = new WeakSet<Global>();
  /** The places where a fast path has not applied. */
  private readonly misses = new WeakMap<Code, number[]>();
  /** For each code, those whose translations call it by name, and those that have its work written out. */
  private readonly callers = new Map<Code, Set<Code>>();
  private readonly borrowers = new Map<Code, Set<Code>>();
  private readonly pieces = new WeakMap<Code, Map<number, Piece>>();
  private epoch = 1;

  constructor(private readonly machine: Machine) {}

  get count(): number {
    return this.translated.size;
  }

  get areMany(): boolean {
    return this.translated.size >= MANY_CODES;
  }

  entry(code: Code): Entry | undefined {
    if (this.machine.isolation?.beforeChange !== undefined) return undefined;
    if (code.entry === undefined && ++code.heat > this.machine.options.warmUp && this.admit(code)) this.translate(code);
    return code.entry;
  }

  /** What translated code calls is translated at once if it can be, since a visit to the stepper unwinds the stack. */
  entryForCaller(code: Code): Entry | undefined {
    const { instructions, constants, kind } = code;
    if (kind === 'top') return undefined;
    if (this.translated.size >= MOST_CODES) return undefined;
    if (this.machine.isolation !== undefined || this.watches(code)) return undefined;
    const breaksAssumption = instructions.some(
      ({ op, target }) => op === Op.SetGlobal && this.assumptions.has(constants[target] as Global),
    );
    if (!breaksAssumption && this.admit(code)) this.translate(code);
    return code.entry;
  }

  resumer(code: Code, pc: number): Resumer | undefined {
    const { isolation, stack, thread } = this.machine;
    if (isolation?.beforeChange !== undefined || !stack.mayRun(thread.frame as Frame)) return undefined;
    const known = code.resumers[pc] ?? 0;
    return typeof known === 'function' ? known : this.warmUp(code, pc, known);
  }

  private warmUp(code: Code, pc: number, known: number): Resumer | undefined {
    if (code.resumers.length === 0) code.resumers = new Array(code.instructions.length).fill(0);
    code.resumers[pc] = known + 1;
    // The calls that warm a procedure up return into the stepper too, and are no reason for a resumer.
    if (known < this.machine.options.warmUp * 3 || !this.admit(code)) return undefined;
    const resumer = translateResumer(code, pc, this.machine);
    code.resumers[pc] = resumer;
    return resumer;
  }

  pieceAt(code: Code, pc: number): Piece {
    const pieces = this.pieces.get(code) ?? new Map<number, Piece>();
    const piece = pieces.get(pc) ?? new Piece(code, pc, this.machine);
    this.pieces.set(code, pieces.set(pc, piece));
    return piece;
  }

  /** Whether the observer must see this frame's instructions. */
  isWatched(frame: Frame): boolean {
    const { code } = frame.closure;
    const { observer } = this.machine;
    return observer !== undefined && !code.isLibrary && (this.watches(code) || frame.depth <= observer.watchDepth);
  }

  /** The observer has changed its mind about which code it watches. */
  rewatch(): void {
    this.epoch++;
    this.withdrawAll((code) => !code.isLibrary && this.machine.observer?.watches(code) === true);
  }

  withdrawAll(isOutdated: (code: Code) => boolean): void {
    for (const code of this.translated) if (isOutdated(code)) this.withdraw(code);
    for (const leaf of this.borrowers.keys()) if (isOutdated(leaf)) this.withdrawListed(this.borrowers, leaf);
  }

  /** Globals have been written behind the machine's back. */
  recheck(): void {
    for (const [global, { value }] of this.assumptions) {
      if (this.machine.libraries.valueOf(global) !== value) this.invalidate(global);
    }
  }

  /** The program has been put back to an earlier state. Code that it no longer has would keep its lost data alive. */
  keepOnly(has: (code: Code) => boolean): void {
    const isLost = (code: Code): boolean => !code.isLibrary && !has(code);
    this.withdrawAll(isLost);
    for (const [global, { dependents }] of this.assumptions) {
      for (const code of dependents) if (isLost(code)) dependents.delete(code);
      if (dependents.size === 0) this.assumptions.delete(global);
    }
    for (const lists of [this.callers, this.borrowers]) {
      for (const [key, codes] of lists) {
        for (const code of codes) if (isLost(code)) codes.delete(code);
        if (isLost(key)) this.withdrawListed(lists, key);
      }
    }
  }

  noteAssignment(global: Global): void {
    if (global.value !== undefined) this.willChange(global);
  }

  /** The global's value, if `code` may rely on it until its translation is withdrawn. */
  constantValue(global: Global, code: Code): Value | undefined {
    const value = this.machine.libraries.valueOf(global);
    if (value === undefined || this.changing.has(global)) return undefined;
    if (global.environment.library !== undefined) return value;
    const assumption = this.assumptions.get(global) ?? { value, dependents: new Set<Code>() };
    assumption.dependents.add(code);
    this.assumptions.set(global, assumption);
    return value;
  }

  /** Whether the primitive here is called when its fast paths do not apply, rather than left to the stepper. */
  hasMissed(code: Code, pc: number): boolean {
    const misses = this.misses.get(code);
    return misses !== undefined && (misses.length >= MOST_MISSES || misses.includes(pc));
  }

  hasEverMissed(code: Code): boolean {
    return this.misses.has(code);
  }

  widen(code: Code, pc: number): void {
    this.misses.set(code, [...(this.misses.get(code) ?? []), pc]);
    this.withdraw(code);
    // V8 does not inline at a call that has seen two functions.
    this.withdrawListed(this.callers, code);
  }

  noteCall(caller: Code, callee: Code): void {
    this.callers.set(callee, (this.callers.get(callee) ?? new Set<Code>()).add(caller));
  }

  /** Whether the caller may do the leaf's work itself, which nothing can then observe. */
  mayBorrow(caller: Code, leaf: Code): boolean {
    const { probes, isolation } = this.machine;
    if (isolation !== undefined || probes.onPrimitives.length > 0) return false;
    if (this.watches(leaf) || probes.tapsIn(leaf) !== undefined) return false;
    this.borrowers.set(leaf, (this.borrowers.get(leaf) ?? new Set<Code>()).add(caller));
    return true;
  }

  private watches(code: Code): boolean {
    const { observer } = this.machine;
    if (observer === undefined || code.isLibrary) return false;
    if (code.watchEpoch !== this.epoch) {
      code.watched = observer.watches(code);
      code.watchEpoch = this.epoch;
    }
    return code.watched;
  }

  private translate(code: Code): void {
    code.entry = translateEntry(code, this.machine);
    code.entryArity = code.arity;
    code.tailArity = code.keepsCaller ? -1 : code.arity;
  }

  private willChange(global: Global): void {
    this.changing.add(global);
    this.invalidate(global);
  }

  private admit(code: Code): boolean {
    if (code.slotCount > MOST_SLOTS) return false;
    // A call on the side has no observer, and must not leave a translation of watched code behind.
    if (this.machine.isolation !== undefined && code.watched) return false;
    if (this.translated.size >= MOST_CODES) {
      for (const old of this.translated) this.withdraw(old);
      for (const map of [this.assumptions, this.callers, this.borrowers]) map.clear();
    }
    for (const { op, target } of code.instructions) {
      if (op === Op.SetGlobal) this.willChange(code.constants[target] as Global);
    }
    this.translated.add(code);
    this.tune();
    return true;
  }

  private tune(): void {
    const { size } = this.translated;
    tuneFor('translated code');
    tuneFor(size < SOME_CODES ? 'little code' : size < MANY_CODES ? 'some code' : 'much code');
  }

  private invalidate(global: Global): void {
    for (const code of this.assumptions.get(global)?.dependents ?? []) this.withdraw(code);
    this.assumptions.delete(global);
  }

  private withdrawListed(lists: Map<Code, Set<Code>>, key: Code): void {
    for (const code of lists.get(key) ?? []) this.withdraw(code);
    lists.delete(key);
  }

  private withdraw(code: Code): void {
    code.entry = undefined;
    code.entryArity = -1;
    code.tailArity = -1;
    code.resumers = [];
    this.pieces.delete(code);
    this.translated.delete(code);
  }
}
