// All that differs between Linux, macOS and Windows. Any other system is taken for Linux. Programs see the same
// everywhere, Linux's signal numbers too, so that a trace from one system replays on another.

import { existsSync, readFileSync } from 'node:fs';
import { type PlatformPath, posix, win32 } from 'node:path';

type Environment = Readonly<Record<string, string | undefined>>;

/** The arguments of `spawn`. */
export interface Invocation {
  readonly file: string;
  readonly args: string[];
  readonly options: { readonly env: Environment; readonly windowsVerbatimArguments?: boolean };
}

export interface CLibrary {
  /** The library that has `malloc`; null where the process's own symbols include it. */
  readonly runtime: string | null;
  /** What to load for Linux's `libc.so.6` and `libm.so.6`, if those are not there. */
  readonly standIn?: string;
  /** How `dlsym` finds the variable behind `stdout`, if that can be pointed at memory. */
  readonly stdout?: { readonly handle: number; readonly symbol: string };
  /** Whether it has `socketpair`, `poll` and `waitpid`, with which C is called in a process of its own. */
  readonly isPosix: boolean;
  /** Whether it has `eventfd`, and a `poll` that writes its answer even when time has run out. */
  readonly hasEventDescriptors?: boolean;
}

export interface Platform {
  readonly paths: PlatformPath;
  /** Runs a command line, with operands added that stay text whatever they hold. */
  shell(command: string, operands: readonly string[], environment: Environment): Invocation;
  /** The shell's status when there is no such command. */
  readonly commandNotFound: number;
  /** Whether a signal of this name can come from outside. */
  delivers(signal: NodeJS.Signals): boolean;
  readonly c: CLibrary;
  /** The main thread's stack in kilobytes; 0 if it is not known. */
  stackKilobytes(): number;
  /** The addresses that the main thread's stack has now, where it grows on demand and can be seen to. */
  readonly mappedStack?: (() => { low: number; high: number }) | undefined;
  /** What to put before a command to give it so large a stack, if that can be done. */
  withStack(kilobytes: number, environment: Environment): string[] | undefined;
  /** Two environment variables are one if their names have the same key. */
  variableKey(name: string): string;
  readonly editor: string;
  /** Where programs keep what they remember. */
  stateFolder(environment: Environment, home: string): string;
}

/** By the number that a program knows it by, from 1. */
const SIGNALS =
  `HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU
  URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`.split(/\s+/);

