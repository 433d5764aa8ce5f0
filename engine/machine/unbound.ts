// The error for a name with no value, and the near name that its report suggests.

import { ErrorObject, Raised } from '../values/errors.ts';
import { Str } from '../values/str.ts';
import { Sym } from '../values/value.ts';
import type { Machine } from './machine.ts';
import { Global } from './scope.ts';

export function unbound(machine: Machine, global: Global): never {
  const error = new ErrorObject(new Str('undefined variable'), [global.symbol], 'variable');
  // A caught error needs no advice, and finding it is slow.
  if (machine.thread.handlers === null) {
    const near = nearest(global.symbol.name, namesInScope(machine, global));
    const source = machine.thread.frame?.closure.code.span.source;
    const advise = source && machine.languages.find(({ name }) => name === source.language)?.adviseOnUnbound;
    error.hint = advise ? advise(global.symbol.name, near) : near && `did you mean ${near}?`;
  }
  throw new Raised(error);
}

function* namesInScope(machine: Machine, { environment }: Global): Iterable<string> {
  const { frame } = machine.thread;
  for (let named = frame?.closure.code.instructions[frame.pc].scope; named !== undefined; named = named.outer) {
    if (!named.hidden) yield named.name;
  }
  for (const { name, hidden } of frame?.closure.code.captures ?? []) if (!hidden) yield name;
  for (const [name, binding] of environment.bindings) {
    if (name instanceof Sym && binding instanceof Global && binding.defined) yield name.name;
  }
  if (environment.fallback !== undefined) yield* machine.libraries.publicNames(environment.fallback);
}

/** The first of the candidates that are closest to the name, if any is close enough to be a slip. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll('-', '_');
  let best: string | undefined;
  let bestDistance = Math.min(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replace = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        replace,
        previous[column] + 1,
        current[column - 1] + 1,
        swapped ? older[column - 2] + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[b.length];
}
