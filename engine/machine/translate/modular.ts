// Random numbers and hashes are written as `(modulo (+ (* a b) c) m)`, and the product is too large for a double. Where
// that has been seen, the translator tries the whole expression at once, and so makes no big integers.

import { type Instruction, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import { Primitive } from '../primitive.ts';
import type { Writer } from './writer.ts';

const MOST_INSTRUCTIONS = 12;
const MOST_SIZE = 2 ** 35;
const LIMB = 2 ** 16;

export interface Shortcut {
  /** The instruction that takes the remainder. */
  readonly last: number;
  /** Leaves the result in `r` if it holds. */
  readonly test: string;
}

/** For the instruction that multiplies. Nothing jumps to those that follow, up to `straightUntil`. */
export function modularShortcut(out: Writer, first: number, straightUntil: number): Shortcut | undefined {
  const { instructions, constants } = out.code;
  const globalOf = ({ target }: Instruction) => out.constantValue(constants[target] as Global);
  const roleOf = (instruction: Instruction): string | undefined => {
    const callee = instruction.op === Op.CallGlobal && instruction.args.length === 2 && globalOf(instruction);
    return callee instanceof Primitive ? callee.arithmetic : undefined;
  };
  if (out.holdsArray || out.taps !== undefined || out.machine.probes.onPrimitives.length > 0) return undefined;
  if (roleOf(instructions[first]) !== 'product') return undefined;
  const parts = instructions[first].args.map((operand) => out.operand(operand));
  /** What the skipped instructions would leave in slots: a global's value, or null for a step on the way. */
  const skipped = new Map<number, string | null>([[instructions[first].to, null]]);
  let latest = instructions[first].to;
  for (let pc = first + 1; pc <= Math.min(straightUntil, first + MOST_INSTRUCTIONS); pc++) {
    const instruction = instructions[pc];
    const { op, to, args } = instruction;
    if (op === Op.Result || op === Op.Line) continue;
    const loaded = op === Op.GetGlobal && to !== latest ? globalOf(instruction) : undefined;
    if (loaded !== undefined) {
      skipped.set(to, out.reference(loaded));
      continue;
    }
    const role = roleOf(instruction);
    const other = args[0] === latest ? args[1] : role === 'sum' && args[1] === latest ? args[0] : latest;
    const text = role === undefined ? null : skipped.has(other) ? skipped.get(other) : out.operand(other);
    if (typeof text !== 'string') return undefined;
    if (role === 'remainder') {
      if (out.liveBefore(pc + 1).some((slot) => slot !== to && skipped.has(slot))) return undefined;
      const [a, b, c = '0'] = parts;
      return { last: pc, test: `(r = ${out.reference(productModulo)}(${[a, b, c, text]})) >= 0` };
    }
    if (role !== 'sum' || parts.push(text) > 3) return undefined;
    skipped.set(to, null);
    latest = to;
  }
  return undefined;
}

const fits = (n: unknown): n is number => typeof n === 'number' && n >= 0 && n <= MOST_SIZE;

/** Of a safe integer. V8's own remainder of two doubles is several times slower. */
function reduced(n: number, modulus: number): number {
  const rest = n - Math.floor(n / modulus) * modulus;
  return rest < 0 ? rest + modulus : rest;
}

/** `(a * b + c) % modulus`, or -1 unless all are modest natural numbers. */
function productModulo(a: unknown, b: unknown, c: unknown, modulus: unknown): number {
  if (!fits(a) || !fits(b) || !fits(c) || !fits(modulus) || modulus === 0) return -1;
  const large = Math.max(a, b);
  const small = Math.min(a, b);
  if (small >= LIMB * LIMB) return -1;
  return reduced(reduced(large * (small >>> 16), modulus) * LIMB + large * (small & (LIMB - 1)) + c, modulus);
}
