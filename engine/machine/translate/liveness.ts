// Which slots a suspended frame must keep: those still to be read, and the variables that the debugger can show.

import { type Code, type Instruction, NONE, Op } from '../code.ts';

export function successorsOf({ op, target }: Instruction, pc: number): number[] {
  if (op === Op.Return) return [];
  if (op === Op.Jump || op === Op.Repeat) return [target];
  return op === Op.JumpIfFalse || op === Op.JumpIfTrue ? [pc + 1, target] : [pc + 1];
}

const bit = (operand: number): bigint => (operand >= 0 ? 1n << BigInt(operand) : 0n);

function slotsOf(mask: bigint): number[] {
  return [...mask.toString(2)].reverse().flatMap((digit, slot) => (digit === '1' ? [slot] : []));
}

export class Liveness {
  /** For each instruction, a bit for each slot that must be intact before it runs. */
  private readonly before: bigint[];

  constructor(private readonly code: Code) {
    const { instructions } = code;
    this.before = new Array(instructions.length + 1).fill(0n);
    const needs = instructions.map((instruction) => {
      let mask = bit(instruction.from);
      for (const operand of instruction.args) mask |= bit(operand);
      return mask | this.shown(instruction);
    });
    for (let changed = true; changed; ) {
      changed = false;
      for (let pc = instructions.length - 1; pc >= 0; pc--) {
        const live = needs[pc] | this.survivors(pc);
        changed ||= live !== this.before[pc];
        this.before[pc] = live;
      }
    }
  }

  /** For a frame that has yet to run the instruction. */
  beforeRunning(pc: number): number[] {
    return slotsOf(this.before[pc]);
  }

  /** For a frame that waits for the instruction's result. The callee is kept to tell where tail calls dropped frames. */
  whileWaiting(pc: number): number[] {
    const instruction = this.code.instructions[pc];
    const callee = instruction.op === Op.Call && !this.code.isLibrary ? bit(instruction.from) : 0n;
    return slotsOf(this.survivors(pc) | this.shown(instruction) | callee);
  }

  private survivors(pc: number): bigint {
    const instruction = this.code.instructions[pc];
    const { op, to, args } = instruction;
    let live = 0n;
    for (const next of successorsOf(instruction, pc)) live |= this.before[next];
    const written = to === NONE ? 0 : op === Op.Repeat ? args.length : 1;
    for (let offset = 0; offset < written; offset++) live &= ~bit(to + offset);
    return live;
  }

  private shown({ scope }: Instruction): bigint {
    let mask = 0n;
    for (let named = scope; named !== undefined; named = named.outer) if (!named.hidden) mask |= bit(named.operand);
    return mask;
  }
}
