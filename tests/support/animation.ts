// `npm run animation`: hunts a bug with the built debugger, and writes what its screen showed to docs/hunt.svg.

import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SCREENS } from './command.ts';
import { animationOf, type Frame, rowsOf } from './picture.ts';
import { TestTerminal } from './terminal.ts';

const FILE = 'orders.eval';
const EDITOR = `require('fs').writeFileSync('${FILE}', require('fs').readFileSync('${FILE}', 'utf8').replace('15;', '15/100;'))`;
/** The frame for viewers that do not animate. */
const POSTER = 3;

/** The keys, what shows that they have done their work, and the caption. */
// biome-ignore format: a table
const HUNT: readonly (readonly [readonly string[], string, string])[] = [
  [['c'], 'total -797', 'c  runs the program. The total is negative.'],
  [[':13', 'Enter', 'h', 'A'], 'changes total', 'A  on a name lists its changes, over the whole run.'],
  [['j', 'j', 'j', 'j'], 'round 3 of 4', 'j  goes from row to row, and every pane goes along. Here it went wrong.'],
  [['K', '/', '-840', 'Enter', 'l'], 'discount(count = 10) ⇒ 15', 'K  shows the calls. A discount of 15, not 15%.'],
  [['j', 'Enter', 'Ctrl-G'], 'stopped: discount', 'Enter  goes into that call. The lines that it passes by are faint.'],
  [['e'], 'R reruns to here', 'e  opens your editor.'],
  [['R'], '15/100', 'R  runs the new text to the same stop.'],
  [['f'], '⇒ 3/20', 'f  finishes the call, with the right result.'],
  [['c'], 'total 94', 'c  runs to the end.'],
];

const directory = mkdtempSync(join(tmpdir(), 'evaltui-'));
cpSync(join(SCREENS, FILE), join(directory, FILE));
writeFileSync(join(directory, 'editor.cjs'), EDITOR);
const env = { EDITOR: 'node editor.cjs' };
const terminal = new TestTerminal([FILE], { columns: 110, rows: 34, cwd: directory, stateHome: directory, env });
try {
  await terminal.shows('1 Source');
  const frames: Frame[] = [];
  for (const [keys, sign, caption] of HUNT) {
    for (const key of keys) await terminal.press(key).settles(400);
    await terminal.shows(sign);
    await terminal.settles(1000);
    frames.push({ rows: rowsOf(terminal), caption });
  }
  writeFileSync(new URL('../../docs/hunt.svg', import.meta.url), animationOf(terminal, 'evaltui', frames, POSTER));
} finally {
  terminal.kill('SIGTERM');
  await terminal.exited;
  rmSync(directory, { recursive: true });
}
