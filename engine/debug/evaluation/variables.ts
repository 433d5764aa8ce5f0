// The variables that a call can see, wherever the compiler has put them.

import { type Named, operandIndex } from '../../compiler/code.ts';
import { type Environment, Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, type Frame } from '../../machine/procedures.ts';
import { Cell, Sym, type Value } from '../../values/value.ts';

export class Local {
  constructor(
    readonly frame: Frame,
    readonly named: Named,
  ) {}

  get isCaptured(): boolean {
    return this.named.operand < 0;
  }

  get cell(): Cell | undefined {
    const held = this.frame.read(this.named.operand);
    return this.named.boxed && held instanceof Cell ? held : undefined;
  }

  get value(): Value | undefined {
    return this.named.boxed ? this.cell?.value : this.frame.read(this.named.operand);
  }
}

/** Innermost first; a name that is shadowed is left out. */
export function localsOf(activation: Activation | undefined, withHidden: boolean = false): Local[] {
  const found = new Map<string, Local>();
  const add = (frame: Frame, named: Named): void => {
    if ((withHidden || !named.hidden) && !found.has(named.name)) found.set(named.name, new Local(frame, named));
  };
  for (const frame of activation ?? []) for (const { named } of localsInScope(frame)) add(frame, named);
  for (const frame of activation ?? []) for (const named of frame.closure.code.captures.toReversed()) add(frame, named);
  return [...found.values()];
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

/**
 * Gives a new value to a variable that the program never assigns, and that therefore has no cell. Its copies are in
 * the frames of the call and in the closures that those hold.
 */
export function overwrite(activation: Activation, local: Local, value: Value): void {
  const { name, operand } = local.named;
  const old = local.value;
  if (operand >= 0) local.frame.slots[operand] = value;
  else local.frame.closure.setCaptured(operandIndex(operand), value);
  const { home } = local.frame.closure.code;
  for (const frame of activation) {
    for (const slot of [frame.closure, ...frame.slots]) {
      const closure = slot instanceof Cell ? slot.value : slot;
      if (!(closure instanceof Closure) || !home.contains(closure.code.span)) continue;
      const index = closure.code.captures.findIndex((capture) => capture.name === name && !capture.boxed);
      if (index >= 0 && closure.captured(index) === old) closure.setCaptured(index, value);
    }
  }
}

/** The top level that a call's code was compiled in: a module's, or the program's. */
export function environmentFor(machine: Machine, activation: Activation | undefined): Environment {
  for (const frame of activation ?? []) {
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
