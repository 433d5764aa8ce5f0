// Which slots a suspended frame must keep: those still to be read, and the variables that the debugger can show.

import { type Code, type Instruction, NONE, Op } from '../../compiler/code.ts';
import { SHADOW } from '../../compiler/debug-info.ts';

export function successorsOf({ op, target }: Instruction, pc: number): number[] {
  if (op === Op.Return) return [];
  if (op === Op.Jump || op === Op.Repeat) return [target];
  return op === Op.JumpIfFalse || op === Op.JumpIfTrue ? [pc + 1, target] : [pc + 1];
}

const analysed = new WeakMap<Code, Liveness>();

export class Liveness {
  /** For each instruction, the slots that must be intact before it runs, and those that must outlast it. */
  private readonly before: Set<number>[];
  private readonly across: Set<number>[];

  static of(code: Code): Liveness {
    const liveness = analysed.get(code) ?? new Liveness(code);
    analysed.set(code, liveness);
    return liveness;
  }

  /** Follows each use of a slot backwards, as far as the instructions that write it. */
  private constructor(private readonly code: Code) {
    const { instructions } = code;
    this.before = instructions.map(() => new Set());
    this.across = instructions.map(() => new Set());
    const predecessors = instructions.map((): number[] => []);
    instructions.forEach((instruction, pc) => {
      for (const next of successorsOf(instruction, pc)) predecessors[next]?.push(pc);
    });
    instructions.forEach(({ from, args, scope }, pc) => {
      this.need(from, pc, predecessors);
      for (const operand of args) this.need(operand, pc, predecessors);
      for (let named = scope; named !== undefined; named = named.outer) {
        if ((named.hidden && named.name !== SHADOW) || named.operand < 0) continue;
        this.need(named.operand, pc, predecessors);
        this.across[pc].add(named.operand);
      }
    });
  }

  /** For a frame that has yet to run the instruction. */
  beforeRunning(pc: number): number[] {
    return [...this.before[pc]];
  }

  /** For a frame that waits for the instruction's result. The callee is kept to tell where tail calls dropped frames. */
  whileWaiting(pc: number): number[] {
    const { op, from } = this.code.instructions[pc];
    return op === Op.Call && from >= 0 && !this.code.isLibrary ? [...this.across[pc], from] : [...this.across[pc]];
  }

  private need(slot: number, usedAt: number, predecessors: number[][]): void {
    if (slot < 0 || this.before[usedAt].has(slot)) return;
    const pending = [usedAt];
    for (let pc = pending.pop(); pc !== undefined; pc = pending.pop()) {
      if (this.before[pc].has(slot)) continue;
      this.before[pc].add(slot);
      for (const earlier of predecessors[pc]) {
        if (writes(this.code.instructions[earlier], slot)) continue;
        this.across[earlier].add(slot);
        pending.push(earlier);
      }
    }
  }
}

function writes({ op, to, args }: Instruction, slot: number): boolean {
  return to !== NONE && slot >= to && slot < to + (op === Op.Repeat ? args.length : 1);
}
