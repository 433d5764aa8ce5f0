// The error for a name with no value, and the near name that its report suggests.

import { Global } from '../../compiler/scope.ts';
import { nearest } from '../../source/nearest.ts';
import type { LanguageName } from '../../source/source.ts';
import { ErrorObject, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Sym } from '../../values/value.ts';
import type { Machine } from '../machine.ts';

const MISSING_IMPORTS = Sym.of('%missing-imports');

const missingImports = ({ state }: Machine): Sym[] => (state.store.get(MISSING_IMPORTS) ?? []) as Sym[];

/** An import was accepted though its library was not found, so an unbound name may be one of that library's. */
export function noteMissingImport(machine: Machine, library: string): void {
  machine.state.store.set(MISSING_IMPORTS, [...new Set([...missingImports(machine), Sym.of(library)])]);
}

export function adviceOnUnbound(
  machine: Machine,
  language: LanguageName | undefined,
  name: string,
  near: string | undefined,
): string | undefined {
  const advise = machine.languages.find((each) => each.name === language)?.adviseOnUnbound;
  const advice = advise ? advise(name, near) : near && `did you mean ${near}?`;
  const missing = missingImports(machine).map((library) => library.name);
  if (missing.length === 0) return advice;
  const subject = missing.length === 1 ? `library ${missing[0]} was` : `libraries ${missing.join(', ')} were`;
  return `the imported ${subject} not found, and may define it${advice === undefined ? '' : `; or ${advice}`}`;
}

export function unbound(machine: Machine, global: Global): never {
  const error = new ErrorObject(new Str('undefined variable'), [global.symbol], 'variable');
  // A caught error needs no advice, and finding it is slow.
  if (machine.thread.handlers === null) {
    const near = nearest(global.symbol.name, namesInScope(machine, global));
    const source = machine.thread.frame?.closure.code.span.source;
    error.hint = adviceOnUnbound(machine, source?.language, global.symbol.name, near);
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
