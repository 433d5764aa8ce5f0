// Compiles the core tree to register code. Closures are flat: they copy the values, or the cells, that they use.

import type { Span } from '../source/source.ts';
import { Sym, VOID } from '../values/value.ts';
import { Assembler } from './assembler.ts';
import { Code, type Instruction, NONE, Op, SELF } from './code.ts';
import { DebugAssembler, Survey, SurveyingAssembler } from './debug-assembler.ts';
import type { Notes } from './expand/notes.ts';
import type { Call, Escape, If, Lambda, Let, Loop, Node } from './expand/tree.ts';
import type { Form } from './form.ts';
import { shareDefinitions } from './reentry.ts';
import { type Global, Variable } from './scope.ts';

export interface CompileOptions {
  readonly rightToLeft: boolean;
  /** Whether a global starts out as a primitive; this must not depend on what has been loaded. */
  isPrimitive(global: Global): boolean;
  /** Whether that primitive gives its result without the machine, and so captures no continuation. */
  isPlainPrimitive(global: Global): boolean;
  /** Whether the built-in of this name may keep a block to run it later. */
  defers(name: string): boolean;
  /** See reentry.ts. */
  readonly mayReenter: boolean;
}

/** Where an expression's value goes: a slot, nowhere, or back to the caller. */
type Destination = number;
const DISCARD = -1;
const RETURN = -2;

type Label =
  | { readonly kind: 'loop'; readonly head: number; readonly firstSlot: number }
  | { readonly kind: 'escape'; readonly destination: Destination; readonly exits: Instruction[] };

/** The original Eval evaluates even these two from left to right. */
const ALWAYS_LEFT_TO_RIGHT = new Set(['>', '>=']);

/** A statement of a file makes no tail call, so that every stack shows the line that it began at. */
export function compileTopLevel(
  node: Node,
  { span, role }: Pick<Form, 'span' | 'role'>,
  options: CompileOptions,
  notes?: Notes,
): Code {
  const variable = new Variable('%result', true);
  const result: Node = { kind: 'local', variable, span };
  const body: Node = role === 'statement' ? { kind: 'let', variables: [variable], values: [node], body: result } : node;
  const blank = () => new Code('top level', 'top', 0, false, span, span);
  return compileRoot(blank, { parameters: [], body, self: undefined }, options, notes).code;
}

export function compileLambda(lambda: Lambda, options: CompileOptions, notes?: Notes): Assembler {
  return compileRoot(() => blankCodeOf(lambda), lambda, options, notes);
}

type Procedure = Pick<Lambda, 'parameters' | 'body' | 'self'>;

/** With notes, the code is for the debugger. */
function compileRoot(blank: () => Code, procedure: Procedure, options: CompileOptions, notes?: Notes): Assembler {
  if (notes === undefined) return new Compiler(new Assembler(blank()), options).procedure(procedure);
  const survey = new Survey();
  const plain = new Compiler(new SurveyingAssembler(blank(), survey), options).procedure(procedure);
  return new Compiler(new DebugAssembler(blank(), plain, survey, notes), options).procedure(procedure);
}

function blankCodeOf(lambda: Lambda, around?: Code): Code {
  const { parameters, hasRest, span } = lambda;
  const owner = lambda.isBlock && around?.span.source === span.source && !span.source.isLibrary ? around : undefined;
  const required = parameters.length - (hasRest ? 1 : 0);
  const name = owner ? owner.name : lambda.name;
  return new Code(name, owner ? 'block' : 'function', required, hasRest, span, owner?.home ?? span);
}

class Compiler {
  private readonly labels = new Map<Variable, Label>();

  constructor(
    private readonly out: Assembler,
    private readonly options: CompileOptions,
  ) {}

  procedure({ parameters, body, self }: Procedure): Assembler {
    if (self !== undefined && !self.boxed) this.out.place(self, SELF);
    for (const parameter of parameters) this.out.place(parameter, this.out.allocate());
    this.out.emit(Op.Tick);
    this.enter(parameters);
    this.out.open();
    this.compile(body, RETURN);
    return this.out;
  }

  /** Brings variables whose slots hold their first values into scope. */
  private enter(variables: readonly Variable[]): void {
    for (const variable of variables) {
      const slot = this.out.operandOf(variable);
      if (variable.boxed) this.out.emit(Op.NewCell, { to: slot, args: [slot] });
      this.out.declare(variable);
      this.out.reveal(variable);
    }
    for (const variable of variables) this.out.shadow(variable, true);
  }

