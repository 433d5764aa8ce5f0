// The process that runs one test file. It takes its orders from `evaltui test`, and sends its news there.

import { once } from 'node:events';
import { LineCounts } from '../../engine/debug/questions/line-counts.ts';
import { recordRun, TraceError } from '../../engine/debug/traces/index.ts';
import type { Stream } from '../../engine/host/host.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { DeepProgram } from '../cli/deep-stack.ts';
import { UsageError } from '../cli/failure.ts';
import { Interruption } from '../cli/interruption.ts';
import { programOf } from '../cli/program.ts';
import { readSource } from '../cli/read-source.ts';
import { machineOptions } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';
import { coverageOf } from './coverage.ts';
import type { News, Order, Task } from './results.ts';
import { locate, Witness } from './witness.ts';

/** Resolves once the last news has left. */
let sent: Promise<unknown> = Promise.resolve();

function tell(news: News): void {
  sent = new Promise((resolve) => process.send?.(news, resolve));
}

export async function runTestFile(): Promise<number> {
  if (process.send === undefined) throw new UsageError('only evaltui test starts this command');
  const [{ task }] = await once(process, 'message');
  try {
    await runTask(task);
  } catch (error) {
    if (error instanceof DeepProgram) tell({ kind: 'needs-deep-stack' });
    else if (error instanceof SourceError || error instanceof UsageError || error instanceof TraceError) {
      const place = error instanceof SourceError ? locate(error.span) : undefined;
      tell({ kind: 'failure', failure: { kind: place ? 'syntax' : 'error', message: error.message, ...place } });
      tell({ kind: 'end', tally: { passed: 0, failed: 1, skipped: 0 }, cases: [] });
    } else throw error;
  }
  await sent;
  return STATUS.success;
}

/** The engine's reports of errors are left out of the output, since each becomes a failure. */
class TestHost extends LiveHost {
  machine: Machine | undefined;

  override write(stream: Stream, text: string): void {
    if (stream === 'stdout' || text !== this.machine?.thread.failure) super.write(stream, text);
  }
}

async function runTask({ file, settings, trace, countsLines }: Task): Promise<void> {
  const stop = { aborted: false, cause: 'it was interrupted' };
  new Interruption(() => Object.assign(stop, { aborted: true }));
  process.on('disconnect', () => Object.assign(stop, { aborted: true }));
  process.on('message', (order: Order) => {
    if (order.kind === 'time-up')
      Object.assign(stop, { aborted: true, cause: `it was still running after ${order.after}` });
  });

  const { source, languages, forms } = await programOf(readSource(file, settings.lang));
  const options = machineOptions(file, [], settings);
  const host = new TestHost();
  const counts = countsLines ? new LineCounts() : undefined;
  let witness!: Witness;
  const started = (machine: Machine): void => {
    host.machine = machine;
    witness = new Witness(machine, tell);
    if (counts !== undefined) machine.probes.use([counts]);
  };
  const marks = () => {
    witness.ended(stop.cause);
    return witness.marks;
  };
  try {
    if (trace !== undefined) await recordRun(source, host, options, trace, stop, { started, marks });
    else {
      const machine = new Machine(host, languages, { ...options, workers: 'green' });
      machine.load(forms);
      started(machine);
      await runToEnd(machine, stop);
      witness.ended(stop.cause);
    }
  } finally {
    host.close();
    await host.closed();
  }
  const isWhole = host.machine?.state.outcome?.reason === 'finished';
  const coverage = counts && (await coverageOf(counts, isWhole ? undefined : source, settings));
  tell({ kind: 'end', tally: witness.tally, cases: witness.cases, coverage });
}
