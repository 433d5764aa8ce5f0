// The shape of a command that only the screen has. It is the debugger's own command shape, plus where its keys work.

import type { Command } from '../../engine/debug/commands/index.ts';
import type { PaneId } from '../layout/panes.ts';
import { keyLabel } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';

/** What help and the key bar need of a command from either table. */
export type Described = Omit<Command, 'handler'>;

export interface ScreenCommand extends Described {
  /** The panes in which its keys work; all but the REPL if none are given. */
  readonly panes?: readonly PaneId[];
  run(bench: Workbench, argument: string): unknown;
}

export function command(
  usage: string,
  keys: string,
  help: string,
  run: ScreenCommand['run'],
  more: Partial<Pick<ScreenCommand, 'aliases' | 'panes'>> = {},
): ScreenCommand {
  return { name: usage.split(' ')[0], aliases: [], keys: keys.split(' ').filter(Boolean), usage, help, run, ...more };
}

/** What a key does in a pane: a command of that pane's own, or else a general one. */
export function commandFor(key: string, commands: readonly ScreenCommand[], focus: PaneId): ScreenCommand | undefined {
  const bound = commands.filter(({ keys }) => keys.includes(key));
  return bound.find(({ panes }) => panes?.includes(focus)) ?? bound.find(({ panes }) => panes === undefined);
}

/** The first of a command's keys that runs it in this pane. */
export function keyOf(name: string, commands: readonly ScreenCommand[], focus: PaneId): string | undefined {
  const command = commands.find((each) => each.name === name);
  const key = command?.keys.find((each) => commandFor(each, commands, focus) === command);
  return key && keyLabel(key);
}
