// The libraries whose names a program sees only once it imports them. Each is a layer of its own above `scheme`, so
// none of its files is opened before that.

import type { LibraryDefinition } from '../../machine/language.ts';
import { indexLibraryFiles } from '../../machine/libraries/library-files.ts';
import { unicodeClassPrimitives } from './data/unicode-classes.ts';
import { matchMacros, matchPrimitives } from './match/macros.ts';
import { MATCH_LIBRARY } from './match/matcher.ts';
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
  library('(srfi 14)', ['data/char-sets'], { primitives: unicodeClassPrimitives }),
  library('(srfi 41)', ['data/streams', 'data/stream-operations']),
  library('(srfi 64)', ['testing/common', 'testing/runners', 'testing/simple-runner', 'testing/cases'], {
    primitives: testingPrimitives,
  }),
  library('(srfi 98)', [], { shares: 'get-environment-variable get-environment-variables' }),
  library('(srfi 111)', ['data/boxes']),
  library('(srfi 128)', ['data/comparators'], { shares: 'string-ci-hash string-hash' }),
  library('(srfi 133)', ['data/vectors'], {
    shares: `list->vector make-vector string->vector vector vector->list vector->string vector-append vector-copy
      vector-copy! vector-fill! vector-for-each vector-length vector-map vector-ref vector-set! vector?`,
  }),
  library('(srfi 158)', ['data/generators', 'data/accumulators'], { shares: 'make-coroutine-generator' }),
  library(MATCH_LIBRARY, ['match/runtime'], { macros: matchMacros, primitives: matchPrimitives }),
  library('(chibi test)', ['testing/common', 'testing/chibi-tests', 'testing/chibi-groups', 'testing/chibi-reports'], {
    primitives: testingPrimitives,
  }),
];

export function exportedNames({ files, primitives, macros = {}, shares }: BundledLibrary): string[] {
  const own = [...indexLibraryFiles(files).keys(), ...primitives.map(({ name }) => name), ...Object.keys(macros)];
  return [...own, ...shares.split(/\s+/)].filter((name) => /^[^%]/.test(name));
}

let exported: ReadonlySet<string>[] | undefined;

export function adviseOnUnbound(name: string, near: string | undefined): string | undefined {
  exported ??= BUNDLED_LIBRARIES.map((each) => new Set(exportedNames(each)));
  const homes = BUNDLED_LIBRARIES.filter((_, index) => exported?.[index].has(name));
  if (homes.length > 0) return `import it from ${homes.map((home) => home.name).join(' or ')}`;
  return near && `did you mean ${near}?`;
}
