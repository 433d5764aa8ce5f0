// Calling any kind of procedure from the driver, where the caller's frame is on the heap.

import type { Code } from '../compiler/code.ts';
import { fail } from '../values/errors.ts';
import { Pair, type Value, valuesOf } from '../values/value.ts';
import { continueWith } from './control/control.ts';
import type { Machine } from './machine.ts';
import { Primitive } from './primitive.ts';
import { CaseLambda, Closure, Continuation, Entity, Frame, leastArguments, wrongArity } from './procedures.ts';

type AnyPrimitive = (...args: unknown[]) => Value | undefined;

/** Takes over `args`. */
export function apply(machine: Machine, callee: Value, args: Value[]): void {
  const { thread } = machine;
  const procedure = callee instanceof CaseLambda ? (callee.clauseFor(args.length) ?? callee) : callee;
  if (procedure instanceof Closure) {
    const { code } = procedure;
    if (!code.accepts(args.length)) wrongArity(procedure, code.required, args.length);
    let caller = thread.frame;
    if (caller?.closure.code.instructions[caller.pc].tail && dropsCaller(caller.closure.code, code))
      caller = caller.leave();
    thread.frame = new Frame(procedure, 0, gatherRest(code, args), caller, (caller?.depth ?? 0) + 1);
    thread.incoming = undefined;
  } else if (procedure instanceof Primitive) {
    const result = callPrimitive(machine, procedure, args);
    if (result === undefined) machine.stack.act();
    else thread.incoming = result;
  } else if (procedure instanceof Entity && procedure.accepts(args.length)) {
    apply(machine, procedure.procedure, withFirst(procedure.data, args));
  } else if (procedure instanceof Continuation) {
    machine.isolation?.continuesWith(procedure);
    continueWith(machine, procedure, valuesOf(args));
  } else if (procedure instanceof CaseLambda || procedure instanceof Entity) {
    wrongArity(procedure, leastArguments(procedure), args.length);
  } else fail('type', 'non procedure application', procedure);
}

export function withFirst(first: Value, args: Value[]): Value[] {
  return args.length === 0 ? [first] : args.length === 1 ? [first, args[0]] : [first, ...args];
}

export function dropsCaller(caller: Code, callee: Code): boolean {
  return caller.isLibrary || !callee.keepsCaller;
}

/** Turns the arguments into a frame's first slots. */
export function gatherRest(code: Code, args: Value[]): Value[] {
  if (!code.hasRest) return args;
  let rest: Value = null;
  while (args.length > code.required) rest = new Pair(args.pop() as Value, rest);
  args.push(rest);
  return args;
}

export function callPrimitive(machine: Machine, primitive: Primitive, args: Value[]): Value | undefined {
  const count = args.length;
  if (count < primitive.least || count > primitive.most) wrongArity(primitive, primitive.least, count);
  if (primitive.mutates) machine.isolation?.beforeChange?.(undefined);
  if (machine.probes.onPrimitives.length > 0) machine.probes.beforePrimitive(primitive, args);
  return runPrimitive(machine, primitive, args);
}

/** It takes that many arguments. */
export function runPrimitive(machine: Machine, primitive: Primitive, args: Value[]): Value | undefined {
  const count = args.length;
  const run = primitive.run as AnyPrimitive;
  if (primitive.most !== Infinity) {
    if (primitive.takesMachine) return count <= 2 ? run(machine, args[0], args[1]) : run(machine, ...args);
    return count === 1 ? run(args[0]) : count === 2 ? run(args[0], args[1]) : run(...args);
  }
  if (count === 2 && primitive.binary !== undefined) return primitive.binary(args[0], args[1]);
  return primitive.takesMachine ? run(machine, args) : run(args);
}
