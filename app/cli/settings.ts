// The flags that commands share, and what they mean to a machine and to a debug session.

import type { BreakpointSpec, Launch } from '../../engine/debug/protocol/index.ts';
import { DEFAULT_OPTIONS, type MachineOptions } from '../../engine/machine/options.ts';
import type { LanguageName } from '../../engine/source/source.ts';
import { coloursDiagnostics } from './output.ts';

export interface Settings {
  readonly include?: readonly string[];
  readonly lang?: LanguageName;
  readonly seed?: number;
  readonly order?: MachineOptions['order'];
  readonly break?: readonly BreakpointSpec[];
  readonly historyMb?: number;
  readonly checkMemory?: boolean;
  readonly cores?: number;
  readonly explainTasks?: boolean;
}

export function machineOptions(name: string, args: readonly string[], settings: Settings): Partial<MachineOptions> {
  const { include = [], seed, order = DEFAULT_OPTIONS.order, checkMemory = false } = settings;
  return {
    args: [name, ...args],
    includePaths: include,
    seed,
    order,
    checkMemory,
    listLeaks: checkMemory,
    colour: coloursDiagnostics(),
  };
}

export function launchOf(path: string | undefined, args: readonly string[], settings: Settings): Launch {
  const { include, lang, seed, order, historyMb } = settings;
  return { path, args, language: lang, includePaths: include, seed, order, historyMegabytes: historyMb };
}
