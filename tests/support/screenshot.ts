// `npm run screenshot`: runs the built debugger on an example, and writes its screen to docs/screen.svg.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXAMPLES } from './command.ts';
import { rowsOf, svgOf } from './picture.ts';
import { TestTerminal } from './terminal.ts';

const stateHome = mkdtempSync(join(tmpdir(), 'evaltui-'));
const terminal = new TestTerminal(['diamond.eval'], { columns: 120, rows: 36, cwd: EXAMPLES, stateHome });
try {
  await terminal.shows('1 Source');
  await terminal
    .command('break 6')
    .press('c', 'c', '!', 'tax() + shipping()', 'Enter', 'Ctrl-G', '6')
    .shows('hit 2', '■ receipt');
  writeFileSync(new URL('../../docs/screen.svg', import.meta.url), svgOf(terminal, 'evaltui', rowsOf(terminal)));
} finally {
  terminal.kill('SIGTERM');
  await terminal.exited;
  rmSync(stateHome, { recursive: true });
}
