// The signal graph, from whichever of the run's languages has one.

import type { Activation } from '../../machine/control/stack.ts';
import type { SignalGraph, SignalNode } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { isInfixName } from '../../source/notation.ts';
import type { Value } from '../../values/value.ts';
import { environmentFor, globalsOf, localsOf } from '../evaluation/variables.ts';
import { placeOf } from '../place.ts';
import type { SignalView } from '../protocol/index.ts';

const graphOf = ({ languages }: Machine): SignalGraph | undefined => languages.find(({ signals }) => signals)?.signals;

export function signalOf(machine: Machine, value: Value | undefined): SignalNode | undefined {
  return value === undefined ? undefined : graphOf(machine)?.nodeOf(value);
}

export const signalNamed = (machine: Machine, name: string): SignalNode | undefined =>
  graphOf(machine)?.named(machine, name);

export function signalViews(machine: Machine, activation?: Activation): SignalView[] {
  const locals = localsOf(activation).map(({ named, value }) => [named.name, value] as const);
  const inScope = new Map([...globalsOf(environmentFor(machine, activation)), ...locals]);
  const variables = new Map<number | undefined, string>();
  for (const [name, value] of inScope) if (isInfixName(name)) variables.set(signalOf(machine, value)?.id, name);
  return (graphOf(machine)?.list(machine) ?? []).map((node) => {
    const { name, id, place } = node;
    const variable = signalOf(machine, inScope.get(name))?.id === id && isInfixName(name) ? name : variables.get(id);
    // A name with a dot is no expression, so it cannot mean anything else in this frame.
    const isUnmistakable = /\.|#\d+$/.test(name) && !inScope.has(name);
    return {
      ...node,
      place: place && placeOf(place),
      variable,
      target: variable ?? (isUnmistakable ? name : `${name}#${id}`),
    };
  });
}

export function explainSignal(machine: Machine, nameOrId: string | number): string[] {
  const lines = graphOf(machine)?.explain(machine, nameOrId);
  if (lines === undefined) throw new Error(`there is no signal, computed or effect named ${nameOrId}`);
  return lines;
}
