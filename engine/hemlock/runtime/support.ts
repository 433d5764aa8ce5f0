// What the primitives of Hemlock's library share: raising, checking arguments, keeping state and using the host.

import { HostError, type Plain } from '../../host/host.ts';
import { C_CRASHED } from '../../host/services/foreign.ts';
import { fromPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import { ErrorObject, fail, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { listOf, Sym, type Value } from '../../values/value.ts';
import { RUNTIME } from '../names.ts';
import { typeNameOf } from '../values/containers.ts';
import { floatOf, integerOf } from '../values/numbers.ts';

/** Throws a string that the program can catch. */
export function refuse(message: string): never {
  return fail('user', message);
}

/** The same, where the original's message does not say what the value was. Only a report shows that. */
export function refuseFor(subject: Value, message: string): never {
  const error = new ErrorObject(new Str(message), [], 'user');
  error.hint = subject === null ? 'got null' : `got a value of type ${typeNameOf(subject)}`;
  throw new Raised(error);
}

/** `what` names the argument, as in `substr() start`. */
export function textArgument(what: string, value: Value): string {
  return value instanceof Str ? value.text : refuse(`${what} must be a string`);
}

export function integerArgument(what: string, value: Value): number {
  return integerOf(value) ?? refuse(`${what} must be an integer`);
}

export function numberArgument(what: string, value: Value): number {
  return floatOf(value) ?? refuse(`${what} must be numeric`);
}

/** The name in a symbol that the lowering wrote. */
export const nameOf = (symbol: Value): string => (symbol as Sym).name;

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** A piece of program state that is made when first needed. `existing` looks without making it. */
export function stateSlot<T extends Value>(name: string, create: (machine: Machine) => T) {
  const key = Sym.of(`%hemlock-${name}`);
  const existing = (machine: Machine) => machine.state.store.get(key) as T | undefined;
  const obtain = (machine: Machine): T => {
    let value = existing(machine);
    if (value === undefined) {
      value = create(machine);
      machine.state.store.set(key, value);
    }
    return value;
  };
  const replace = (machine: Machine, value: Value): void => void machine.state.store.set(key, value);
  return Object.assign(obtain, { existing, replace });
}

/** Calls a procedure of the runtime library in the primitive's place. */
export function continueWith(machine: Machine, name: string, ...args: Value[]): Value | undefined {
  return machine.tailCall(machine.builtin(RUNTIME, name), args);
}

/** Asks the host. If that fails, throws `failure`, a colon and the system's reason. */
export function ask(machine: Machine, failure: string, operation: string, ...args: Plain[]): Plain {
  try {
    return machine.ask(operation, ...args);
  } catch (error) {
    if (error instanceof HostError && error.code !== C_CRASHED) refuse(`${failure}: ${error.message}`);
    throw error;
  }
}

export interface HostRequest {
  readonly operation: string;
  readonly args: Plain[];
  readonly failure: string;
  readonly omitsReason?: boolean;
  /** Makes the result from `context` and the answer. */
  readonly finish: Primitive;
  readonly context?: Value;
}

/** As `ask`, for an operation that blocks the task while the others run. */
export function request(machine: Machine, details: HostRequest): Value | undefined {
  const { operation, args, failure, omitsReason = false, finish, context = null } = details;
  const call = listOf([operation, ...args].map(fromPlain));
  return continueWith(machine, '%await-host', call, finish, context, new Str(failure), omitsReason);
}
