// What a worker thread starts with. The build writes one copy for each kind of worker, named after its bundle.

import { basename } from 'node:path';
import { loadBundle } from '../cli/bundle.ts';

loadBundle(basename(__filename, '.js'));
