// The primitives on data and ports, and the library files that build on them.

import type { Primitive } from '../../machine/primitive.ts';
import { bytevectorPrimitives } from './bytevectors.ts';
import { characterPrimitives } from './characters.ts';
import { equivalencePrimitives } from './equivalence.ts';
import { errorObjectPrimitives } from './error-objects.ts';
import { inputPrimitives } from './input.ts';
import { listPrimitives } from './lists.ts';
import { outputPrimitives } from './output.ts';
import { pairPrimitives } from './pairs.ts';
import { portPrimitives } from './ports.ts';
import { stringPrimitives } from './strings.ts';
import { vectorPrimitives } from './vectors.ts';

export const dataPrimitives: readonly Primitive[] = [
  ...equivalencePrimitives,
  ...pairPrimitives,
  ...listPrimitives,
  ...vectorPrimitives,
  ...bytevectorPrimitives,
  ...characterPrimitives,
  ...stringPrimitives,
  ...errorObjectPrimitives,
  ...portPrimitives,
  ...inputPrimitives,
  ...outputPrimitives,
];

export const dataFiles: readonly string[] = ['scheme/lib/traversal.scm', 'scheme/lib/ports.scm'];
