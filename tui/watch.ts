// What the screen does by itself: keep the panes live while the program runs, and notice files that change on disk.

import { NOTICEABLE_MS } from './program.ts';
import type { Workbench } from './workbench.ts';

const PROGRESS_INTERVAL_MS = 100;
const FILE_CHECK_INTERVAL_MS = 1000;
/** A task may also have been slow because a long built-in held it up. */
const LONGEST_REST_MS = 3000;

/** The timers never keep the process alive. */
function repeat(interval: number, task: () => Promise<void>): void {
  const run = async () => {
    const started = performance.now();
    // If the session has failed, the user's next command reports it.
    await task().catch(() => {});
    // Views that are slow to make must leave the program most of the time.
    setTimeout(run, Math.max(interval, Math.min(LONGEST_REST_MS, 3 * (performance.now() - started)))).unref();
  };
  setTimeout(run, interval).unref();
}

async function showProgress(bench: Workbench): Promise<void> {
  const { program } = bench;
  if (program.busyFor < NOTICEABLE_MS) return;
  const status = await program.session.status();
  if (status.waitsForInput && !program.status.waitsForInput) bench.focusOn('repl');
  program.accept(status);
  if (status.state === 'running') {
    program.invalidate();
    return bench.refresh();
  }
  const answer = await program.session.answer();
  if (answer?.state === 'searching' && program.isBusy) bench.panes.answers.present(answer);
  bench.draw();
}

export function keepWatch(bench: Workbench): void {
  repeat(PROGRESS_INTERVAL_MS, () => showProgress(bench));
  repeat(FILE_CHECK_INTERVAL_MS, async () => {
    if (!bench.program.errands.isUnderWay && (await bench.program.checkFiles())) bench.draw();
  });
}
