// The Scheme front end, and the `scheme` library that every language builds on.

import { controlPrimitives } from '../machine/control/control-primitives.ts';
import type { Language, LibraryDefinition } from '../machine/language.ts';
import { withAccesses } from '../machine/probes/access.ts';
import { serialPrimitives } from '../serial/primitives.ts';
import { schemeAccesses } from './accesses.ts';
import { adviseOnUnbound, BUNDLED_LIBRARIES } from './bundled/index.ts';
import { describeError, members, show } from './inspect.ts';
import { LibraryExpander } from './modules/expansion.ts';
import { guide } from './modules/guide.ts';
import { moduleFiles, moduleMacros, modulePrimitives } from './modules/index.ts';
import { notation } from './notation.ts';
import { flushFiles } from './ports/output.ts';
import { dataFiles, dataPrimitives } from './primitives/index.ts';
import { numberPrimitives } from './primitives/numbers/index.ts';
import { readForms } from './reader.ts';
import { syntaxFiles, syntaxMacroMakers, syntaxMacros, syntaxPrimitives } from './syntax/index.ts';
import { threadFiles, threadPrimitives } from './threads/index.ts';
import { schemeTouches } from './threads/touches.ts';
import { typeName } from './type-name.ts';

const schemeLibrary: LibraryDefinition = {
  name: 'scheme',
  primitives: withAccesses(
    [
      ...controlPrimitives,
      ...numberPrimitives,
      ...dataPrimitives,
      ...syntaxPrimitives,
      ...modulePrimitives,
      ...serialPrimitives,
      ...threadPrimitives,
    ],
    schemeAccesses,
  ),
  macros: { ...syntaxMacros, ...moduleMacros },
  macroMakers: syntaxMacroMakers,
  finish: flushFiles,
  files: [
    'scheme/lib/control.scm',
    'scheme/lib/bitwise.scm',
    'scheme/lib/random.scm',
    'serial/boundary.scm',
    ...dataFiles,
    ...syntaxFiles,
    ...moduleFiles,
    ...threadFiles,
  ],
};

export const schemeLanguage: Language = {
  name: 'scheme',
  libraries: [schemeLibrary, ...BUNDLED_LIBRARIES],
  notation,
  touches: schemeTouches,
  parse: (source, options) => readForms(source, options?.range?.[0], options?.range?.[1]),
  show,
  typeName,
  members,
  describeError,
  adviseOnUnbound,
  guide,
  moduleExpander: (machine, expandAll) => new LibraryExpander(machine, expandAll),
};
