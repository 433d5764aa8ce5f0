// Which instructions of a procedure a breakpoint stops at.

import { ANOTHER_VISIT, Code, type Instruction, isInScope, Op } from '../../compiler/code.ts';
import { isAdded } from '../../compiler/debug-info.ts';
import { successorsOf } from '../../machine/translate/liveness.ts';
import type { Span } from '../../source/source.ts';
import { answersTo, type PlacedSpec } from '../protocol/index.ts';

export function sitesOf(code: Code, spec: PlacedSpec): number[] {
  if (spec.function !== undefined) return isEntryOf(code, spec.function) ? [entryOf(code)] : [];
  return [spec, ...(spec.others ?? [])].flatMap(({ file, line }) => {
    const isOnLine = (span: Span): boolean => span.source.name === file && span.line === line;
    return spec.column === undefined ? lineSites(code, isOnLine) : columnSites(code, isOnLine, spec.column);
  });
}

/** Whether a breakpoint on the instruction's line may stop at it. */
export function canStopAt(code: Code, { op, visible }: Instruction): boolean {
  return op === Op.Statement || op === Op.Line || (visible && code.debug === undefined);
}

/** A macro may repeat what stands at a column. */
function columnSites({ instructions }: Code, isOnLine: (span: Span) => boolean, column: number): number[] {
  const isThere = ({ span }: Instruction): boolean =>
    isOnLine(span) && span.source.positionAt(span.start).column === column;
  const sitesWith = (isKind: (instruction: Instruction) => boolean): number[] =>
    instructions.flatMap((instruction, pc) => (isKind(instruction) && isThere(instruction) ? [pc] : []));
  const kinds = [
    sitesWith(({ op }) => op === Op.Statement),
    sitesWith(({ visible }) => visible),
    sitesWith(({ op }) => op === Op.Line),
  ];
  const sites = kinds.find((kind) => kind.length > 0) ?? [];
  return sites.filter((pc) => instructions[pc].span.end === instructions[sites[0]].span.end);
}

/** A line stops once each time that it is reached, by whichever way, and again in each round of a loop. */
function lineSites(code: Code, isOnLine: (span: Span) => boolean): number[] {
  const { instructions, debug, kind, span } = code;
  if (!instructions.some((instruction) => canStopAt(code, instruction) && isOnLine(instruction.span))) return [];
  // A goal is built here, but it is a statement of a block, which is run when the goal is tried.
  const elsewhere = statementsOfBlocksIn(code, isOnLine);
  const isCandidate = (each: Instruction): boolean =>
    canStopAt(code, each) &&
    isOnLine(each.span) &&
    (each.op === Op.Statement || !elsewhere.some((statement) => statement.span.contains(each.span)));
  const loopEnds = new Map<number, number>();
  for (const [pc, { op, target }] of instructions.entries()) if (op === Op.Repeat) loopEnds.set(target, pc);
  const opensAfter = debug === undefined ? span : debug.opensAfter;
  const comesAgain = instructions.some((each) => isInScope(ANOTHER_VISIT, each));
  // Whether every way to the instruction has stopped on the line. Only `Repeat` jumps back, and to a `Tick`.
  const hasStopped: (boolean | undefined)[] = [
    kind === 'block' && isOnLine(span) && opensAfter !== undefined && isOnLine(opensAfter) && !comesAgain,
  ];
  const loops: { end: number; hadStopped: boolean; hasStatement: boolean }[] = [];
  const sites: number[] = [];
  for (const [pc, instruction] of instructions.entries()) {
    const { op } = instruction;
    let stopped = hasStopped[pc];
    while (loops.length > 0 && loops[loops.length - 1].end < pc) loops.pop();
    if (stopped === undefined) continue;
    const end = loopEnds.get(pc);
    if (end !== undefined) {
      const hasStatement = alwaysPasses(instructions, pc, (each) => each.op === Op.Statement && isCandidate(each));
      loops.push({ end, hadStopped: stopped, hasStatement });
      stopped = false;
    }
    const loop = loops.at(-1);
    // A loop that is written on one line stops at its body, and not at its test too.
    if (!stopped && isCandidate(instruction) && (op === Op.Statement || !(loop?.hadStopped && loop.hasStatement))) {
      if (op !== Op.Statement && loop?.hadStopped && leadsStraightTo(instructions, sites.at(-1), pc)) sites.pop();
      sites.push(pc);
      stopped = true;
    }
    for (const next of op === Op.Repeat ? [] : successorsOf(instruction, pc)) {
      const isOut = loops.some((each) => each.hadStopped && each.end < next);
      hasStopped[next] = (hasStopped[next] ?? true) && (stopped || isOut);
    }
  }
  return sites;
}

/** Whether each way round the loop with this head has such an instruction. */
function alwaysPasses(
  instructions: readonly Instruction[],
  head: number,
  isIt: (each: Instruction) => boolean,
): boolean {
  const reached = new Set([head]);
  for (const pc of reached) {
    const instruction = instructions[pc];
    if (instruction.op === Op.Repeat && instruction.target === head) return false;
    if (instruction.op === Op.Repeat || isIt(instruction)) continue;
    for (const next of successorsOf(instruction, pc)) reached.add(next);
  }
  return true;
}

/** Only of the blocks that open before the line. */
function statementsOfBlocksIn({ constants }: Code, isOnLine: (span: Span) => boolean): Instruction[] {
  return constants.flatMap((inner) => {
    const isBlock = inner instanceof Code && inner.kind === 'block' && !isOnLine(inner.span);
    return isBlock ? inner.instructions.filter(({ op, span }) => op === Op.Statement && isOnLine(span)) : [];
  });
}

const UNEVENTFUL = new Set([Op.Tick, Op.Move, Op.NewCell, Op.SetCell, Op.Stored, Op.Statement, Op.Line]);

/** A loop's head stops before its first test, where its variables exist, in place of just before. */
function leadsStraightTo(instructions: readonly Instruction[], from: number | undefined, to: number): boolean {
  return from !== undefined && instructions.slice(from, to).every(({ op }) => UNEVENTFUL.has(op));
}

export function isEntryOf({ kind, name, instructions, constants }: Code, wanted: string): boolean {
  if (kind !== 'function' || name === undefined || !answersTo(name, wanted)) return false;
  // A generator's function only wraps its body, which has the same name and stops when it first runs.
  const wrapsBody = constants.some((inner) => inner instanceof Code && inner.kind === kind && inner.name === name);
  return !wrapsBody || instructions.some(({ op }) => op === Op.Statement);
}

/** The first statement that every call comes to, unless a loop begins before it. */
export function entryOf(code: Code): number {
  const { instructions } = code;
  let joinsAt = 0;
  for (const [pc, { op, target, tail }] of instructions.entries()) {
    if (op === Op.Statement && pc >= joinsAt) return pc;
    if ((op === Op.Tick && pc > 0) || op === Op.Return || op === Op.Repeat || tail) break;
    if (op === Op.Jump || op === Op.JumpIfFalse || op === Op.JumpIfTrue) joinsAt = Math.max(joinsAt, target);
  }
  return instructions.findIndex(({ op }, at) => op !== Op.Tick && !isAdded(code, at));
}

/** What has no statement was made by a lowering, as an object's choice among its members is. */
export const isWrittenFunction = (code: Code): boolean =>
  code.kind === 'function' && !code.isLibrary && hasStatement(code);

const hasStatement = ({ instructions, constants }: Code): boolean =>
  instructions.some(({ op }) => op === Op.Statement) ||
  constants.some((inner) => inner instanceof Code && inner.kind === 'block' && hasStatement(inner));
