// The services of the live host, by the name that starts their operations. The host adds `timer` and `stdin` itself.

import { coresService } from '../cores/service.ts';
import type { ServiceFactory } from '../host.ts';
import { poolService } from '../pools/service.ts';
import { filesService } from './files.ts';
import { foreignService } from './foreign.ts';
import { netService } from './net.ts';
import { processService } from './process.ts';
import { systemService } from './system.ts';

export const SERVICES: Readonly<Record<string, ServiceFactory>> = {
  cores: coresService,
  files: filesService,
  foreign: foreignService,
  net: netService,
  pool: poolService,
  process: processService,
  system: systemService,
};
