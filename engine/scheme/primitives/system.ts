// Time and environment variables, which come from the host so that a replay sees the same ones.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Str } from '../../values/str.ts';
import { Flonum, listOf, Pair, type Value } from '../../values/value.ts';
import { textOf } from './text/strings.ts';

const JIFFIES_PER_SECOND = 1_000_000;

export function epochSeconds(machine: Machine): number {
  return (machine.ask('system.now') as number) / 1000;
}

function environmentVariable(machine: Machine, name: Value): Value {
  const text = machine.ask('system.getenv', textOf(name));
  return typeof text === 'string' && new Str(text);
}

function environmentVariables(machine: Machine): Value {
  const variables = machine.ask('system.environment') as [string, string][];
  return listOf(variables.map(([name, text]) => new Pair(new Str(name), new Str(text))));
}

function setVariable(machine: Machine, name: Value, text: string | null): Value {
  machine.ask('system.setenv', textOf(name), text);
  return true;
}

export const systemPrimitives: Primitive[] = [
  machinePrimitive('current-second', 0, (machine) => new Flonum(epochSeconds(machine))),
  machinePrimitive('current-jiffy', 0, (machine) => Math.round(epochSeconds(machine) * JIFFIES_PER_SECOND)),
  primitive('jiffies-per-second', 0, () => JIFFIES_PER_SECOND),
  machinePrimitive('get-environment-variable', 1, environmentVariable),
  machinePrimitive('get-environment-variables', 0, environmentVariables),
  machinePrimitive('setenv', 2, (machine, name, text) => setVariable(machine, name, textOf(text))),
  machinePrimitive('unsetenv', 1, (machine, name) => setVariable(machine, name, null)),
];
