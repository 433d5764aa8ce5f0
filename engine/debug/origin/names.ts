// What the user calls the operands of an instruction.

import { type Code, type Instruction, Op, variableAt } from '../../compiler/code.ts';
import { type Span, TemplateSpan } from '../../source/source.ts';
import type { Pass } from './events.ts';

const SOURCE_WIDTH = 50;

export function sourceText({ source, start, end }: Span): string {
  const text = source.text
    .slice(start, Math.min(end, start + 20 * SOURCE_WIDTH))
    .replace(/\s+/g, ' ')
    .replace(/;$/, '');
  return text.length > SOURCE_WIDTH ? `${[...text].slice(0, SOURCE_WIDTH - 1).join('')}…` : text;
}

/** The name that the user has for an operand. */
export function nameAt(code: Code, instruction: Instruction, operand: number): string | undefined {
  const named = variableAt(code, instruction, operand);
  return named?.hidden === false ? named.name : undefined;
}

/** The expression whose value an operand holds, where there is only one way to it. */
export function labelAt(code: Code, pc: number, operand: number): string | undefined {
  const { instructions } = code;
  const name = nameAt(code, instructions[pc], operand);
  if (name !== undefined) return name;
  const shown = instructions
    .slice(0, pc)
    .findLast(({ op, from, to }) => to === operand || (op === Op.Result && from === operand));
  const isJoined = instructions.some(
    ({ op, target }) =>
      op >= Op.Jump && op <= Op.JumpIfTrue && shown && target > instructions.indexOf(shown) && target <= pc,
  );
  const { span } = instructions[pc];
  const isWritten = shown && (shown.visible || [Op.Result, Op.GetGlobal, Op.GetCell].includes(shown.op));
  // A macro's argument stands where the macro is used.
  const isPart =
    shown && (span.contains(shown.span) || (span instanceof TemplateSpan && span.use.contains(shown.span)));
  return isWritten && isPart && !isJoined && !shown.span.contains(span) ? sourceText(shown.span) : undefined;
}

/** The variable that a new cell is, unless it only takes over a parameter or is the debugger's. */
export function cellName({ at: { code, pc } }: Pass): string | undefined {
  const { to, args } = code.instructions[pc];
  if (code.isLibrary || to === args[0] || to >= (code.debug?.plain.slotCount ?? Infinity)) return undefined;
  const later = code.instructions.slice(pc + 1).find(({ op }) => op !== Op.NewCell && op !== Op.SetCell);
  return later && nameAt(code, later, to);
}
