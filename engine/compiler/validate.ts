// Checks register code that was read from bytes, before it runs or is translated. The translator writes an
// instruction's numbers into JavaScript, so each must be a small integer that points where it should.

import { Source, Span } from '../source/source.ts';
import { Sym } from '../values/value.ts';
import { Code, Instruction, isConstantOperand, Named, NONE, Op, operandIndex, SELF } from './code.ts';
import { Global } from './scope.ts';

const MOST_SLOTS = 2 ** 24;

const isBelow = (number: unknown, end: number): boolean =>
  Number.isInteger(number) && (number as number) >= 0 && (number as number) < end;

function isSpan(span: unknown): boolean {
  if (!(span instanceof Span && span.source instanceof Source)) return false;
  const { name, text } = span.source;
  return typeof name === 'string' && typeof text === 'string' && isBelow(span.start, span.end + 1);
}

/** What is wrong with the code, or undefined. Nested code must be checked by itself. */
export function validateCode(code: Code): string | undefined {
  const { instructions, constants, captures, slotCount, required, hasRest } = code;
  if (![instructions, constants, captures].every(Array.isArray)) return 'a part of a procedure is missing';
  if (!isBelow(slotCount, MOST_SLOTS) || !isBelow(required, slotCount + (hasRest ? 0 : 1))) return 'bad slot count';
  if (code.arity !== (hasRest ? -1 : required) || !isSpan(code.span) || !isSpan(code.home)) return 'bad procedure';
  if (!captures.every((capture) => capture instanceof Named)) return 'bad captured variable';
  if (!instructions.every((instruction) => instruction instanceof Instruction)) return 'bad instruction';
  if (instructions[0]?.op !== Op.Tick) return 'a procedure does not start with a tick';
  const last = instructions[instructions.length - 1].op;
  if (last !== Op.Return && last !== Op.Repeat && last !== Op.Jump) return 'a procedure runs off its end';
  const scopes = new Set<Named>();
  const faulty = instructions.findIndex((instruction, pc) => !isSound(instruction, pc, code, scopes));
  return faulty < 0 ? undefined : `bad instruction ${faulty}`;
}

function isSound(instruction: Instruction, pc: number, code: Code, checkedScopes: Set<Named>): boolean {
  const { to, from, args, target } = instruction;
  const isSlot = (slot: number): boolean => isBelow(slot, code.slotCount);
  const isOperand = (operand: number): boolean =>
    Number.isInteger(operand) &&
    (operand >= NONE
      ? isSlot(operand)
      : operand === SELF ||
        (operand > -MOST_SLOTS &&
          isBelow(operandIndex(operand), (isConstantOperand(operand) ? code.constants : code.captures).length)));
  if (![to, from, target].every(Number.isInteger) || !Array.isArray(args) || !args.every(isOperand)) return false;
  if (!isSpan(instruction.span) || to >= code.slotCount + 1 || from >= code.slotCount) return false;
  const chain = new Set<Named>();
  for (let named = instruction.scope; named !== undefined && !checkedScopes.has(named); named = named.outer) {
    if (!(named instanceof Named) || !isOperand(named.operand) || chain.has(named)) return false;
    chain.add(named);
  }
  for (const named of chain) checkedScopes.add(named);
  const constant = code.constants[target];
  const goesForward = target > pc && target < code.instructions.length;
  switch (instruction.op) {
    case Op.Tick:
    case Op.Statement:
    case Op.Stored:
      return true;
    case Op.Move:
      return isSlot(to) && isOperand(from);
    case Op.GetGlobal:
    case Op.IsBound:
    case Op.CallGlobal:
      return isSlot(to) && constant instanceof Global;
    case Op.SetGlobal:
    case Op.Define:
      return isOperand(from) && constant instanceof Global;
    case Op.NewCell:
      return isSlot(to);
    case Op.GetCell:
      return isSlot(to) && isOperand(from) && (target === NONE || constant instanceof Sym);
    case Op.SetCell:
      return isOperand(from) && args.length === 1;
    case Op.MakeClosure:
      return isSlot(to) && constant instanceof Code && constant.captures?.length === args.length;
    case Op.Jump:
      // A jump that follows a loop's last instruction is never reached, and may point just past the end.
      return target > pc && target <= code.instructions.length;
    case Op.JumpIfFalse:
    case Op.JumpIfTrue:
      return isOperand(from) && goesForward;
    case Op.Repeat:
      return (
        isBelow(to, code.slotCount - args.length + 1) && isBelow(target, pc) && code.instructions[target].op === Op.Tick
      );
    case Op.Call:
      return (
        isSlot(to) &&
        isOperand(from) &&
        (target === NONE || (target < pc && code.instructions[target]?.op === Op.GetGlobal))
      );
    case Op.Return:
    case Op.Result:
      return isOperand(from);
    default:
      return false;
  }
}
