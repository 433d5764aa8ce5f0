// The assemblers of the two passes over debugged code; see debug-info.ts.

import { LIMITS } from '../source/limits.ts';
import type { Span } from '../source/source.ts';
import { Cell } from '../values/value.ts';
import { Assembler, type Fields } from './assembler.ts';
import {
  type Code,
  capturedOperand,
  type Instruction,
  isHolder,
  MESSAGE,
  Named,
  Op,
  objectHolder,
  SELF,
} from './code.ts';
import { CALLS_ITSELF, DebugInfo, type Lexical, SHADOW } from './debug-info.ts';
import type { Notes } from './expand/notes.ts';
import type { Lambda, Node } from './expand/tree.ts';
import { type Scope, Variable } from './scope.ts';

/** What the first pass learns for the second. */
export class Survey {
  readonly plain = new Map<Lambda, Assembler>();
  /** For each procedure, the variables that can be named where it is made. */
  readonly around = new Map<Lambda, Variable[]>();
  readonly enclosed = new Set<Variable>();
}

/** Makes the plain code. */
export class SurveyingAssembler extends Assembler {
  constructor(
    code: Code,
    private readonly survey: Survey,
    /** What the closure will hold; anything further out is beyond this procedure's reach. */
    private readonly held?: ReadonlySet<Variable>,
    /** If the procedure is an object, a name for it. */
    readonly holder?: Variable,
  ) {
    super(code);
  }

  override open(): void {
    if (this.holder === undefined) return;
    this.place(this.holder, SELF);
    this.declare(this.holder);
  }

  override nested(code: Code, lambda: Lambda): Assembler {
    const { survey } = this;
    const around = nameable(this.lexical).filter((variable) => this.has(variable) || this.held?.has(variable));
    for (const variable of around) survey.enclosed.add(variable);
    const isObject = lambda.parameters[0]?.name === MESSAGE;
    const holder = isObject ? new Variable(objectHolder(lambda.span.start), true) : undefined;
    const inner = new SurveyingAssembler(code, survey, new Set(around), holder);
    inner.lexical = this.lexical;
    survey.around.set(lambda, around);
    survey.plain.set(lambda, inner);
    return inner;
  }
}

function nameable(innermost: Lexical | undefined): Variable[] {
  const found: Variable[] = [];
  for (let each = innermost; each !== undefined && found.length < LIMITS.enclosingVariables; each = each.outer) {
    if (!each.isJump && (!each.variable.hidden || isHolder(each.variable.name))) found.push(each.variable);
  }
  return found;
}

/** Makes the code that runs. */
export class DebugAssembler extends Assembler {
  private readonly info: DebugInfo;
  private plainCount = 0;
  private macros: Scope | undefined = undefined;
  /** The latest `Statement` or `Line` that every way here has passed. */
  private marked: Span | undefined = undefined;
  private readonly deferred = new Set<Node>();

  constructor(
    code: Code,
    private readonly plain: Assembler,
    private readonly survey: Survey,
    private readonly notes: Notes,
  ) {
    super(code);
    this.info = new DebugInfo(plain.code, notes.environment);
    this.info.absent = this.constant(new Cell(undefined));
    code.debug = this.info;
    code.slotCount = plain.code.slotCount;
    for (const variable of plain.captured) this.info.operands.set(variable, this.operandOf(variable));
  }

  override open(): void {
    const { holder } = this.plain as SurveyingAssembler;
    if (holder === undefined) return;
    this.place(holder, SELF);
    this.declare(holder);
    this.shadow(holder, true);
  }

  override defer(blocks: readonly Node[]): void {
    for (const block of blocks) this.deferred.add(block);
  }

  override emit(op: Op, fields?: Fields): Instruction {
    if (op === Op.Tick) this.marked = undefined;
    if (op === Op.Statement) this.marked = this.span;
    return this.emitAt(this.plainCount++, op, fields);
  }

  private add(op: Op, fields: Fields): void {
    const last = this.info.positions[this.here - 1];
    const earlier = Number.isInteger(last) ? 0 : Math.round(1 / (this.plainCount - last)) - 1;
    this.emitAt(this.plainCount - 1 / (earlier + 2), op, fields);
  }

