// The help page, made from the command tables.

import { blank, type Line, paragraph, span } from '../text/line.ts';
import { findIn } from '../text/search.ts';
import type { Described } from './command.ts';

const KEYS_WIDTH = 18;
const USAGE_WIDTH = 26;

function entry(term: string, termWidth: number, help: string, width: number): Line[] {
  const rows = paragraph(help, 'plain', width - termWidth).map((row) => [blank(termWidth), ...row]);
  const head = span(` ${term}`.padEnd(termWidth), 'call');
  return term.length + 2 > termWidth ? [[head], ...rows] : [[head, ...rows[0].slice(1)], ...rows.slice(1)];
}

const MOUSE =
  'The mouse focuses, scrolls, selects, sets breakpoints in the gutter, drags borders, and moves along the timeline. Its right button opens the menu.';

/** With a query, only the entries that hold it. */
export function helpLines(
  debuggerCommands: readonly Described[],
  topics: Readonly<Record<string, readonly Described[]>>,
  width: number,
  query: string,
): Line[] {
  const screenCommands = Object.values(topics).flat();
  const taken = new Set(screenCommands.flatMap(({ keys }) => keys));
  const running = debuggerCommands.filter(({ keys }) => keys.some((key) => !taken.has(key)));
  const typed = debuggerCommands.filter(({ name }) => !screenCommands.some((other) => other.name === name));
  const section = (
    title: string,
    commands: readonly Described[],
    termOf: (command: Described) => string,
    termWidth: number,
  ) => {
    const shown = commands.filter((each) => findIn(`${termOf(each)} ${each.name} ${each.help}`, query) >= 0);
    const entries = shown.flatMap((each) => entry(termOf(each), termWidth, each.help, width));
    return shown.length === 0 ? [] : [[span(title, 'strong')], ...entries, []];
  };
  return [
    ...Object.entries({ Running: running, ...topics }).flatMap(([topic, commands]) =>
      section(topic, commands, ({ keys, usage }) => keys.join(' ') || `:${usage}`, KEYS_WIDTH),
    ),
    ...section('Commands, after :', typed, ({ usage }) => usage, USAGE_WIDTH),
    ...(findIn(MOUSE, query) >= 0 ? paragraph(MOUSE, 'faint', width) : []),
  ];
}
