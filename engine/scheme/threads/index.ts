// SRFI 18: threads, mutexes, condition variables and time, over the machine's scheduler.

import type { Primitive } from '../../machine/primitive.ts';
import { mutexPrimitives } from './mutexes.ts';
import { lifeCyclePrimitives } from './threads.ts';
import { timePrimitives } from './time.ts';

export const threadPrimitives: Primitive[] = [...lifeCyclePrimitives, ...mutexPrimitives, ...timePrimitives];

export const threadFiles = ['scheme/threads/threads.scm'];
