// Which instructions of a procedure a breakpoint stops at.

import { Code, type Instruction, Op } from '../../compiler/code.ts';
import { Closure } from '../../machine/procedures.ts';
import { answersTo, type BreakpointSpec } from '../protocol/index.ts';

export function sitesOf(code: Code, spec: BreakpointSpec): number[] {
  if (spec.function !== undefined) return isEntryOf(code, spec.function) ? [entryOf(code)] : [];
  if (spec.file === undefined || spec.line === undefined) return [];
  const { file, line, column } = spec;
  const onLine = (instruction: Instruction): boolean =>
    (instruction.op === Op.Statement || instruction.visible) &&
    instruction.span.source.name === file &&
    instruction.span.line === line;
  // A goal is built here, but it is a statement of a block, which is run when the goal is tried.
  const elsewhere = statementsOfBlocksIn(code, line).filter(onLine);
  const isOwn = ({ op, span }: Instruction): boolean =>
    op === Op.Statement || !elsewhere.some((statement) => statement.span.contains(span));
  const candidates = code.instructions.flatMap((each, pc) => (onLine(each) && isOwn(each) ? [pc] : []));
  if (column !== undefined) {
    const columnOf = (pc: number): number =>
      code.instructions[pc].span.source.positionAt(code.instructions[pc].span.start).column;
    return candidates.filter((pc) => columnOf(pc) === column).slice(0, 1);
  }
  // A block that opens on the line is part of a statement that has stopped there already.
  if (code.kind === 'block' && code.span.line === line) return [];
  const statements = candidates.filter((pc) => code.instructions[pc].op === Op.Statement);
  return statements.length === 0
    ? candidates.slice(0, 1)
    : statements.filter((pc, index) => startsRound(code, statements[index - 1], pc));
}

/** Only of the blocks that open before the line. */
function statementsOfBlocksIn({ constants }: Code, line: number): Instruction[] {
  return constants.flatMap((constant) => {
    const inner = constant instanceof Closure ? constant.code : constant;
    const isBlock = inner instanceof Code && inner.kind === 'block' && inner.span.line < line;
    return isBlock ? inner.instructions.filter(({ op }) => op === Op.Statement) : [];
  });
}

function isEntryOf({ kind, name, instructions, constants }: Code, wanted: string): boolean {
  if (kind !== 'function' || name === undefined || !answersTo(name, wanted)) return false;
  // A generator's function only wraps its body, which has the same name and stops when it first runs.
  const wrapsBody = constants.some((inner) => inner instanceof Code && inner.kind === kind && inner.name === name);
  return !wrapsBody || instructions.some(({ op }) => op === Op.Statement);
}

/** A line stops once each time that it is reached: at its first statement, and at the first of a loop that it holds. */
function startsRound(code: Code, previous: number | undefined, pc: number): boolean {
  return previous === undefined || code.instructions.slice(previous, pc).some(({ op }) => op === Op.Tick);
}

/** The first statement, unless a loop begins before it. */
function entryOf({ instructions }: Code): number {
  const pc = instructions.findIndex(({ op }, at) => at > 0 && (op === Op.Statement || op === Op.Tick));
  return pc > 0 && instructions[pc].op === Op.Statement ? pc : instructions.findIndex(({ op }) => op !== Op.Tick);
}
