// The primitives on data and ports, and the library files that build on them.

import type { Primitive } from '../../machine/primitive.ts';
import { bytevectorPrimitives } from './bytevectors.ts';
import { equivalencePrimitives } from './equivalence.ts';
import { errorObjectPrimitives } from './error-objects.ts';
import { inputPrimitives } from './io/input.ts';
import { outputPrimitives } from './io/output.ts';
import { portPrimitives } from './io/ports.ts';
import { listLibraryPrimitives } from './list-library.ts';
import { listPrimitives } from './lists.ts';
import { orderingPrimitives } from './ordering.ts';
import { pairPrimitives } from './pairs.ts';
import { sequencePrimitives } from './sequences.ts';
import { systemPrimitives } from './system.ts';
import { tablePrimitives } from './tables.ts';
import { characterPrimitives } from './text/characters.ts';
import { stringLibraryPrimitives } from './text/string-library.ts';
import { stringPrimitives } from './text/strings.ts';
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
  ...listLibraryPrimitives,
  ...stringLibraryPrimitives,
  ...tablePrimitives,
  ...sequencePrimitives,
  ...orderingPrimitives,
  ...systemPrimitives,
];

export const dataFiles: readonly string[] = [
  'scheme/lib/traversal.scm',
  'scheme/lib/ports.scm',
  'scheme/lib/list-folds.scm',
  'scheme/lib/list-searches.scm',
  'scheme/lib/list-sets.scm',
  'scheme/lib/hash-tables.scm',
  'scheme/lib/sorting.scm',
  'scheme/lib/strings.scm',
];