  private emitAt(position: number, op: Op, fields?: Fields): Instruction {
    this.info.positions.push(position);
    this.info.lexicals.push(this.lexical);
    this.info.scopes.push(this.macros);
    return super.emit(op, fields);
  }

  override place(variable: Variable, operand: number): void {
    super.place(variable, operand);
    this.info.operands.set(variable, operand);
  }

  override shadow(variable: Variable, hasValue: boolean): void {
    if (!hasValue) this.info.definedAt.set(variable, Infinity);
    if (variable.boxed || !this.survey.enclosed.has(variable)) return;
    const slot = this.code.slotCount++;
    this.add(Op.NewCell, { to: slot, args: hasValue ? [this.operandOf(variable)] : [] });
    this.info.cells.set(variable, slot);
    this.scope = new Named(SHADOW, slot, true, true, this.scope);
  }

  override define(variable: Variable): void {
    this.info.definedAt.set(variable, this.here);
    const from = variable.boxed ? undefined : this.info.cells.get(variable);
    if (from !== undefined) this.add(Op.SetCell, { from, args: [this.operandOf(variable)] });
  }

  override nested(code: Code, lambda: Lambda): Assembler {
    const plain = this.survey.plain.get(lambda) as Assembler;
    const usesSelf = plain.code.instructions.some(({ from, args }) => from === SELF || args.includes(SELF));
    if (usesSelf && lambda.self !== undefined) CALLS_ITSELF.add(lambda.self);
    const inner = new DebugAssembler(code, plain, this.survey, this.notes);
    const { cells, enclosing, operands } = inner.info;
    for (const variable of this.survey.around.get(lambda) ?? []) {
      if (this.cellOf(variable) === undefined || (variable.boxed && operands.has(variable))) continue;
      cells.set(variable, capturedOperand(plain.captured.length + enclosing.push(variable) - 1));
    }
    inner.lexical = this.lexical;
    inner.macros = this.macros;
    const opensAfter = this.marked ?? (this.here === 1 ? this.info.opensAfter : undefined);
    if (!this.deferred.has(lambda)) inner.info.opensAfter = opensAfter;
    const runsNow = lambda.isBlock && !this.deferred.has(lambda);
    for (const variable of runsNow ? (this.survey.around.get(lambda) ?? []) : []) {
      if (this.info.definedAt.get(variable) === Infinity) inner.info.definedAt.set(variable, Infinity);
    }
    return inner;
  }

  override closureOperands(inner: Assembler): number[] {
    const cells = inner.code.debug?.enclosing.map((variable) => this.cellOf(variable) as number) ?? [];
    return [...super.closureOperands(inner), ...cells];
  }

  private cellOf(variable: Variable): number | undefined {
    return this.info.cells.get(variable) ?? (variable.boxed ? this.info.operands.get(variable) : undefined);
  }

  override begin(node: Node): void {
    const origin = this.notes.originOf(node);
    // A statement's own origin is a form around it, which has become nothing more.
    this.macros = scopeOf(node.kind === 'statement' ? node.body : node, this.notes) ?? this.macros;
    for (const span of origin?.statements ?? []) this.mark(Op.Statement, span);
    if (origin === undefined || node.kind === 'lambda' || node.kind === 'statement') return;
    for (const span of origin.spans) {
      if (span.line !== this.marked?.line || span.source !== this.marked.source) this.mark(Op.Line, span);
    }
  }

  private mark(op: Op, span: Span): void {
    this.add(op, { span });
    this.marked = span;
  }

  override land(jumps: readonly Instruction[]): void {
    super.land(jumps);
    if (jumps.length > 0) this.marked = undefined;
  }
}

function scopeOf(node: Node, notes: Notes): Scope | undefined {
  const inner = node.kind === 'statement' ? node.body : node.kind === 'initialise' ? node.value : undefined;
  return notes.originOf(node)?.scope ?? (inner && scopeOf(inner, notes));
}
