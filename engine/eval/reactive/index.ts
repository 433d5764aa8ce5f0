// Signals, computeds and effects. The graph is in TypeScript; whatever calls the program is in Scheme.

import type { Primitive } from '../../machine/primitive.ts';
import { recordPrimitives } from './records.ts';
import { runningPrimitives } from './running.ts';

export { signalGraph } from './inspect.ts';

export const reactivePrimitives: Primitive[] = [...recordPrimitives, ...runningPrimitives];

export const reactiveFiles = [
  'eval/reactive/propagation.scm',
  'eval/reactive/objects.scm',
  'eval/reactive/helpers.scm',
  'eval/reactive/resource.scm',
];
