// Import sets: `only`, `except`, `prefix` and `rename` around a library's name, and binding the result in a top level.

import { type Form, type Identifier, ListForm } from '../../compiler/form.ts';
import { type Binding, type Environment, Global } from '../../compiler/scope.ts';
import { noteMissingImport } from '../../machine/libraries/unbound.ts';
import type { Machine } from '../../machine/machine.ts';
import { SourceError } from '../../source/source-error.ts';
import { Sym } from '../../values/value.ts';
import { headName, identifierOf, itemsOf } from '../syntax/builder.ts';
import { type Exports, everyBuiltInExport, exportsOf, LibraryName } from './registry.ts';

/** What an identifier that the set names stands for. */
type Find = (name: Form) => readonly [Sym, Binding | Sym];

type Modifier = (set: ListForm, inner: Exports, find: Find) => Exports;

const nameOf = (form: Form): Identifier => identifierOf(form, 'a name');

const MODIFIERS = new Map<string | undefined, Modifier>([
  ['only', (set, _inner, find) => new Map(set.items.slice(2).map(find))],
  ['except', (set, inner, find) => without(inner, set.items.slice(2), find)],
  ['prefix', prefixed],
  ['rename', renamed],
]);

function without(inner: Exports, names: readonly Form[], find: Find): Exports {
  const kept = new Map(inner);
  for (const name of names) kept.delete(find(name)[0]);
  return kept;
}

function prefixed(set: ListForm, inner: Exports): Exports {
  const prefix = nameOf(itemsOf(set, '(prefix import-set name)', 3, 3)[2]).symbol.name;
  return new Map([...inner].map(([name, meaning]) => [Sym.of(prefix + name.name), meaning]));
}

function renamed(set: ListForm, inner: Exports, find: Find): Exports {
  const pairs = set.items.slice(2).map((pair) => itemsOf(pair, '(old-name new-name)', 2, 2));
  const oldNames = pairs.map(([from]) => from);
  const result = without(inner, oldNames, find);
  for (const [from, to] of pairs) result.set(nameOf(to).symbol, find(from)[1]);
  return result;
}

/** A library may be called `(only me)`, so a modifier is told by the list that follows it. */
function isModified(set: Form): set is ListForm {
  return set instanceof ListForm && MODIFIERS.has(headName(set)) && set.items[1] instanceof ListForm;
}

export function libraryNameIn(set: Form): LibraryName {
  return isModified(set) ? libraryNameIn(set.items[1]) : new LibraryName(set);
}

/** What chibi-scheme keeps in libraries of its own is built in here, so importing one selects among the built-ins. */
export function standsForBuiltIns(name: LibraryName): boolean {
  return name.parts[0] === 'chibi';
}

function resolve(set: Form, exports: Exports, isOpen: boolean): Exports {
  if (!isModified(set)) return exports;
  const inner = resolve(set.items[1], exports, isOpen);
  return (MODIFIERS.get(headName(set)) as Modifier)(set, inner, (form) => {
    const { symbol } = nameOf(form);
    const meaning = inner.get(symbol) ?? (isOpen ? symbol : undefined);
    if (meaning !== undefined) return [symbol, meaning];
    throw new SourceError(`${symbol.name} is not among the names imported from ${libraryNameIn(set).text}`, form.span);
  });
}

/** The library's file, if it needs one, has been run. */
export function importSet(machine: Machine, set: Form, environment: Environment): void {
  const name = libraryNameIn(set);
  const exports = exportsOf(machine, name);
  if (exports === undefined && !standsForBuiltIns(name)) {
    throw new SourceError(`the file for library ${name.text} does not define it`, name.form.span);
  }
  if (exports === undefined && name.parts.length > 1) noteMissingImport(machine, name.text);
  bindAll(machine, resolve(set, exports ?? everyBuiltInExport(), exports === undefined), environment);
}

export function bindAll(machine: Machine, imports: Exports, environment: Environment): void {
  const { libraries } = machine;
  for (const [name, meaning] of imports) {
    if (meaning === name && environment.fallback !== undefined) continue;
    const binding = meaning instanceof Sym ? libraries.bindingIn(libraries.environment('scheme'), meaning) : meaning;
    const earlier = environment.bindings.get(name);
    // Code that was compiled before the import holds the earlier global.
    if (earlier instanceof Global && earlier.environment === environment && binding instanceof Global) {
      const value = libraries.valueOf(binding);
      if (value !== undefined) machine.setGlobal(earlier, value);
    }
    environment.bindings.set(name, binding);
  }
}
