// The dynamic environment: pending clean-ups, exception handlers and parameter values, and the generators that divide
// them. A generator has a stack of its own, so a switch costs the same at any depth. Its three chains end in the
// generator itself, which stands for those of whoever resumed it last.

import { registerShape } from '../../values/shapes.ts';
import { type Describable, listOf, Pair, type Value } from '../../values/value.ts';
import type { Frame } from '../procedures.ts';

export type Winds = Wind | Generator | null;

export class Wind {
  constructor(
    readonly before: Value,
    readonly after: Value,
    readonly outer: Winds,
    readonly handlers: Value,
    readonly parameters: Value,
  ) {}
}

/** Everything that a thread needs to carry on. */
export interface Registers {
  frame: Frame | null;
  winds: Winds;
  handlers: Value;
  parameters: Value;
  generator: Generator | null;
}

export function copyRegisters(from: Readonly<Registers>, to: Registers): void {
  to.frame = from.frame;
  to.winds = from.winds;
  to.handlers = from.handlers;
  to.parameters = from.parameters;
  to.generator = from.generator;
}

const emptyRegisters = (): Registers => ({
  frame: null,
  winds: null,
  handlers: null,
  parameters: null,
  generator: null,
});

export class Generator implements Describable {
  status: 'new' | 'suspended' | 'running' | 'done' = 'new';
  /** Where it is suspended. */
  readonly own = emptyRegisters();
  /** Who resumed it last. */
  readonly caller = emptyRegisters();
  /** A continuation from inside it may return to its caller more than once. */
  captured = false;
  /** How many generators ran inside one another when it was last resumed, itself included. */
  level = 0;

  constructor(readonly body: Value) {}

  describe(): string {
    return 'generator';
  }
}

/** The handler of a `%try`. It holds no frame: the frame that holds it is searched for only when something is raised. */
export class Catcher {
  constructor(
    readonly winds: Winds,
    readonly parameters: Value,
  ) {}
}

/** What a `%try` receives in place of its body's result. */
export class Caught {
  constructor(readonly value: Value) {}
}

export class Parameter implements Describable {
  constructor(
    public value: Value,
    readonly converter: Value,
  ) {}

  describe(): string {
    return 'parameter';
  }
}

/** The list whose first item is the current handler, or null. */
export function activeHandlers(handlers: Value): Pair | null {
  let chain = handlers;
  while (chain instanceof Generator) chain = chain.caller.handlers;
  return chain as Pair | null;
}

export const parameterValue = (parameters: Value, key: Value): Value | undefined => bindingOf(parameters, key)?.cdr;

/** The `(key . value)` of the innermost `parameterize` that binds it. */
export function bindingOf(parameters: Value, key: Value): Pair | undefined {
  let chain = parameters;
  while (chain !== null) {
    if (chain instanceof Generator) chain = chain.caller.parameters;
    else {
      const binding = (chain as Pair).car as Pair;
      if (binding.car === key) return binding;
      chain = (chain as Pair).cdr;
    }
  }
  return undefined;
}

/** Innermost first. */
export function windsOf(winds: Winds, most = Infinity): Wind[] {
  const found: Wind[] = [];
  for (let link = winds; link !== null; link = link instanceof Wind ? link.outer : link.caller.winds) {
    if (link instanceof Wind && found.push(link) === most) break;
  }
  return found;
}

/** The thunks to run on the way from one extent to another, as a list of `(thunk . wind)`. */
export function windSteps(from: Winds, to: Winds): Value {
  const leaving = windsOf(from);
  const entering = windsOf(to);
  while (leaving.length > 0 && leaving.at(-1) === entering.at(-1)) {
    leaving.pop();
    entering.pop();
  }
  return listOf([
    ...leaving.map((wind) => new Pair(wind.after, wind)),
    ...entering.reverse().map((wind) => new Pair(wind.before, wind)),
  ]);
}

/** The frames from the newest to the oldest, through the callers of running generators. */
export function* framesOf(registers: Pick<Registers, 'frame' | 'generator'>): Iterable<Frame> {
  for (let part: typeof registers | undefined = registers; part !== undefined; part = part.generator?.caller) {
    for (let frame = part.frame; frame !== null; frame = frame.parent) yield frame;
  }
}

registerShape('wind', Wind);
registerShape('generator', Generator);
registerShape('catcher', Catcher);
registerShape('caught', Caught);
registerShape('parameter', Parameter);
