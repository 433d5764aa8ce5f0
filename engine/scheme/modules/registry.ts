// The libraries that a program can import: those it has defined, which the machine's store holds, and the built-in ones.

import { type Form, Identifier, Literal } from '../../compiler/form.ts';
import { type Binding, Environment } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { registerShape } from '../../values/shapes.ts';
import { Sym } from '../../values/value.ts';
import { BUNDLED_LIBRARIES, exportedNames } from '../bundled/index.ts';
import { itemsOf, malformed } from '../syntax/builder.ts';
import { LARGE_NAMES, SRFI_LIBRARIES } from './srfi-libraries.ts';
import { STANDARD_LIBRARIES } from './standard-libraries.ts';

/** What an exported name stands for. A symbol is the built-in of that name, which is loaded only if it is used. */
export type Exports = Map<Sym, Binding | Sym>;

export class LibraryName {
  readonly parts: readonly string[];

  constructor(readonly form: Form) {
    this.parts = itemsOf(form, 'a library name such as (scheme base)', 1).map((part) => {
      if (part instanceof Identifier) return part.symbol.name;
      const isIndex = part instanceof Literal && typeof part.value === 'number' && part.value >= 0;
      return isIndex ? String(part.value) : malformed(part, 'a name or a whole number in a library name');
    });
  }

  get text(): string {
    return `(${this.parts.join(' ')})`;
  }

  /** Where the machine's store keeps the library's exports. */
  get key(): Sym {
    return Sym.of(`%library ${this.text}`);
  }
}

registerShape('library-name', LibraryName, { frozen: true });

/** These are never looked for in files. The others that come with evaltui give way to a file of the program's. */
const BUILT_IN_LIBRARIES = { ...STANDARD_LIBRARIES, ...SRFI_LIBRARIES };

const bundledAs = (text: string) => BUNDLED_LIBRARIES.find(({ name }) => name === (LARGE_NAMES[text] ?? text));

export const isBundled = ({ text }: LibraryName): boolean => text in LARGE_NAMES || bundledAs(text) !== undefined;

/** In a list of names, `a=%b` exports the private built-in `%b` as `a`. */
export function builtInExports(names: string): Exports {
  const exports: Exports = new Map();
  for (const entry of names.split(/\s+/)) {
    const [name, builtIn = name] = entry.split(/=(?=%)/);
    exports.set(Sym.of(name), Sym.of(builtIn));
  }
  return exports;
}

export function everyBuiltInExport(): Exports {
  return builtInExports(Object.values(BUILT_IN_LIBRARIES).join(' '));
}

export function isAvailable(machine: Machine, name: LibraryName): boolean {
  return machine.state.store.has(name.key) || name.text in BUILT_IN_LIBRARIES;
}

export function exportsOf(machine: Machine, name: LibraryName): Exports | undefined {
  const defined = machine.state.store.get(name.key) as Exports | undefined;
  if (defined !== undefined) return defined;
  const names = BUILT_IN_LIBRARIES[LARGE_NAMES[name.text] ?? name.text];
  if (names !== undefined) return builtInExports(names);
  const library = bundledAs(name.text);
  if (library === undefined) return undefined;
  const { libraries } = machine;
  const meaningOf = (symbol: Sym): Binding | Sym => {
    const binding = libraries.find(library.name, symbol) as Binding;
    return binding === libraries.find('scheme', symbol) ? symbol : binding;
  };
  return new Map(exportedNames(library).map((each) => [Sym.of(each), meaningOf(Sym.of(each))]));
}

/** A top level with the built-ins of the language that a form is written in. */
export function environmentFor(form: Form): Environment {
  return new Environment(form.span.source.language);
}
