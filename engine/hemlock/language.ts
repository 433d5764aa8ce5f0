// Hemlock as the machine and the debugger see it.

import type { Language } from '../machine/language.ts';
import { withAccesses } from '../machine/probes/access.ts';
import { LIMITS } from '../source/limits.ts';
import { Str } from '../values/str.ts';
import type { Value } from '../values/value.ts';
import { lowerFile } from './lowering/program.ts';
import { memoryBlocks, reportLeaks } from './memory/memory-view.ts';
import { RUNTIME } from './names.ts';
import { notation } from './notation.ts';
import { explainTasks } from './parallel/dispatcher.ts';
import { accessPrimitives } from './runtime/access.ts';
import { hemlockAccesses, holdersOf } from './runtime/accesses.ts';
import { builtins, predefinedPrimitive } from './runtime/builtins.ts';
import { callPrimitives, methodsOf } from './runtime/calls.ts';
import { conversionPrimitives } from './runtime/conversions.ts';
import { describeError, errorPrimitives } from './runtime/errors.ts';
import { guide } from './runtime/guide.ts';
import { fileBodyExpander, macros } from './runtime/macros.ts';
import { modulePrimitives } from './runtime/modules.ts';
import { isTrue, operatorPrimitives } from './runtime/operators.ts';
import { foreignPrimitives } from './system/foreign.ts';
import { processPrimitives } from './system/process.ts';
import { socketPrimitives } from './system/sockets.ts';
import { taskPrimitives } from './tasks/tasks.ts';
import { hemlockTouches } from './tasks/touches.ts';
import { Handle, HemlockArray, HemlockObject, typeNameOf } from './values/containers.ts';
import { members, show } from './values/inspect.ts';

function propertyNames(value: Value): Iterable<string> {
  if (value instanceof HemlockObject) return value.fields.keys();
  if (value instanceof HemlockArray) return ['length'];
  if (value instanceof Str) return ['length', 'byte_length'];
  return value instanceof Handle ? Object.keys(value.properties()) : [];
}

export const hemlockLanguage: Language = {
  name: 'hemlock',
  maxDepth: LIMITS.hemlockCallDepth,
  reportsLastError: true,
  memoryBlocks,
  touches: hemlockTouches,
  libraries: [
    { name: 'hemlock', primitives: builtins, files: [], finish: reportLeaks },
    {
      name: RUNTIME,
      parent: 'scheme',
      primitives: withAccesses(
        [
          ...operatorPrimitives,
          ...conversionPrimitives,
          ...accessPrimitives,
          ...callPrimitives,
          ...errorPrimitives,
          ...modulePrimitives,
          ...taskPrimitives,
          ...socketPrimitives,
          ...processPrimitives,
          ...foreignPrimitives,
          predefinedPrimitive,
        ],
        hemlockAccesses,
      ),
      macros,
      files: ['hemlock/lib/runtime.scm'],
      defers: ['defer', 'defer-in-file', 'optional-field'],
      finish: explainTasks,
    },
  ],
  notation,
  parse: (source, options) => lowerFile(source, options).forms,
  show,
  typeName: typeNameOf,
  members,
  holdersOf,
  describeError,
  isTrue,
  guide,
  moduleExpander: fileBodyExpander,
  memberNames: (value) => [...new Set([...propertyNames(value), ...(methodsOf(value)?.names ?? [])])],
};
