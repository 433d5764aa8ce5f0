// `evaltui FILE`: the debugger's screen.

import { accessSync, constants } from 'node:fs';
import { isRelayed } from '../../engine/debug/worker/signal-relay.ts';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { failureOf } from '../../engine/host/system-errors.ts';
import { refuse, UsageError } from '../cli/failure.ts';
import { launchOf, type Settings } from '../cli/settings.ts';

export async function openScreen(
  path: string | undefined,
  args: readonly string[],
  settings: Settings,
): Promise<number> {
  if (path !== undefined) checkReadable(path);
  if (!isTerminal(0) || !isTerminal(1)) {
    const file = path ?? 'FILE';
    const { isTraceFile } = await import('../../engine/debug/traces/index.ts');
    const plain = path !== undefined && isTraceFile(path) ? 'replay --print' : 'run';
    throw new UsageError(
      `the debugger's screen needs a terminal; without one, use\n  evaltui ${plain} ${file}\n  evaltui debug ${file} -x COMMAND`,
    );
  }
  const launch = launchOf(path, args, settings);
  // The worker starts up while this thread loads Ink.
  const [session, { runTui }] = await Promise.all([
    openWorkerSession(launch).catch(refuse),
    import('../../tui/index.tsx'),
  ]);
  return runTui({
    launch,
    breakpoints: settings.break ?? [],
    open: Promise.resolve(session),
    programCatches: isRelayed,
  });
}

function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    const hint = /^[a-z]+$/.test(path) ? '; evaltui --help lists the commands' : '';
    throw new UsageError(`cannot read ${path}: ${failureOf(error).error}${hint}`);
  }
}