  private compile(node: Node, destination: Destination): void {
    const { out } = this;
    out.begin(node);
    if (node.kind === 'initialise') {
      this.initialise(node.variable, node.value, node.span);
      return;
    }
    if (node.kind === 'statement') {
      const { span } = out;
      out.span = node.span;
      out.emit(Op.Statement);
      this.compile(node.body, destination);
      out.span = span;
      return;
    }
    const { top, scope, lexical } = out;
    this.compileScoped(node, destination);
    out.top = top;
    out.scope = scope;
    out.lexical = lexical;
  }

  private compileScoped(node: Node, destination: Destination): void {
    const { out } = this;
    switch (node.kind) {
      case 'constant':
        this.give(out.constant(node.value), destination);
        break;
      case 'local': {
        const from = out.operandOf(node.variable);
        if (!node.variable.boxed) this.give(from, destination);
        else {
          const target = node.variable.checked ? out.constantIndex(Sym.of(node.variable.name)) : NONE;
          this.produce(destination, (to) => out.emit(Op.GetCell, { to, from, target, span: node.span }));
        }
        break;
      }
      case 'global':
      case 'is-bound': {
        const op = node.kind === 'global' ? Op.GetGlobal : Op.IsBound;
        this.produce(destination, (to) =>
          out.emit(op, { to, target: out.constantIndex(node.global), span: node.span }),
        );
        break;
      }
      case 'set-local':
        out.emit(Op.SetCell, { args: [this.operand(node.value)], from: out.operandOf(node.variable), span: node.span });
        this.markStore(node.span);
        this.give(out.constant(VOID), destination);
        break;
      case 'set-global':
      case 'define': {
        const op = node.kind === 'define' ? Op.Define : Op.SetGlobal;
        out.emit(op, { from: this.operand(node.value), target: out.constantIndex(node.global), span: node.span });
        this.markStore(node.span);
        this.give(out.constant(VOID), destination);
        break;
      }
      case 'sequence':
        node.items.forEach((item, index) => {
          this.compile(item, index === node.items.length - 1 ? destination : DISCARD);
        });
        break;
      case 'letrec':
        if (this.options.mayReenter && !out.code.isLibrary) {
          shareDefinitions(node.body, (callee) => this.options.isPlainPrimitive(callee));
        }
        for (const variable of node.variables) {
          out.place(variable, out.allocate());
          out.declare(variable);
          out.shadow(variable, false);
          if (!variable.boxed) continue;
          out.emit(Op.NewCell, { to: out.operandOf(variable) });
          out.reveal(variable);
        }
        this.compile(node.body, destination);
        break;
      case 'lambda': {
        const inner = new Compiler(out.nested(blankCodeOf(node, out.code), node), this.options).procedure(node);
        const args = out.closureOperands(inner);
        this.produce(destination, (to) =>
          out.emit(Op.MakeClosure, { to, args, target: out.constantIndex(inner.code) }),
        );
        break;
      }
      case 'or':
        this.or(node.items, destination);
        break;
      case 'if':
        this.if(node, destination);
        break;
      case 'let':
      case 'loop':
        this.let(node, destination);
        break;
      case 'escape':
        this.escape(node, destination);
        break;
      case 'call':
        this.call(node, destination);
        break;
    }
  }

  private initialise(variable: Variable, value: Node, span: Span): void {
    const { out } = this;
    const { top } = out;
    const slot = out.operandOf(variable);
    if (variable.boxed) out.emit(Op.SetCell, { args: [this.operand(value)], from: slot, span });
    else {
      this.compile(value, slot);
      out.reveal(variable);
    }
    out.define(variable);
    this.markStore(span);
    out.top = top;
  }

  private markStore(span: Span): void {
    if (!this.out.code.isLibrary) this.out.emit(Op.Stored, { span });
  }

  private give(from: number, destination: Destination): void {
    if (destination === RETURN) this.out.emit(Op.Return, { from });
    else if (destination !== DISCARD && destination !== from) this.out.emit(Op.Move, { to: destination, from });
  }

  private produce(destination: Destination, emitInto: (slot: number) => void): void {
    const slot = destination >= 0 ? destination : this.out.allocate();
    emitInto(slot);
    this.give(slot, destination);
  }

  /** A constant or a variable that never changes is used where it is; anything else gets a slot. */
  private operand(node: Node): number {
    if (node.kind === 'constant' || (node.kind === 'local' && !node.variable.boxed)) {
      this.out.begin(node);
      return node.kind === 'constant' ? this.out.constant(node.value) : this.out.operandOf(node.variable);
    }
    const slot = this.out.allocate();
    this.compile(node, slot);
    return slot;
  }

