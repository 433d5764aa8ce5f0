// Completion for bash, from 3.2 on. It needs nothing of the bash-completion package.

import { type Flag, quoted, type Table, type Values, valuedSpellings } from './table.ts';

const wanting = (values: Values): string =>
  typeof values === 'string' ? `kind=${values}` : `kind=words words=${quoted(values.join(' '))}`;
const spellingsOf = (flags: readonly Flag[]): string => flags.flatMap(({ spellings }) => spellings).join(' ');

function valueCases(command: string, flags: readonly Flag[]): string[] {
  return flags.flatMap(({ spellings, values }) =>
    values === undefined ? [] : `    ${spellings.map((each) => `${command}:${each}`).join('|')}) ${wanting(values)} ;;`,
  );
}

export function bashScript({ flags, commands }: Table): string {
  const names = commands.map(({ name }) => name);
  const ownCases = commands.map(
    ({ name, flags, operands }) => `    ${name}) flags=${quoted(spellingsOf(flags))} ${wanting(operands)} ;;`,
  );
  return `_evaltui() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} command= flags= kind=files words= at line
  # Bash makes three words of --lang=eval.
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD-2]}
  for ((at = 1; at < COMP_CWORD; at++)); do
    case \${COMP_WORDS[at]} in
      --) command=-- previous=; break ;;
      ${valuedSpellings(flags).join('|')}) [[ \${COMP_WORDS[at+1]} == = ]] && ((at++)); ((at++)) ;;
      -*) ;;
      *) command=\${command:-\${COMP_WORDS[at]}} ;;
    esac
  done
  case $command in
    '') words=${quoted(names.join(' '))} ;;
${ownCases.join('\n')}
  esac
  [[ $current == -* && $command != -- ]] && kind=words words="$flags ${spellingsOf(flags)}"
  local operand_words=$words
  words=
  case $command:$previous in
${[...commands.flatMap((command) => valueCases(command.name, command.flags)), ...valueCases('*', flags)].join('\n')}
    *) words=$operand_words ;;
  esac
  COMPREPLY=()
  while IFS= read -r line; do COMPREPLY+=("$line"); done < <(
    compgen -W "$words" -- "$current"
    case $kind in
      files) compgen -f -- "$current" ;;
      folders) compgen -d -- "$current" ;;
    esac
  )
}
complete -o filenames -F _evaltui evaltui
`;
}
