// Every primitive on numbers.

import type { Primitive } from '../../../machine/primitive.ts';
import { arithmeticPrimitives } from './arithmetic.ts';
import { bitwisePrimitives } from './bitwise.ts';
import { conversionPrimitives } from './conversions.ts';
import { functionPrimitives } from './functions.ts';
import { bytevectorNumberPrimitives } from './in-bytevectors.ts';
import { predicatePrimitives } from './predicates.ts';
import { primePrimitives } from './primes.ts';
import { randomPrimitives } from './random.ts';

export const numberPrimitives: readonly Primitive[] = [
  ...arithmeticPrimitives,
  ...predicatePrimitives,
  ...functionPrimitives,
  ...conversionPrimitives,
  ...bitwisePrimitives,
  ...primePrimitives,
  ...randomPrimitives,
  ...bytevectorNumberPrimitives,
];
