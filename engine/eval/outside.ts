// The part of Eval's library that reaches outside the program: files, sockets and pools.

import type { Primitive } from '../machine/primitive.ts';
import { fileSystemPrimitives } from './files/file-system.ts';
import { pathPrimitives } from './files/paths.ts';
import { netPrimitives } from './net/primitives.ts';
import { poolPrimitives } from './pools/primitives.ts';
import { workerPrimitives } from './pools/worker.ts';

export const outsidePrimitives: Primitive[] = [
  ...fileSystemPrimitives,
  ...pathPrimitives,
  ...netPrimitives,
  ...poolPrimitives,
  ...workerPrimitives,
];

export const outsideFiles = [
  'eval/files/directories.scm',
  'eval/net/sockets.scm',
  'eval/net/tcp.scm',
  'eval/net/http.scm',
  'eval/pools/pools.scm',
  'eval/pools/worker.scm',
];
