// The `evaltui` command. It only chooses which bundle to load.

import { languageOfPath } from '../engine/source/languages.ts';
import { loadBundle } from './cli/bundle.ts';
import { resetSizingFlags } from './cli/sizing-flags.ts';

const WITHOUT_SCREEN = [
  'run',
  'compile',
  'check',
  'lsp',
  'debug',
  'record',
  'export',
  'explore',
  'profile',
  'test-file',
  'completion',
];

resetSizingFlags();
const [command, operand = '-', separator = '--'] = process.argv.slice(2);
// `run FILE` and `-e EXPR` with no flags need no parser of flags and no debugger, and most need no Hemlock. Each of
// those takes longer to load than a short program takes to run.
const isPlainRun = (command === 'run' || command === '-e') && !operand.startsWith('-') && separator === '--';

if (isPlainRun && !process.env.EVALTUI_MEMORY_MB)
  loadBundle(languageOfPath(operand) === 'hemlock' ? 'plain-run-hemlock' : 'plain-run');
else loadBundle(WITHOUT_SCREEN.includes(command) ? 'batch' : 'command-line');
