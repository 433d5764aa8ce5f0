// Most calls of a tap find nothing to do, and a call makes V8 forget all that it knows of the code round it. A sieve is
// JavaScript that the translator writes before the call, to settle the usual case in place. The stepper has no use for it.

import { type Code, type Instruction, isConstantOperand, Op, operandIndex, SELF } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import { Primitive } from '../primitive.ts';
import { factOfConstant } from '../translate/facts.ts';
import { type Argument, chooseAmong, fastPaths } from '../translate/fast-paths.ts';
import type { References } from '../translate/javascript.ts';
import { layOut } from '../translate/layout.ts';
import type { GlanceSource } from './glance.ts';

/** The texts that a sieve is made from. */
export interface Site {
  readonly depth: string;
  /** Those of the tap, or a primitive's arguments. */
  readonly operands: readonly string[];
  /** The statement that leaves the tap out. */
  readonly skip: string;
  readonly references: References;
}

/** Gives statements, which may use `r`. They either do all that the tap would and `skip` it, or change nothing. */
export type Sieve = (site: Site) => string;

/** The most locals that a sieve may declare. */
export const SIEVE_LOCALS = 8;
const MOST_INSTRUCTIONS = 60;
const GIVE_UP = 'break condition;';

/** Skips where the fast paths of primitives are enough to find the condition false. `code` and `sources` are a glance's. */
export function sieveOfCondition(code: Code, sources: readonly GlanceSource[]): Sieve | undefined {
  if (code.slotCount > SIEVE_LOCALS || code.instructions.length > MOST_INSTRUCTIONS) return undefined;
  if (code.instructions.some(({ op }) => op === Op.Repeat)) return undefined;
  const { steps, suffix } = layOut(code, 0, MOST_INSTRUCTIONS);
  const locals = Array.from({ length: Math.max(1, code.slotCount) }, (_, slot) => `g${slot}`);
  // The code round it has blocks of its own.
  const relabel = (text: string): string => text.replace(/\bb(?=\d)/g, 'c');
  return (site) => {
    const lines = steps.map(
      ({ pc, prefix, jump = '' }) =>
        relabel(prefix) + textOf(code.instructions[pc], relabel(jump), code, sources, site),
    );
    return `condition: { let ${locals}; ${lines.join(' ')}${suffix} }`;
  };
}

function textOf(
  { op, to, from, args, target }: Instruction,
  jump: string,
  { constants }: Code,
  sources: readonly GlanceSource[],
  { operands, skip, references }: Site,
): string {
  const load = (value: string): string => `if ((g${to} = ${value}) === undefined) ${GIVE_UP}`;
  const isCaptured = (operand: number): boolean => operand < 0 && !isConstantOperand(operand);
  const read = (operand: number): Argument => {
    if (operand >= 0) return { text: `g${operand}` };
    const value = constants[operandIndex(operand)];
    return { text: references.to(value), fact: factOfConstant(value) };
  };
  switch (op) {
    case Op.GetGlobal:
      return load(`${references.to(constants[target])}.value`);
    case Op.GetCell: {
      const source = isCaptured(from) && from !== SELF ? sources[operandIndex(from)] : undefined;
      if (source === undefined || source.index < 0) return GIVE_UP;
      return load(operands[source.index] + (source.boxed ? '?.value' : ''));
    }
    case Op.CallGlobal: {
      const { value } = constants[target] as Global;
      if (!(value instanceof Primitive) || value.mutates || args.some(isCaptured)) return GIVE_UP;
      const paths = chooseAmong(fastPaths(value, args.map(read), references), `g${to}`, GIVE_UP);
      return `if (${references.to(constants[target])}.value !== ${references.to(value)}) ${GIVE_UP} ${paths}`;
    }
    case Op.Move:
      return isCaptured(from) ? GIVE_UP : `g${to} = ${read(from).text};`;
    case Op.Jump:
      return jump;
    case Op.JumpIfFalse:
    case Op.JumpIfTrue:
      return isCaptured(from)
        ? GIVE_UP
        : `if (${read(from).text} ${op === Op.JumpIfTrue ? '!==' : '==='} false) ${jump}`;
    case Op.Return:
      return isCaptured(from) ? GIVE_UP : `if (${read(from).text} === false) { ${skip} } ${GIVE_UP}`;
    case Op.Tick:
    case Op.Statement:
    case Op.Line:
    case Op.Result:
      return '';
    default:
      return GIVE_UP;
  }
}
