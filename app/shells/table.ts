// What a shell can complete, read off the command table.

import type { Command, Option } from 'commander';
import { COMMANDS } from '../../engine/debug/commands/index.ts';

export type Values = 'files' | 'folders' | 'free' | readonly string[];

export interface Flag {
  /** As `-o` and `--output`. */
  readonly spellings: readonly string[];
  readonly description: string;
  /** Undefined for a flag that takes no value. */
  readonly values: Values | undefined;
}

export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly flags: readonly Flag[];
  readonly operands: Values;
}

export interface Table {
  /** Those that go before a command, and with any. */
  readonly flags: readonly Flag[];
  readonly commands: readonly Entry[];
}

export function tableOf(root: Command): Table {
  const help = root.createHelp();
  const flagsOf = (command: Command): Flag[] => help.visibleOptions(command).map(flagOf);
  const commands = help.visibleCommands(root);
  const operandsOf = (command: Command): Values => {
    if (command.name() === 'help') return commands.map((each) => each.name());
    const [first] = command.registeredArguments;
    return first?.argChoices ?? valuesNamed(first?.name() ?? '');
  };
  return {
    flags: flagsOf(root),
    commands: commands.map((command) => ({
      name: command.name(),
      description: command.description(),
      flags: flagsOf(command).filter(({ spellings }) => !spellings.includes('--help')),
      operands: operandsOf(command),
    })),
  };
}

function flagOf({ short, long, flags, description, argChoices }: Option): Flag {
  const placeholder = /<(.+)>/.exec(flags)?.[1];
  return {
    spellings: [short, long].filter((spelling) => spelling !== undefined),
    description,
    values: placeholder === undefined ? undefined : (argChoices ?? valuesNamed(placeholder)),
  };
}

function valuesNamed(placeholder: string): Values {
  if (placeholder === 'COMMAND') return COMMANDS.map(({ name }) => name);
  if (placeholder === 'DIR') return 'folders';
  return /^(FILE|TRACE|PATH)$/.test(placeholder) ? 'files' : 'free';
}

/** The spellings of the flags whose value could be taken for a command's name. */
export function valuedSpellings(flags: readonly Flag[]): string[] {
  return flags.flatMap(({ spellings, values }) => (values === undefined ? [] : spellings));
}

/** As one word of bash or zsh. */
export const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The same, but a path that needs no quotes gets none. */
export const shellWord = (text: string): string => (/^[\w./:+@-]+$/.test(text) ? text : quoted(text));
