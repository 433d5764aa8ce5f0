// Runs a trace again from its start, with no world to touch.

import { Divergence } from '../../history/journal.ts';
import { TraceError } from '../../history/trace/format.ts';
import type { Stream } from '../../host/host.ts';
import type { Outcome } from '../../machine/state.ts';
import type { Goal } from '../motion/goal.ts';
import { Run } from '../run.ts';

export type Write = (stream: Stream, text: string) => void;

export async function openReplay(tracePath: string, write: Write): Promise<Run> {
  const refuse = (): never => {
    throw new TraceError(`${tracePath}: not an evaltui trace`);
  };
  const run = await Run.open(
    // A replay that only goes forwards needs no snapshots.
    { path: tracePath, historyMegabytes: 0 },
    {
      openHost: refuse,
      output: ({ stream, text }) => write(stream === 'stdout' ? stream : 'stderr', text),
      sourceAdded: () => undefined,
      progress: () => undefined,
    },
  ).catch((error: Error) => {
    throw new TraceError(error.message);
  });
  if (run.syntaxError !== undefined)
    throw new TraceError(`${tracePath}: its program does not parse: ${run.syntaxError.message}`);
  return run;
}

/** Undefined if the recording stops before its program's end. */
export async function playToEnd(
  run: Run,
  tracePath: string,
  goals: readonly Goal[] = [],
): Promise<Outcome | undefined> {
  try {
    await run.execution.run(goals);
  } catch (error) {
    throw error instanceof Divergence ? new TraceError(`${tracePath}: ${error.message}`) : error;
  } finally {
    run.history.journal.close();
  }
  if (run.trace?.warning !== undefined) run.log(`${run.trace.warning}\n`);
  return run.machine.state.outcome;
}

export async function replayRun(tracePath: string, write: Write): Promise<Outcome | undefined> {
  return playToEnd(await openReplay(tracePath, write), tracePath);
}
