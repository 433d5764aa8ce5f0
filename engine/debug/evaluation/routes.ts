// How a value that is shown was reached. A route holds no object, so a replay can follow it to repeat an assignment.

import type { Route } from '../../history/history.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, Frame } from '../../machine/procedures.ts';
import { fail } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';
import { environmentFor, globalNamed, type Local, localsOf, overwrite, whyFixed } from './variables.ts';

export interface Destination {
  readonly value: Value | undefined;
  /** The value that it is a member of. */
  readonly holder?: Value;
  /** Only while the stack is in the thread's frames. */
  readonly set: ((value: Value) => void) | undefined;
}

/** `look` gives the value of an expression, or nothing. */
export function follow(
  machine: Machine,
  activation: Activation | undefined,
  language: Language,
  { scope, text, members }: Route,
  look: (text: string) => Value | undefined,
): Destination | undefined {
  let place =
    scope === 'expression' ? { value: look(text), set: undefined } : variable(machine, activation, scope, text);
  for (const index of members) {
    const holder = place?.value;
    const [member] = holder === undefined ? [] : language.members(holder, index, 1);
    if (member === undefined) return undefined;
    const local = member.captured && capturedBy(member.captured.closure, member.captured.name);
    place = { value: member.value, holder, set: local ? localSetter(machine, local) : member.set };
  }
  return place;
}

function variable(
  machine: Machine,
  activation: Activation | undefined,
  scope: 'local' | 'global',
  name: string,
): Destination | undefined {
  if (scope === 'local') {
    const local = localsOf(activation, true).find(({ named }) => named.name === name);
    return local && { value: local.value, set: localSetter(machine, local) };
  }
  const global = globalNamed(environmentFor(machine, activation), name);
  return global && { value: global.value, set: (value) => machine.setGlobal(global, value) };
}

function capturedBy(closure: Value, name: string): Local | undefined {
  if (!(closure instanceof Closure)) return undefined;
  const { operand } = closure.code.captures.find((named) => named.name === name) ?? {};
  const frame = new Frame(closure, 0, [], null, 1);
  return localsOf([frame], true, 0).find(({ named }) => named.operand === operand);
}

function localSetter(machine: Machine, local: Local): (value: Value) => void {
  return (value) => {
    const refusal = whyFixed(local);
    if (refusal !== undefined) fail('user', refusal);
    if (local.cell !== undefined) local.cell.value = value;
    else overwrite(machine, local, value);
  };
}
