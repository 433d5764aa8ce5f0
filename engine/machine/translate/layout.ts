// Lays register code out as JavaScript's structured control: loops, and labelled blocks for forward jumps.

import { type Code, Op } from '../../compiler/code.ts';
import { successorsOf } from './liveness.ts';

export interface Step {
  readonly pc: number;
  /** The statement that makes the instruction's jump, unless it has none or leaves these steps. */
  jump: string | undefined;
  /** Text that opens and closes blocks, before the instruction. */
  prefix: string;
}

const JUMPS = new Set([Op.Jump, Op.JumpIfFalse, Op.JumpIfTrue, Op.Repeat]);

interface Region {
  start: number;
  end: number;
  readonly opening: string;
}

/** The first so many instructions reachable from `startPc`, and the text that closes the last blocks. */
export function layOut(code: Code, startPc: number, most: number): { steps: Step[]; suffix: string } {
  const { steps, targets } = reachable(code, startPc, most);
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

/** The instructions that can run from `startPc` without going back before it, and each jump as an index into them. */
function reachable(
  { instructions }: Code,
  startPc: number,
  most: number,
): { steps: Step[]; targets: Map<number, number> } {
  const steps: Step[] = [];
  const indexes = new Map<number, number>();
  const reached = new Set([startPc]);
  for (let pc = startPc; pc < instructions.length && steps.length < most; pc++) {
    if (!reached.has(pc)) continue;
    indexes.set(pc, steps.push({ pc, jump: undefined, prefix: '' }) - 1);
    for (const next of successorsOf(instructions[pc], pc)) reached.add(next);
  }
  const targets = new Map<number, number>();
  for (const [index, { pc }] of steps.entries()) {
    const { op, target } = instructions[pc];
    const place = JUMPS.has(op) ? indexes.get(target) : undefined;
    if (place !== undefined) targets.set(index, place);
  }
  return { steps, targets };
}