  private inOrder(count: number, reversed: boolean): number[] {
    const indexes = Array.from({ length: count }, (_, index) => index);
    return reversed ? indexes.reverse() : indexes;
  }

  private get reversesOperands(): boolean {
    return this.options.rightToLeft && !this.out.code.isLibrary;
  }

  /** Compiles a test, and gives the jumps that are taken when it is false. */
  private test(node: Node): Instruction[] {
    const { out } = this;
    if (node.kind === 'if' && node.alternative.kind === 'constant' && node.alternative.value === false) {
      out.begin(node);
      return [...this.test(node.test), ...this.test(node.consequent)];
    }
    const { top } = out;
    const jump = out.emit(Op.JumpIfFalse, { from: this.operand(node) });
    out.top = top;
    return [jump];
  }

  private if(first: If, destination: Destination): void {
    const exits: Instruction[] = [];
    let node: Node = first;
    while (node.kind === 'if') {
      if (node !== first) this.out.begin(node);
      const skips = this.test(node.test);
      this.compile(node.consequent, destination);
      if (destination !== RETURN) exits.push(this.out.emit(Op.Jump));
      this.out.land(skips);
      node = node.alternative;
    }
    this.compile(node, destination);
    this.out.land(exits);
  }

  private or(items: readonly Node[], destination: Destination): void {
    const { out } = this;
    const slot = destination >= 0 ? destination : out.allocate();
    const exits = items.slice(0, -1).map((item) => {
      this.compile(item, slot);
      return out.emit(Op.JumpIfTrue, { from: slot });
    });
    this.compile(items[items.length - 1], destination);
    this.out.land(exits);
    if (destination === RETURN && exits.length > 0) out.emit(Op.Return, { from: slot });
  }

  private let(node: Let | Loop, destination: Destination): void {
    const { out } = this;
    const firstSlot = out.top;
    for (const variable of node.variables) out.place(variable, out.allocate());
    for (const index of this.inOrder(node.values.length, this.reversesOperands)) {
      this.compile(node.values[index], firstSlot + index);
    }
    if (node.kind === 'loop') {
      this.labels.set(node.label, { kind: 'loop', head: out.here, firstSlot });
      out.emit(Op.Tick, { span: node.span });
      out.declare(node.label, true);
    }
    this.enter(node.variables);
    this.compile(node.body, destination);
  }

  private escape(node: Escape, destination: Destination): void {
    const exits: Instruction[] = [];
    this.labels.set(node.label, { kind: 'escape', destination, exits });
    this.out.declare(node.label, true);
    this.compile(node.body, destination);
    this.out.land(exits);
  }

  private jump(label: Label, node: Call): void {
    const { out } = this;
    if (label.kind === 'loop') {
      const args = node.args.map((arg) => this.operand(arg));
      out.emit(Op.Repeat, { to: label.firstSlot, args, target: label.head, span: node.span });
      return;
    }
    this.compile(node.args[0], label.destination);
    if (label.destination !== RETURN) label.exits.push(out.emit(Op.Jump));
  }

  private call(node: Call, destination: Destination): void {
    const { out } = this;
    const { callee, span } = node;
    const label = callee.kind === 'local' ? this.labels.get(callee.variable) : undefined;
    if (label !== undefined) {
      this.jump(label, node);
      return;
    }
    const { top } = out;
    const global = callee.kind === 'global' ? callee.global : undefined;
    const direct = global !== undefined && this.options.isPrimitive(global);
    const reversed = this.reversesOperands && !ALWAYS_LEFT_TO_RIGHT.has(global?.symbol.name ?? '');
    const args = node.args.map(() => NONE);
    const calleeName = callee.kind === 'local' && callee.variable.hidden ? callee.variable.name : global?.symbol.name;
    if (out.code.debug !== undefined && this.options.defers(calleeName ?? '')) out.defer(node.args);
    let from = NONE;
    let target = direct ? out.constantIndex(global) : NONE;
    for (const position of this.inOrder(args.length + 1, reversed)) {
      if (position > 0) args[position - 1] = this.operand(node.args[position - 1]);
      else if (direct) out.begin(callee);
      else {
        from = this.operand(callee);
        if (global !== undefined) target = out.here - 1;
      }
    }
    out.top = top;
    const visible = node.visible && !span.source.isLibrary;
    this.produce(destination, (to) => {
      const call = out.emit(direct ? Op.CallGlobal : Op.Call, { to, from, args, target, span });
      call.tail = destination === RETURN;
      call.visible = visible;
      if (visible) out.emit(Op.Result, { from: to, span });
    });
  }
}
