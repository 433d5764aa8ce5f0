// The error for a name with no value, and the near name that its report suggests.

import { Global } from '../../compiler/scope.ts';
import { nearest } from '../../source/nearest.ts';
import { ErrorObject, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Sym } from '../../values/value.ts';
import type { Machine } from '../machine.ts';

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
