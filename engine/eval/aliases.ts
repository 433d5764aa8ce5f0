// How a name without backticks reaches a built-in whose Scheme name has hyphens or other signs.

/** Those that are newer than some programs; see `isLaterName`. */
export const LATER_ALIASES = {
  char_alphabetic: 'char-alphabetic?',
  char_numeric: 'char-numeric?',
  open_output_file_append: 'open-output-file/append',
  to_string: '__tostr__',
};

export const IRREGULAR_ALIASES = new Map(
  Object.entries({
    ...LATER_ALIASES,
    callcc: 'call-with-current-continuation',
    'eof?': 'eof-object?',
    collect: 'generator->list',
    get_env: 'get-environment-variable',
    'current-clock-second': 'current-second',
    make_condvar: 'make-condition-variable',
    condvar_signal: 'condition-variable-signal!',
    condvar_broadcast: 'condition-variable-broadcast!',
    create_directory_star: 'create-directory*',
    send_non_blocking: 'send/non-blocking',
    receive_non_blocking: 'receive/non-blocking',
  }),
);

const DROPS_BANG =
  /^(?:thread_(?:start|join|yield|sleep|terminate|specific_set)|mutex_(?:lock|unlock|specific_set)|hash_table_(?:set|delete)|set_socket_option)$/;
const DROPS_QUESTION_MARK = /^(?:hash_table_exists|file_(?:exists|directory|regular)|string_(?:null|prefix|suffix))$/;
const SOCKET_CONSTANT = /^(address_family|socket_type|ip_proto|socket_opt)_/;

function withSigns(name: string): string {
  if (DROPS_BANG.test(name)) return `${name}!`;
  if (DROPS_QUESTION_MARK.test(name)) return `${name}?`;
  if (/^is_\w+$/.test(name)) return `${name.slice('is_'.length)}?`;
  return name.replace(SOCKET_CONSTANT, '$1/').replace('_to_', '->');
}

export function respell(name: string): string | undefined {
  const irregular = IRREGULAR_ALIASES.get(name);
  if (irregular !== undefined) return irregular;
  return /^[a-z].*_/.test(name) ? withSigns(name).replaceAll('_', '-') : undefined;
}
