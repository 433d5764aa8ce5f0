// Eval as the machine and the debugger see it.

import type { Language } from '../machine/language.ts';
import { withAccesses } from '../machine/probes/access.ts';
import { evalAccesses, holdersOf } from './accesses.ts';
import { adviseOnUnbound } from './advice.ts';
import { respell } from './aliases.ts';
import { guide } from './guide.ts';
import { jsonPrimitives } from './json/primitives.ts';
import { choicePoints } from './logic/amb.ts';
import { SYNTAX_LIBRARY } from './lowering/context.ts';
import { shorthand } from './lowering/shorthand.ts';
import { evalMacros, syntaxMacros } from './macros.ts';
import { notation } from './notation.ts';
import { outsideFiles, outsidePrimitives } from './outside.ts';
import { parseEval } from './parse.ts';
import { poolJobs } from './pools/jobs.ts';
import { quotedCode } from './pools/quoted-jobs.ts';
import { libraryPaths, loadingPrimitives } from './primitives/loading.ts';
import { objectPrimitives } from './primitives/objects.ts';
import { outputPrimitives } from './primitives/output.ts';
import { sequencePrimitives } from './primitives/sequences.ts';
import { reactiveFiles, reactivePrimitives, signalGraph } from './reactive/index.ts';
import { syncFiles, syncPrimitives } from './sync/index.ts';
import { evalTouches } from './sync/touches.ts';
import { topicLibraries } from './topics/index.ts';
import { TOPIC_OF_NAME } from './topics/names.ts';
import { typeName } from './topics/type-name.ts';
import { describeError, echo, memberNames, members, show } from './views.ts';

export const evalLanguage: Language = {
  name: 'eval',
  libraries: [
    {
      name: 'eval',
      parent: 'scheme',
      // Extras of the Scheme front end. Bound, they would win over an interface's entries of the same names.
      hides: ['len', 'idx', 'rev', 'set'],
      borrows: TOPIC_OF_NAME,
      primitives: withAccesses(
        [
          // One line for each part of the library.
          ...sequencePrimitives,
          ...objectPrimitives,
          ...outputPrimitives,
          ...jsonPrimitives,
          ...loadingPrimitives,
          ...outsidePrimitives,
          ...syncPrimitives,
          ...reactivePrimitives,
        ],
        evalAccesses,
      ),
      macros: evalMacros,
      files: [
        'eval/lib/syntax.scm',
        'eval/lib/objects.scm',
        'eval/lib/lists.scm',
        'eval/lib/vectors.scm',
        'eval/lib/strings.scm',
        'eval/lib/dicts.scm',
        'eval/lib/testing.scm',
        'eval/lib/loading.scm',
        ...outsideFiles,
        ...syncFiles,
        ...reactiveFiles,
      ],
      // So an unknown message is reported where it was sent, and not at the `interface`.
      tailCalled: ['__inherit__'],
      defers: ['monad-bind'],
      respell,
    },
    { name: SYNTAX_LIBRARY, parent: 'eval', primitives: [], macros: syntaxMacros, files: [] },
    ...topicLibraries,
  ],
  notation,
  touches: evalTouches,
  parse: (source, options) => parseEval(source, options).forms,
  shorthand,
  show,
  typeName,
  echo,
  adviseOnUnbound,
  members,
  memberNames,
  holdersOf,
  describeError,
  libraryPaths,
  guide,
  signals: signalGraph,
  choicePoints,
  jobs: poolJobs,
  quotedCode,
};
