// Lays register code out as JavaScript's structured control: loops, and labelled blocks for forward jumps.
// To start in the middle of a loop, the rest of the current round is laid out first, and then the whole loop.

import { type Code, type Instruction, Op } from '../code.ts';
import { successorsOf } from './liveness.ts';

export interface Step {
  readonly pc: number;
  /** The statement that makes the instruction's jump, if it has one. */
  jump: string | undefined;
  /** Text that opens and closes blocks, before the instruction. */
  prefix: string;
}

interface Region {
  start: number;
  end: number;
  readonly opening: string;
}

/** The instructions reachable from `startPc`, and the text that closes the last blocks. */
export function layOut(code: Code, startPc: number): { steps: Step[]; suffix: string } {
  const { steps, targets } = unroll(code, startPc);
  const loops = new Map<number, Region>();
  const blocks = new Map<number, Region>();
  for (const [index, target] of targets) {
    if (target > index) {
      if (!blocks.has(target)) blocks.set(target, { start: index, end: target, opening: `b${target}: {` });
      steps[index].jump = `break b${target};`;
    } else {
      loops.set(target, { start: target, end: index + 1, opening: `l${target}: for (;;) {` });
      steps[index].jump = `continue l${target};`;
    }
  }
  const regions = nest([...loops.values()], [...blocks.values()]);
  let suffix = '';
  for (const { end } of regions) {
    if (end < steps.length) steps[end].prefix += '}';
    else suffix += '}';
  }
  for (const { start, opening } of regions) steps[start].prefix += opening;
  return { steps, suffix };
}

/** Widens regions until any two are nested or apart; outermost first. A loop keeps its start and a block its end. */
function nest(loops: Region[], blocks: Region[]): Region[] {
  loops.sort((a, b) => b.start - a.start);
  for (const [index, outer] of loops.entries()) {
    for (const inner of loops.slice(0, index).reverse())
      if (inner.start < outer.end) outer.end = Math.max(outer.end, inner.end);
  }
  const regions = [...loops];
  for (const block of blocks.sort((a, b) => a.end - b.end)) {
    for (const other of regions) {
      if (other.start < block.start && block.start < other.end && other.end <= block.end) block.start = other.start;
    }
    regions.push(block);
  }
  // A block that ends where a loop ends is left by a jump out of that loop, so it goes outside.
  return regions.reverse().sort((a, b) => a.start - b.start || b.end - a.end);
}

/** Gives each step's jump as an index into the steps. Only the jump back to a loop's head goes backwards. */
function unroll(code: Code, startPc: number): { steps: Step[]; targets: Map<number, number> } {
  const { instructions } = code;
  const steps: Step[] = [];
  const targets = new Map<number, number>();
  // The steps that jump to each place not yet laid out: places further on, and heads of loops that began earlier.
  const ahead = new Map<number, number[]>([[startPc, []]]);
  const behind = new Map<number, number[]>();
  while (ahead.size + behind.size > 0) {
    const head = Math.max(...behind.keys());
    if (behind.size > 0 && Math.min(...ahead.keys()) > instructions.findLastIndex((each) => repeats(each, head))) {
      ahead.set(head, behind.get(head) ?? []);
      behind.delete(head);
    }
    const first = Math.min(...ahead.keys());
    const end = passEnd(code, first);
    const placed = new Map<number, number>();
    for (let pc = first; pc < end; pc++) {
      const sources = ahead.get(pc);
      if (sources === undefined) continue;
      ahead.delete(pc);
      for (const source of sources) targets.set(source, steps.length);
      placed.set(pc, steps.length);
      const { op, target } = instructions[pc];
      for (const next of successorsOf(instructions[pc], pc)) {
        const queue = next > pc ? ahead : behind;
        const jumps = JUMPS.has(op) && next === target ? [steps.length] : [];
        if (placed.has(next)) targets.set(steps.length, placed.get(next) as number);
        else queue.set(next, (queue.get(next) ?? []).concat(jumps));
      }
      steps.push({ pc, jump: undefined, prefix: '' });
    }
  }
  return { steps, targets: new Map([...targets].sort(([a], [b]) => a - b)) };
}

const JUMPS = new Set([Op.Jump, Op.JumpIfFalse, Op.JumpIfTrue, Op.Repeat]);
const repeats = ({ op, target }: Instruction, head: number): boolean => op === Op.Repeat && target === head;

/** Where a pass from `first` stops: at the end of the innermost loop that began before it. */
function passEnd({ instructions }: Code, first: number): number {
  let head = -1;
  let end = instructions.length;
  for (let pc = first; pc < instructions.length; pc++) {
    const { op, target } = instructions[pc];
    if (op === Op.Repeat && target < first && target >= head) [head, end] = [target, pc + 1];
  }
  // A loop that starts within the pass ends within it.
  for (let pc = end; pc < instructions.length; pc++) {
    const { op, target } = instructions[pc];
    if (op === Op.Repeat && target >= first && target < end) end = pc + 1;
  }
  return end;
}
