// Eval's promises and lock objects. Their members are in the Scheme files.

import type { Primitive } from '../../machine/primitive.ts';
import { readWriteLockPrimitives } from './read-write-lock.ts';
import { semaphorePrimitives } from './semaphore.ts';
import { wrapperPrimitives } from './wrapper.ts';

export const syncPrimitives: Primitive[] = [...wrapperPrimitives, ...readWriteLockPrimitives, ...semaphorePrimitives];

export const syncFiles = ['eval/sync/async.scm', 'eval/sync/locks.scm'];
