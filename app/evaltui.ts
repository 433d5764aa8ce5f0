// The `evaltui` command. It only chooses which bundle to load.

import { loadBundle } from './cli/bundle.ts';
import { isPlainRun } from './cli/plain-run.ts';

loadBundle(isPlainRun(process.argv.slice(2)) ? 'plain-run' : 'command-line');
