// `evaltui record`, `replay` and `export`.

import { statSync } from 'node:fs';
import { type ExportFormat, exportTrace, recordRun, replayRun, TraceError } from '../../engine/debug/traces/index.ts';
import { isolatedForeignService } from '../../engine/host/foreign/isolated.ts';
import { StandardOutput } from '../../engine/host/standard-output.ts';
import { callsForDeeperStack, DeepProgram } from '../cli/deep-stack.ts';
import { refuse, UsageError } from '../cli/failure.ts';
import { print } from '../cli/output.ts';
import { programOf } from '../cli/program.ts';
import { readSource } from '../cli/read-source.ts';
import { allowRelaunch } from '../cli/relaunch.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { withHost } from './run.ts';
import { openScreen } from './screen.ts';

export async function record(
  path: string,
  args: readonly string[],
  settings: Settings & { output: string },
): Promise<number> {
  const { source } = await programOf(readSource(path, settings.lang));
  protectProgram(path, settings.output);
  allowRelaunch([path, settings.output], source);
  return withHost(
    (host, interruption) =>
      recordRun(source, host, machineOptions(path, args, settings), settings.output, interruption),
    { services: { foreign: isolatedForeignService } },
  );
}

export async function replay(trace: string, settings: Settings & { print?: boolean }): Promise<number> {
  if (!settings.print) return openScreen(trace, [], settings);
  const output = new StandardOutput();
  allowRelaunch([trace]);
  try {
    const outcome = await replayRun(trace, (stream, text) => output.write(stream, text)).catch(refuseBadTrace);
    return outcome?.status ?? STATUS.success;
  } finally {
    output.flush();
  }
}

export async function exportEvents(trace: string, format: ExportFormat): Promise<number> {
  await exportTrace(trace, format, (text) => print('stdout', text)).catch(refuseBadTrace);
  return STATUS.success;
}

export function protectProgram(path: string, trace: string): void {
  if (isSameFile(path, trace)) {
    throw new UsageError(`the trace would overwrite the program ${path}; give -o another name`);
  }
}

export const isSameFile = (a: string, b: string): boolean =>
  identityOf(a) !== undefined && identityOf(a) === identityOf(b);

function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

export function refuseBadTrace(error: unknown): never {
  if (callsForDeeperStack(error)) throw new DeepProgram();
  if (error instanceof TraceError) refuse(error);
  throw error;
}
