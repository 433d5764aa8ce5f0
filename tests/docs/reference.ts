// Makes docs/reference.md from the two command tables. `npm run reference` runs this file.

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMMANDS } from '../../engine/debug/commands/index.ts';
import { SCREEN_COMMANDS, TOPICS } from '../../tui/commands/table.ts';
import { PANE_IDS, PANES } from '../../tui/layout/panes.ts';

export const REFERENCE = fileURLToPath(new URL('../../docs/reference.md', import.meta.url));

const code = (words) => words.map((word) => `\`${word}\``).join(' ');
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (heads, rows) => [row(heads), `|${'---|'.repeat(heads.length)}`, ...rows.map(row)].join('\n');

function reachOf(panes) {
  if (panes === undefined) return '';
  return panes.length === PANE_IDS.length ? 'every pane' : panes.map((id) => PANES[id].title).join(', ');
}

export function reference() {
  const taken = new Set(SCREEN_COMMANDS.flatMap(({ keys }) => keys));
  const commands = COMMANDS.map(({ usage, aliases, keys, help }) => [
    code([usage]),
    code(aliases),
    code(keys.filter((key) => !taken.has(key))),
    help,
  ]);
  const topics = Object.entries(TOPICS).flatMap(([topic, entries]) => [
    `### ${topic}`,
    table(
      ['keys', 'command', 'does', 'keys work in'],
      entries.map(({ keys, usage, help, panes }) => [code(keys), code([usage]), help, reachOf(panes)]),
    ),
  ]);
  const parts = [
    '# Commands and keys',
    '<!-- Made from the command tables by `npm run reference`. Edit those, not this page. -->',
    '## Debugger commands',
    'Type these after `:` on [the screen](screen.md), or pass them to `evaltui debug FILE -x COMMAND`. `[N]` after a\nmotion repeats it.',
    table(['command', 'short', 'keys', 'does'], commands),
    '## The screen',
    'Each of these can also be typed after `:`. Unless the last column says otherwise, a key works in every pane but the\nREPL.',
    ...topics,
  ];
  return `${parts.join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE, reference());