function linuxStackLimit(kind: 'soft' | 'hard'): number {
  try {
    const limits = /^Max stack size +(?<soft>\w+) +(?<hard>\w+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    const limit = limits?.groups?.[kind];
    return limit === 'unlimited' ? Infinity : Math.floor(Number(limit ?? 0) / 1024);
  } catch {
    return 0;
  }
}

function linuxStackMapping(): { low: number; high: number } {
  const [, low = '', high = ''] = /^(\w+)-(\w+) .* \[stack\]$/m.exec(readFileSync('/proc/self/maps', 'latin1')) ?? [];
  return { low: Number.parseInt(low, 16), high: Number.parseInt(high, 16) };
}

function throughShell(kilobytes: number, most: number, environment: Environment): string[] | undefined {
  // A shell may drop a variable whose name it could not use.
  const keepsAll = Object.keys(environment).every((name) => /^[A-Za-z_]\w*$/.test(name));
  if (kilobytes > most || !keepsAll || !existsSync('/bin/sh')) return undefined;
  return ['/bin/sh', '-c', `ulimit -S -s ${kilobytes} && exec "$@"`, 'sh'];
}

const LINUX: Platform = {
  paths: posix,
  shell: (command, operands, env) => ({
    file: '/bin/sh',
    args: operands.length === 0 ? ['-c', command] : ['-c', `${command} "$@"`, 'sh', ...operands],
    options: { env },
  }),
  commandNotFound: 127,
  delivers: () => true,
  c: { runtime: null, stdout: { handle: 0, symbol: 'stdout' }, isPosix: true, hasEventDescriptors: true },
  stackKilobytes: () => linuxStackLimit('soft'),
  mappedStack: linuxStackMapping,
  withStack: (kilobytes, environment) => throughShell(kilobytes, linuxStackLimit('hard'), environment),
  variableKey: (name) => name,
  editor: 'vi',
  stateFolder: ({ XDG_STATE_HOME: chosen = '' }, home) =>
    posix.isAbsolute(chosen) ? chosen : posix.join(home, '.local', 'state'),
};

const MACOS: Platform = {
  ...LINUX,
  delivers: (signal) => signal !== 'SIGSTKFLT' && signal !== 'SIGPWR',
  c: {
    runtime: null,
    standIn: '/usr/lib/libSystem.B.dylib',
    stdout: { handle: -2, symbol: '__stdoutp' },
    isPosix: true,
  },
  stackKilobytes: () => 8176,
  mappedStack: undefined,
  withStack: () => undefined,
};

const WINDOWS: Platform = {
  paths: win32,
  // No quoting keeps cmd from expanding a `%`, but it does not expand what a variable holds.
  shell(command, operands, environment) {
    const variables = operands.map((operand, index) => [`EVALTUI_OPERAND_${index}`, operand]);
    const line = [command, ...variables.map(([name]) => `"%${name}%"`)].join(' ');
    return {
      file: environment.ComSpec ?? environment.COMSPEC ?? 'cmd.exe',
      args: ['/d', '/s', '/c', `"${line}"`],
      options: { env: { ...environment, ...Object.fromEntries(variables) }, windowsVerbatimArguments: true },
    };
  },
  commandNotFound: 9009,
  delivers: (signal) => signal === 'SIGINT' || signal === 'SIGHUP' || signal === 'SIGWINCH',
  c: { runtime: 'msvcrt.dll', standIn: 'msvcrt.dll', isPosix: false },
  stackKilobytes: () => 0,
  withStack: () => undefined,
  variableKey: (name) => name.toUpperCase(),
  editor: 'notepad',
  stateFolder: ({ XDG_STATE_HOME, LOCALAPPDATA }, home) =>
    [XDG_STATE_HOME, LOCALAPPDATA].find((path) => win32.isAbsolute(path ?? '')) ?? win32.join(home, 'AppData', 'Local'),
};

export function platformNamed(name: NodeJS.Platform): Platform {
  return name === 'win32' ? WINDOWS : name === 'darwin' ? MACOS : LINUX;
}

export const PLATFORM = platformNamed(process.platform);

/** Undefined for the null signal and the real-time ones. */
export function signalNumbered(number: number): NodeJS.Signals | undefined {
  return number - 1 in SIGNALS ? (`SIG${SIGNALS[number - 1]}` as NodeJS.Signals) : undefined;
}

/** The process's environment with some variables set, and those that are null removed. */
export function environmentWith(
  changes: Readonly<Record<string, string | null>>,
  base: Environment = process.env,
  { variableKey }: Platform = PLATFORM,
): Record<string, string> {
  const entries = [...Object.entries(base), ...Object.entries(changes)];
  const latest = new Map(entries.map((entry) => [variableKey(entry[0]), entry]));
  return Object.fromEntries([...latest.values()].filter((entry): entry is [string, string] => entry[1] != null));
}

/** The file that another one names: it is beside that, unless its path is absolute. */
export function pathBeside(asker: string, named: string, { paths }: Platform = PLATFORM): string {
  return paths.isAbsolute(named) ? paths.normalize(named) : paths.join(paths.dirname(asker), named);
}

/** Whether a name has a folder in it, and so is not looked for along a search path. */
export function hasFolder(name: string, { paths }: Platform = PLATFORM): boolean {
  return name.includes('/') || name.includes(paths.sep);
}

/** What the system's loader is given for a C library that a program imports. */
export function libraryFile(name: string, directory: string, platform: Platform = PLATFORM): string {
  if (hasFolder(name, platform)) return platform.paths.resolve(directory, name);
  return /^lib[cm]\.so(\.6)?$/.test(name) ? (platform.c.standIn ?? name) : name;
}
