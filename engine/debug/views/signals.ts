// The signal graph, from whichever of the run's languages has one.

import type { SignalGraph, SignalNode } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Value } from '../../values/value.ts';
import { placeOf } from '../place.ts';
import type { SignalView } from '../protocol/index.ts';

const graphOf = ({ languages }: Machine): SignalGraph | undefined => languages.find(({ signals }) => signals)?.signals;

export function signalOf(machine: Machine, value: Value | undefined): SignalNode | undefined {
  return value === undefined ? undefined : graphOf(machine)?.nodeOf(value);
}

export function signalViews(machine: Machine): SignalView[] {
  return (graphOf(machine)?.list(machine) ?? []).map((node) => ({ ...node, place: node.place && placeOf(node.place) }));
}

export function explainSignal(machine: Machine, nameOrId: string | number): string[] {
  const lines = graphOf(machine)?.explain(machine, nameOrId);
  if (lines === undefined) throw new Error(`there is no signal, computed or effect named ${nameOrId}`);
  return lines;
}
