// Libraries, inclusion and evaluation, as parts of the `scheme` library. `define-library` and `import` become calls:
// top-level forms are compiled one at a time, so the forms after them see what they bound.
//
// Another language can lower to these forms. A library then sees that language's built-ins, and is looked for in the
// files that its `Language.libraryPaths` gives.

import type { Form } from '../../compiler/form.ts';
import { Environment, environmentOf } from '../../compiler/scope.ts';
import type { Transformer } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { expectList } from '../../values/errors.ts';
import { listOf, Sym, type Value, VOID } from '../../values/value.ts';
import { readPrimitive } from '../reader/read.ts';
import { Builder, itemsOf } from '../syntax/builder.ts';
import { LibraryDeclarations } from './definition.ts';
import { evaluationPrimitives } from './evaluation.ts';
import { chosenForms, FEATURES } from './features.ts';
import { firstExisting, includedForms, libraryPaths, sourceAt } from './files.ts';
import { importSet, libraryNameIn, standsForBuiltIns } from './import-sets.ts';
import { isAvailable, isBundled, type LibraryName } from './registry.ts';

function spliced(use: Form, forms: readonly Form[]): Form {
  return new Builder(use.span).listOf(['begin', ...forms]);
}

export const moduleMacros: Record<string, Transformer> = {
  'define-library'(use) {
    const build = new Builder(use.span);
    return build.list('%define-library', build.literal(use));
  },
  import(use, { scope }) {
    const build = new Builder(use.span);
    const sets = itemsOf(use, '(import import-set ...)', 2).slice(1);
    return build.list('%import', build.literal(sets), build.literal(environmentOf(scope)));
  },
  include: (use, { machine }) => spliced(use, includedForms(machine, use, false)),
  'include-ci': (use, { machine }) => spliced(use, includedForms(machine, use, true)),
  'cond-expand': (use, { machine }) => spliced(use, chosenForms(machine, use)),
};

/** The file that should define a library, or false if it needs none. `waiting` are the libraries being loaded. */
export function librarySource(machine: Machine, name: LibraryName, waiting: LibraryName[]): Source | false {
  const { span } = name.form;
  if (waiting.some(({ key }) => key === name.key)) {
    const chain = [name, ...waiting].reverse().map(({ text }) => text);
    throw new SourceError(`libraries import each other in a circle: ${chain.join(' -> ')}`, span);
  }
  const paths =
    machine.language(span.source.language).libraryPaths?.(name.parts, machine, span.source) ??
    libraryPaths(machine, name);
  const path = firstExisting(machine, paths);
  if (path !== undefined) return sourceAt(machine, path, name.form);
  if (isBundled(name) || standsForBuiltIns(name)) return false;
  throw new SourceError(`library ${name.text} is not built in or defined, and there is no file ${paths[0]}`, span);
}

const declarationsOf = (value: Value) => value as LibraryDeclarations;

export const modulePrimitives: Primitive[] = [
  ...evaluationPrimitives,
  readPrimitive,
  primitive('features', 0, () => listOf(FEATURES.map(Sym.of))),
  machinePrimitive('%parse-library', 1, (machine, form) => new LibraryDeclarations(machine, form as Form)),
  primitive('%library-imports', 1, (library) => declarationsOf(library).imports),
  primitive('%library-body', 1, (library) => declarationsOf(library).body),
  primitive('%library-environment', 1, (library) => declarationsOf(library).environment),
  machinePrimitive('%publish-library!', 1, (machine, library) => {
    declarationsOf(library).publish(machine);
    return VOID;
  }),
  machinePrimitive('%missing-library', 1, (machine, set) => {
    const name = libraryNameIn(set as Form);
    return !isAvailable(machine, name) && name;
  }),
  machinePrimitive('%library-source', 2, (machine, name, waiting) =>
    librarySource(machine, name as LibraryName, expectList(waiting) as LibraryName[]),
  ),
  machinePrimitive('%source-forms', 1, (machine, source) => machine.parse(source as Source)),
  primitive('%source-environment', 1, (source) => new Environment((source as Source).language)),
  machinePrimitive('%import-set!', 2, (machine, set, environment) =>
    machine.suspend(() => {
      importSet(machine, set as Form, environment as Environment);
      machine.deliver(VOID);
    }),
  ),
];

export const moduleFiles = ['scheme/modules/modules.scm'];
