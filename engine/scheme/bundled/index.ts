// The libraries whose names a program sees only once it imports them. Each is a layer of its own above `scheme`, so
// none of its files is opened before that.

import type { LibraryDefinition } from '../../machine/language.ts';
import { indexLibraryFiles } from '../../machine/libraries/library-files.ts';
import { testingPrimitives } from './testing/primitives.ts';

export interface BundledLibrary extends LibraryDefinition {
  /** The built-ins that it exports beside its own public names. */
  readonly shares: string;
}

function library(name: string, files: readonly string[], more: Partial<BundledLibrary> = {}): BundledLibrary {
  const paths = files.map((file) => `scheme/bundled/${file}.scm`);
  return { name, parent: 'scheme', primitives: [], shares: '', ...more, files: paths };
}

export const BUNDLED_LIBRARIES: readonly BundledLibrary[] = [
  library('(srfi 64)', ['testing/common', 'testing/runners', 'testing/simple-runner', 'testing/cases'], {
    primitives: testingPrimitives,
  }),
  library('(srfi 98)', [], { shares: 'get-environment-variable get-environment-variables' }),
  library('(chibi test)', ['testing/common', 'testing/chibi-tests', 'testing/chibi-groups', 'testing/chibi-reports'], {
    primitives: testingPrimitives,
  }),
];

export function exportedNames({ files, primitives, macros = {}, shares }: BundledLibrary): string[] {
  const own = [...indexLibraryFiles(files).keys(), ...primitives.map(({ name }) => name), ...Object.keys(macros)];
  return [...own, ...shares.split(/\s+/)].filter((name) => /^[^%]/.test(name));
}

export function adviseOnUnbound(name: string, near: string | undefined): string | undefined {
  const homes = BUNDLED_LIBRARIES.filter((each) => exportedNames(each).includes(name));
  if (homes.length > 0) return `import it from ${homes.map((home) => home.name).join(' or ')}`;
  return near && `did you mean ${near}?`;
}
