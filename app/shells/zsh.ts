// Completion for zsh. It works both when sourced and as a file `_evaltui` in `fpath`.

import { type Flag, quoted, type Table, type Values } from './table.ts';

const ACTIONS = { files: '_files', folders: '_files -/', free: ' ' };

const actionOf = (values: Values): string => (typeof values === 'string' ? ACTIONS[values] : `(${values.join(' ')})`);

function specsOf(flags: readonly Flag[]): string {
  const specs = flags.flatMap(({ spellings, description, values }) =>
    spellings.map((spelling) => {
      const help = `[${description.replace(/[[\]:\\]/g, '\\$&')}]`;
      if (values === undefined) return quoted(spelling + help);
      return quoted(`*${spelling}${spelling.startsWith('--') ? '=' : '+'}${help}:value:${actionOf(values)}`);
    }),
  );
  return specs.join(' ');
}

export function zshScript({ flags, commands }: Table): string {
  const described = commands.map(({ name, description }) => quoted(`${name}:${description}`));
  const cases = commands.map(({ name, flags, operands }) => {
    const rest = operands === 'free' ? '' : quoted(`*:operand:${actionOf(operands)}`);
    return `        ${name}) _arguments -S $shared ${specsOf(flags)} ${rest} ;;`;
  });
  return `#compdef evaltui
_evaltui() {
  local curcontext=$curcontext state line
  local -A opt_args
  local -a shared=(${specsOf(flags)})
  local -a subcommands=(${described.join(' ')})
  _arguments -C -S $shared '(-)1: :->first' '(-)*:: :->rest'
  case $state in
    first) _describe command subcommands; _files ;;
    rest)
      case $words[1] in
${cases.join('\n')}
        *) _arguments -S $shared '*:argument:_files' ;;
      esac ;;
  esac
}
if [[ $funcstack[1] == _evaltui ]]; then _evaltui "$@"; else compdef _evaltui evaltui; fi
`;
}
