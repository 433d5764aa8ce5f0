// The help page, made from the command tables.

import { blank, type Line, paragraph, span } from '../text/line.ts';
import type { Described } from './command.ts';

const KEYS_WIDTH = 18;
const USAGE_WIDTH = 26;

function entry(term: string, termWidth: number, help: string, width: number): Line[] {
  const rows = paragraph(help, 'plain', width - termWidth).map((row) => [blank(termWidth), ...row]);
  const head = span(` ${term}`.padEnd(termWidth), 'call');
  return term.length + 2 > termWidth ? [[head], ...rows] : [[head, ...rows[0].slice(1)], ...rows.slice(1)];
}

export function helpLines(
  debuggerCommands: readonly Described[],
  topics: Readonly<Record<string, readonly Described[]>>,
  width: number,
): Line[] {
  const screenCommands = Object.values(topics).flat();
  const taken = new Set(screenCommands.flatMap(({ keys }) => keys));
  const running = debuggerCommands.filter(({ keys }) => keys.some((key) => !taken.has(key)));
  const byKey = Object.entries({ Running: running, ...topics }).flatMap(([topic, commands]) => [
    [span(topic, 'strong')],
    ...commands.flatMap(({ keys, usage, help }) => entry(keys.join(' ') || `:${usage}`, KEYS_WIDTH, help, width)),
    [],
  ]);
  const typed = debuggerCommands.filter(({ name }) => !screenCommands.some((other) => other.name === name));
  return [
    ...byKey,
    [span('Commands, after :', 'strong')],
    ...typed.flatMap(({ usage, help }) => entry(usage, USAGE_WIDTH, help, width)),
    [],
    ...paragraph(
      'The mouse focuses, scrolls, selects, sets breakpoints in the gutter, and moves along the timeline.',
      'faint',
      width,
    ),
  ];
}
