// Completion for fish.

import { type Flag, type Table, type Values, valuedSpellings } from './table.ts';

const ARGUMENTS = { files: '-F', folders: "-f -a '(__fish_complete_directories)'", free: '-f' };

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
const offering = (values: Values): string =>
  typeof values === 'string' ? ARGUMENTS[values] : `-f -a ${quoted(values.join(' '))}`;

function flagParts({ spellings, description, values }: Flag): string {
  const names = spellings.map((each) => (each.startsWith('--') ? `-l ${each.slice(2)}` : `-s ${each.slice(1)}`));
  return [...names, ...(values === undefined ? [] : ['-r', offering(values)]), '-d', quoted(description)].join(' ');
}

export function fishScript({ flags, commands }: Table): string {
  const lines = [
    ...flags.map(flagParts),
    ...commands.flatMap(({ name, description, flags, operands }) => [
      `-n "__evaltui_command_is ''" -a ${name} -d ${quoted(description)}`,
      ...[offering(operands), ...flags.map(flagParts)].map((parts) => `-n '__evaltui_command_is ${name}' ${parts}`),
    ]),
  ];
  return `function __evaltui_command_is
    set -l words (commandline -opc)[2..]
    while string match -q -- '-*' $words[1]
        contains -- $words[1] ${valuedSpellings(flags).join(' ')}; and set -e words[1]
        set -e words[1]
    end
    test "$words[1]" = "$argv[1]"
end
${lines.map((line) => `complete -c evaltui ${line}\n`).join('')}`;
}
