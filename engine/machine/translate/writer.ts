// What the parts of the translator share while they write one function: its constants, what is known of its operands,
// the probes' taps, and the ways to leave it for the stepper.

import { type Code, isConstantOperand, Op, operandIndex } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Primitive } from '../primitive.ts';
import { blameProbe } from '../probes/fault.ts';
import type { FittedTap, Fitting, Taps } from '../probes/probes.ts';
import { SIEVE_LOCALS, type Sieve } from '../probes/sieve.ts';
import { Facts, factOfConstant } from './facts.ts';
import type { Argument } from './fast-paths.ts';
import { operandText, References } from './javascript.ts';
import { Liveness } from './liveness.ts';

/** Each way out of a function lists its locals, so their number multiplies its text. */
const LOCALS_PER_INSTRUCTION = 0.3;
/** V8 follows each cell in a local through the whole function, in the hope of not making it. */
const CELL_WEIGHT = 3;

/** A sieve's locals, and those of the call round it. */
const TAP_BYTES = 8 * (SIEVE_LOCALS + 3);

const cellCounts = new WeakMap<Code, number>();

export class Writer {
  /** Whether the slots are too many to be locals, and stay in the array `held`. */
  readonly holdsArray: boolean;
  readonly references = new References();
  readonly taps: Taps | undefined;
  /** As they are before the instruction that is being written, which brings them up to date. */
  facts = new Facts();

  /** `resumedAt` is the instruction after which, or the loop at which, the function starts, or NONE for the entry. */
  constructor(
    readonly code: Code,
    readonly resumedAt: number,
    readonly machine: Machine,
  ) {
    const cells = cellCounts.get(code) ?? code.instructions.filter(({ op }) => op === Op.NewCell).length;
    cellCounts.set(code, cells);
    this.holdsArray =
      code.slotCount + Math.min(cells, code.slotCount) * CELL_WEIGHT >
      machine.options.pieceSize * LOCALS_PER_INSTRUCTION;
    this.taps = machine.probes.tapsIn(code);
  }

  reference(value: unknown): string {
    return this.references.to(value);
  }

  operand(operand: number): string {
    return operandText(operand, this.code, this.references);
  }

  argument(operand: number): Argument {
    const text = this.operand(operand);
    const isConstant = isConstantOperand(operand);
    return {
      text,
      fact: isConstant ? factOfConstant(this.code.constants[operandIndex(operand)]) : this.facts.of(text),
    };
  }

  constantValue(global: Global): Value | undefined {
    return this.machine.translations.constantValue(global, this.code);
  }

  /** The locals that must be intact before the instruction runs. */
  liveBefore(pc: number): number[] {
    return this.holdsArray ? [] : Liveness.of(this.code).beforeRunning(pc);
  }

  /** The slots as a resumer takes them. */
  slotsBefore(pc: number): string {
    return this.holdsArray ? 'held' : `[${slotList(this.liveBefore(pc))}]`;
  }

  /** The arguments that describe this frame to the native stack, before the instruction has run. */
  before(pc: number): string {
    return `${['self', pc, ...(this.holdsArray ? ['...held'] : slotList(this.liveBefore(pc)))]}`;
  }

  /** The same while it waits for the instruction's result. */
  waiting(pc: number): string {
    return `${['self', pc, ...(this.holdsArray ? ['...held'] : slotList(Liveness.of(this.code).whileWaiting(pc)))]}`;
  }

  /** Leaves the instruction to the stepper. */
  handOver(pc: number, helper: 'save' | 'missed' = 'save'): string {
    const save = `return ${helper}(${this.before(pc)});`;
    if (this.taps?.before[pc] === undefined) return save;
    return `{ ${this.reference(this.machine.probes)}.haveSeen = true; ${save} }`;
  }

  /** Tells the function that is called next how deep it is; see `NativeStack.depth`. */
  descend(halves: number): string {
    return this.machine.probes.countsDepth ? `m.depth = 2 * d + ${halves};` : '';
  }

  /** What taps may add to the function's frame on JavaScript's stack. */
  get tapBytes(): number {
    return this.taps === undefined ? 0 : TAP_BYTES;
  }

  tapsBefore(pc: number): string {
    const taps = this.taps?.before[pc];
    return taps === undefined ? '' : this.tapCalls(taps, this.handOver(pc));
  }

  tapsAfter(pc: number): string {
    const taps = this.taps?.after[pc];
    return taps === undefined ? '' : this.tapCalls(taps, `return save(${this.before(pc + 1)});`);
  }

  primitiveTaps(primitive: Primitive, args: string[]): string {
    const calls = this.machine.probes.onPrimitives.map((fitting) => {
      const tap = fitting.tapOn(primitive);
      return tap && this.tapCall(fitting, tap.sieve, args, `${this.reference(tap)}(${[this.depth, ...args]});`);
    });
    return calls.join('');
  }

  private get depth(): string {
    return this.machine.probes.countsDepth ? 'd' : '0';
  }

  /** Every tap runs, also after one has asked for the observer. */
  private tapCalls(taps: readonly FittedTap[], leave: string): string {
    const calls = taps.map(({ fitting, operands, see, sieve }) => {
      const args = operands.map((operand) => this.operand(operand));
      const call = `if (${this.reference(see)}(${[this.depth, ...args]}) === true) asks = true;`;
      return this.tapCall(fitting, sieve, args, call);
    });
    const alert = `${this.reference(this.machine.probes)}.isAlerted = true;`;
    return `{ let asks = false; ${calls.join(' ')} if (asks === true) { ${alert} ${leave} } }`;
  }

  private tapCall(fitting: Fitting, sieve: Sieve | undefined, operands: readonly string[], call: string): string {
    const { depth, references } = this;
    const sifting = sieve?.({ depth, operands, references, skip: 'break tap;' }) ?? '';
    const guarded = `try { ${sifting} ${call} } catch (e) { ${this.reference(blameProbe)}(e); }`;
    return `tap: if (${this.reference(fitting)}.isOn === true) { ${guarded} }`;
  }
}

/** Each slot at its own index. */
function slotList(slots: number[]): string[] {
  const saved: string[] = new Array(Math.max(-1, ...slots) + 1).fill('void 0');
  for (const slot of slots) saved[slot] = `s${slot}`;
  return saved;
}
