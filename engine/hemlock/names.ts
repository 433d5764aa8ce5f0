// The names that the lowering and the library have to agree on.

/**
 * The library that lowered code calls. Programs cannot name it: they see only the `hemlock` library, which has no
 * parent, so that none of Scheme's names is a Hemlock variable.
 */
export const RUNTIME = 'hemlock-runtime';

const NUMERIC_TYPES = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'];
const OTHER_TYPES = ['bool', 'string', 'rune', 'ptr', 'buffer', 'array', 'void'];

/** Each type word, and the type that it stands for. */
export const TYPE_WORDS: ReadonlyMap<string, string> = new Map([
  ...[...NUMERIC_TYPES, ...OTHER_TYPES].map((name) => [name, name] as const),
  ['integer', 'i32'],
  ['number', 'f64'],
  ['byte', 'u8'],
]);

/** The signal and socket constants, with their values on Linux. */
export const CONSTANTS = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGABRT: 6,
  SIGUSR1: 10,
  SIGUSR2: 12,
  SIGPIPE: 13,
  SIGALRM: 14,
  SIGTERM: 15,
  SIGCHLD: 17,
  SIGCONT: 18,
  SIGSTOP: 19,
  SIGTSTP: 20,
  SIGTTIN: 21,
  SIGTTOU: 22,
  AF_INET: 2,
  AF_INET6: 10,
  SOCK_STREAM: 1,
  SOCK_DGRAM: 2,
  SOL_SOCKET: 1,
  SO_REUSEADDR: 2,
  SO_KEEPALIVE: 9,
  SO_RCVTIMEO: 20,
  SO_SNDTIMEO: 21,
} as const;

/** Whether a name has a value without a declaration, other than a builtin function's. */
export function isPredefined(name: string): boolean {
  return name === 'args' || Object.hasOwn(CONSTANTS, name) || (TYPE_WORDS.has(name) && name !== 'buffer');
}
