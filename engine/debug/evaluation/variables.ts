// The variables that a call can see, wherever the compiler has put them.

import { isHolder, Named, operandIndex, SELF } from '../../compiler/code.ts';
import { CALLS_ITSELF, type DebugInfo, type Lexical } from '../../compiler/debug-info.ts';
import { type Environment, Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Frame } from '../../machine/procedures.ts';
import { declaresWhenRun } from '../../source/languages.ts';
import { Cell, Sym, type Value } from '../../values/value.ts';
import { overwriteCopies } from './copies.ts';

export class Local {
  constructor(
    readonly frame: Frame,
    /** Where to read it, which depends only on the frame's code and `pc`. */
    readonly named: Named,
    /** Unknown in code that was not compiled for the debugger. */
    readonly lexical?: Lexical,
  ) {}

  /** It belongs to an enclosing function. */
  get isCaptured(): boolean {
    return this.lexical === undefined ? this.named.operand < 0 : this.lexical.home !== this.frame.closure.code.home;
  }

  /** Nothing here holds it. */
  get isAbsent(): boolean {
    return this.named.operand === this.frame.closure.code.debug?.absent;
  }

  /** The cell that the program reads and assigns. */
  get cell(): Cell | undefined {
    return this.lexical?.variable.boxed === false || this.isAbsent ? undefined : this.box;
  }

  get value(): Value | undefined {
    return this.named.boxed ? this.box?.value : this.frame.read(this.named.operand);
  }

  private get box(): Cell | undefined {
    const held = this.frame.read(this.named.operand);
    return this.named.boxed && held instanceof Cell ? held : undefined;
  }
}

/** Everything in lexical scope, innermost first; a name that is shadowed is left out. */
export function localsOf(activation: Activation | undefined, withHidden: boolean = false, pc?: number): Local[] {
  if (activation === undefined) return [];
  const found = new Map<string, Local>();
  const { debug } = activation[0].closure.code;
  for (const local of debug === undefined ? heldLocals(activation) : lexicalLocals(activation[0], debug, pc)) {
    const { name, hidden } = local.named;
    if ((hidden ? withHidden && !local.isAbsent : true) && !found.has(name)) found.set(name, local);
  }
  return [...found.values()];
}

/** What an entry may use: also the holders, through which its language reaches other names. */
export function usableLocalsOf(activation: Activation | undefined): Local[] {
  return localsOf(activation, true).filter(({ named }) => !named.hidden || isHolder(named.name));
}

function lexicalLocals(frame: Frame, debug: DebugInfo, pc: number = frame.pc || 1): Local[] {
  const locals: Local[] = [];
  const skipsUndefined = declaresWhenRun(frame.closure.code.span.source.language);
  const ready = new Set(localsInScope(frame).map(({ named }) => named.operand));
  for (let lexical = debug.lexicals[pc]; lexical !== undefined; lexical = lexical.outer) {
    const { variable } = lexical;
    if (skipsUndefined && pc < (debug.definedAt.get(variable) ?? 0)) continue;
    const own = debug.operands.get(variable);
    const cell = debug.cells.get(variable);
    // The debugger may have given a procedure's own name another value, which its shadow has.
    const isOwn = own !== undefined && (own >= 0 ? ready.has(own) : own !== SELF || cell === undefined);
    const operand = isOwn ? own : own === undefined || own < 0 ? (cell ?? debug.absent) : debug.absent;
    const named = new Named(variable.name, operand, !isOwn || variable.boxed, variable.hidden, undefined);
    locals.push(new Local(frame, named, lexical));
  }
  return locals;
}

/** Of the library's code and of deserialized code, only what its frames hold is known. */
function heldLocals(activation: Activation): Local[] {
  const captured = (frame: Frame) => frame.closure.code.captures.toReversed().map((named) => new Local(frame, named));
  return [...activation.flatMap(localsInScope), ...activation.flatMap(captured)];
}

/** One frame's own variables, innermost first, the hidden and the shadowed ones too. */
export function localsInScope(frame: Frame): Local[] {
  const locals: Local[] = [];
  // A frame that has not started, such as one that overflowed, has its parameters in their slots already.
  const innermost = frame.closure.code.instructions[frame.pc].scope ?? unstarted(frame);
  for (let named = innermost; named !== undefined; named = named.outer) locals.push(new Local(frame, named));
  return locals;
}

function unstarted({ pc, closure }: Frame): Named | undefined {
  return pc === 0 ? closure.code.instructions[1].scope : undefined;
}

/** Why the program would not see an assignment to the variable. */
export function whyFixed(local: Local): string | undefined {
  const { named, lexical, frame } = local;
  if (local.cell !== undefined || lexical === undefined) return undefined;
  if (local.value === undefined) return `${named.name} has no value here that could be replaced`;
  if (CALLS_ITSELF.has(lexical.variable))
    return `${named.name} cannot be assigned: its calls of itself are compiled in`;
  const isCopy = named.operand < 0 && !frame.closure.code.debug?.cells.has(lexical.variable);
  return isCopy ? `${named.name} cannot be assigned from here: this function has only a copy` : undefined;
}

/** Gives a new value to a variable that the program never assigns, and that therefore has no cell. */
export function overwrite(machine: Machine, { frame, named, lexical }: Local, value: Value): void {
  const place = lexical && frame.closure.code.debug?.cells.get(lexical.variable);
  const shadow = place === undefined ? undefined : frame.read(place);
  if (lexical !== undefined && shadow instanceof Cell) overwriteCopies(machine, lexical.variable, shadow, value);
  else if (named.operand >= 0) frame.slots[named.operand] = value;
  else frame.closure.setCaptured(operandIndex(named.operand), value);
}

/** The top level that a call's code was compiled in: a module's, or the program's. */
export function environmentFor(machine: Machine, activation: Activation | undefined): Environment {
  for (const frame of activation ?? []) {
    if (frame.closure.code.debug !== undefined) return frame.closure.code.debug.environment;
    for (const constant of frame.closure.code.constants) {
      if (constant instanceof Global && constant.environment.library === undefined) return constant.environment;
    }
  }
  return machine.state.environment;
}

export function globalNamed(environment: Environment, name: string): Global | undefined {
  const binding = environment.bindings.get(Sym.of(name));
  return binding instanceof Global ? binding : undefined;
}

export function* globalsOf(environment: Environment): Iterable<[name: string, value: Value]> {
  for (const [name, binding] of environment.bindings) {
    if (name instanceof Sym && binding instanceof Global && binding.defined) yield [name.name, binding.value as Value];
  }
}
