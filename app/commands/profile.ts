// `evaltui profile`.

import { writeFileSync } from 'node:fs';
import { profileLines } from '../../engine/debug/commands/wording.ts';
import { foldedStacks, profileRun, profileTrace, speedscopeFile } from '../../engine/debug/profile/index.ts';
import type { Profile } from '../../engine/debug/protocol/index.ts';
import { isTraceFile } from '../../engine/debug/traces/index.ts';
import type { LiveHostOptions } from '../../engine/host/live-host.ts';
import { failureOf } from '../../engine/host/system-errors.ts';
import { printable } from '../../engine/source/diagnostic.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { UsageError } from '../cli/failure.ts';
import { print } from '../cli/output.ts';
import { programOf } from '../cli/program.ts';
import { readSource } from '../cli/read-source.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { load, withHost } from './run.ts';
import { isSameFile, refuseBadTrace } from './traces.ts';

const FORMATS = {
  table: (profile: Profile): string => printable(`${profileLines(profile).join('\n')}\n`),
  speedscope: speedscopeFile,
  folded: foldedStacks,
};

export interface ProfileFlags {
  readonly format: keyof typeof FORMATS;
  readonly output?: string;
}

export async function profile(
  path: string,
  args: readonly string[],
  settings: Settings & ProfileFlags,
): Promise<number> {
  const { format, output } = settings;
  if (output !== undefined && (isSameFile(path, output) || languageOfPath(output) !== undefined || isTraceFile(output)))
    throw new UsageError(`the profile would overwrite the program or trace ${output}; give -o another name`);
  const report = (made: Profile): void => deliver(FORMATS[format](made, path), output);
  if (isTraceFile(path)) {
    report(await profileTrace(path).catch(refuseBadTrace));
    return STATUS.success;
  }
  const program = await programOf(readSource(path, settings.lang));
  // What a viewer is to open has standard output to itself.
  const host: LiveHostOptions = format === 'table' || output ? {} : { write: (_, text) => print('stderr', text) };
  let made: Profile | undefined;
  const status = await withHost(async (live, interruption) => {
    const machine = load(program, live, { ...machineOptions(path, args, settings), workers: 'green' });
    made = await profileRun(machine, interruption);
    return machine.state.outcome;
  }, host);
  report(made as Profile);
  return status;
}

function deliver(text: string, output: string | undefined): void {
  if (output === undefined) {
    print('stdout', text);
    return;
  }
  try {
    writeFileSync(output, text);
  } catch (error) {
    throw new UsageError(`cannot write ${output}: ${failureOf(error).error}`);
  }
}
