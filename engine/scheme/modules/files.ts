// Finding and reading the files that `include` and `import` name.

import { dirname, isAbsolute, join } from 'node:path';
import { type Form, Literal } from '../../compiler/form.ts';
import { HostError } from '../../host/host.ts';
import type { Machine } from '../../machine/machine.ts';
import type { LanguageName, Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { Str } from '../../values/str.ts';
import { readForms } from '../reader.ts';
import { itemsOf, malformed } from '../syntax/builder.ts';
import type { LibraryName } from './registry.ts';

/** The file that included each included file. It serves only to refuse a circle, and is no part of program state. */
const includers = new WeakMap<Source, Source>();

export function firstExisting(machine: Machine, paths: readonly string[]): string | undefined {
  return paths.find((path) => machine.ask('files.exists', path));
}

/** `place` is the form that asks for the file. */
export function sourceAt(machine: Machine, path: string, place: Form, language?: LanguageName): Source {
  try {
    return machine.loadSource(path, language);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new SourceError(`cannot read ${path}: ${error.message}`, place.span);
  }
}

/** Library `(a b)` is `a/b.sld`: beside the main program, in an include directory, or beside the file that imports it. */
export function libraryPaths(machine: Machine, name: LibraryName): string[] {
  const {
    args: [programName = '.'],
    includePaths,
  } = machine.options;
  const directories = new Set([dirname(programName), ...includePaths, dirname(name.form.span.source.name)]);
  return [...directories].map((directory) => `${join(directory, ...name.parts)}.sld`);
}

/** The forms of the files that `(include "file" ...)`, or a declaration of that shape, names. */
export function includedForms(machine: Machine, use: Form, foldCase: boolean): Form[] {
  const [, ...names] = itemsOf(use, '(include "file" ...)', 2);
  return names.flatMap((name) => {
    const source = includedSource(machine, name);
    return readForms(source, 0, source.text.length, foldCase);
  });
}

function includedSource(machine: Machine, name: Form): Source {
  const given = name instanceof Literal && name.value instanceof Str ? name.value.text : malformed(name, 'a file name');
  const includer = name.span.source;
  const directories = [dirname(includer.name), '.', ...machine.options.includePaths];
  const paths = isAbsolute(given) ? [given] : directories.map((directory) => join(directory, given));
  const path = firstExisting(machine, paths) ?? paths[0];
  for (let outer: Source | undefined = includer; outer !== undefined; outer = includers.get(outer)) {
    if (outer.name === path) throw new SourceError(`${given} includes itself`, name.span);
  }
  const source = sourceAt(machine, path, name, 'scheme');
  includers.set(source, includer);
  return source;
}
