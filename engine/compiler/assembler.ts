// Builds one procedure's code: its instructions, constants, slots and captured variables.

import type { Span } from '../source/source.ts';
import type { Value } from '../values/value.ts';
import { type Code, capturedOperand, constantOperand, Instruction, Named, NONE, type Op } from './code.ts';
import type { Lexical } from './debug-info.ts';
import type { Lambda, Node } from './expand/tree.ts';
import type { Variable } from './scope.ts';

export interface Fields {
  readonly to?: number;
  readonly from?: number;
  readonly args?: readonly number[];
  readonly target?: number;
  readonly span?: Span;
}

const NO_ARGS: readonly number[] = [];

export class Assembler {
  /** Slots are used as a stack; this is the first free one. */
  top = 0;
  scope: Named | undefined = undefined;
  lexical: Lexical | undefined = undefined;
  /** The place of instructions that have none of their own. */
  span: Span;
  /** What the enclosing procedure must hand to the closure, in order. */
  readonly captured: Variable[] = [];
  private readonly operands = new Map<Variable, number>();
  private readonly constantIndexes = new Map<Value, number>();

  constructor(readonly code: Code) {
    this.span = code.span;
  }

  get here(): number {
    return this.code.instructions.length;
  }

  emit(op: Op, { to = NONE, from = NONE, args = NO_ARGS, target = NONE, span = this.span }: Fields = {}): Instruction {
    const instruction = new Instruction(op, to, from, args, target, span, this.scope);
    this.code.instructions.push(instruction);
    return instruction;
  }

  allocate(): number {
    this.code.slotCount = Math.max(this.code.slotCount, this.top + 1);
    return this.top++;
  }

  constantIndex(value: Value): number {
    let index = this.constantIndexes.get(value);
    if (index === undefined) {
      index = this.code.constants.push(value) - 1;
      this.constantIndexes.set(value, index);
    }
    return index;
  }

  constant(value: Value): number {
    return constantOperand(this.constantIndex(value));
  }

  place(variable: Variable, operand: number): void {
    this.operands.set(variable, operand);
  }

  has(variable: Variable): boolean {
    return this.operands.has(variable);
  }

  land(jumps: readonly Instruction[]): void {
    for (const jump of jumps) jump.target = this.here;
  }

  /** The assembler of a procedure that is made here. */
  nested(code: Code, _lambda: Lambda): Assembler {
    return new Assembler(code);
  }

  /** What a closure of that procedure holds. */
  closureOperands(inner: Assembler): number[] {
    return inner.captured.map((variable) => this.operandOf(variable));
  }

  // Only debugged code needs these.
  open(): void {}
  defer(_blocks: readonly Node[]): void {}
  begin(_node: Node): void {}
  shadow(_variable: Variable, _hasValue: boolean): void {}
  define(_variable: Variable): void {}

  /** From here on the name means this variable, which may have no value yet. */
  declare(variable: Variable, isJump: boolean = false): void {
    const { home, span } = this.code;
    this.lexical = { variable, home, place: `${span.start} ${this.here}`, isJump, outer: this.lexical };
  }

  /** From here on the debugger shows the variable. */
  reveal(variable: Variable): void {
    this.scope = new Named(variable.name, this.operandOf(variable), variable.boxed, variable.hidden, this.scope);
  }

  /** Where the variable, or its cell, is. One from an enclosing procedure is captured on first use. */
  operandOf(variable: Variable): number {
    let operand = this.operands.get(variable);
    if (operand === undefined) {
      operand = capturedOperand(this.captured.push(variable) - 1);
      this.code.captures.push(new Named(variable.name, operand, variable.boxed, variable.hidden, undefined));
      this.operands.set(variable, operand);
    }
    return operand;
  }
}
