// Runs a program and writes its trace as it goes, so that a recording that is killed still opens.

import { clock } from '../../host/clock.ts';
import type { Host } from '../../host/host.ts';
import { createMachine } from '../../languages/program.ts';
import type { Machine } from '../../machine/machine.ts';
import type { MachineOptions } from '../../machine/options.ts';
import { giveWay, type StopSignal } from '../../machine/runner.ts';
import type { Outcome } from '../../machine/state.ts';
import type { Source } from '../../source/source.ts';
import { Journal } from '../journal.ts';
import { TraceFile } from './file.ts';
import { encodeStart, type Mark } from './format.ts';
import { endingOf } from './save.ts';

/** In milliseconds: how much of a run a kill can lose. A stretch with nothing to log is noted ever more rarely. */
const FLUSH_INTERVAL = 200;
const QUIET_GROWTH = 1.2;

export interface RecordingHooks {
  /** Called before the machine's first step. */
  started?(machine: Machine): void;
  /** Called when the run is over, for the trace's bookmarks. */
  marks?(machine: Machine): readonly Mark[];
}

/** Undefined if the signal ended the run first. Throws `SourceError` or `TraceError`. */
export async function recordRun(
  source: Source,
  host: Host,
  options: Partial<MachineOptions>,
  tracePath: string,
  signal?: StopSignal,
  hooks: RecordingHooks = {},
): Promise<Outcome | undefined> {
  const journal = new Journal(host);
  const machine = await createMachine(source, journal, { ...options, workers: 'green' });
  journal.attach(machine);
  const { log } = journal;
  const file = new TraceFile(tracePath);
  let flushed = { at: -Infinity, tick: 0 };
  const flush = (): void => {
    file.appendLog(log, machine.tick);
    log.forget(log.length);
    flushed = { at: clock(), tick: machine.tick };
  };
  try {
    file.append(encodeStart(source, machine.options));
    file.publish();
    hooks.started?.(machine);
    try {
      while (!signal?.aborted) {
        const pause = machine.run(Infinity, machine.turns.next(log.length > log.first ? FLUSH_INTERVAL : Infinity));
        if (pause === 'ended') break;
        const hasNews = log.length > log.first || machine.tick > flushed.tick * QUIET_GROWTH;
        if (hasNews && clock() - flushed.at > FLUSH_INTERVAL) flush();
        await giveWay(machine, pause === 'waiting');
      }
    } finally {
      flush();
      file.appendEnd(endingOf(machine, journal), [], hooks.marks?.(machine) ?? []);
    }
  } finally {
    file.close();
    if (machine.state.outcome === undefined) machine.finish();
  }
  return machine.state.outcome;
}
