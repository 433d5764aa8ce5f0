// The profile of a program as it runs, and of a trace.

import type { Machine } from '../../machine/machine.ts';
import { giveWay, type StopSignal } from '../../machine/runner.ts';
import type { Profile } from '../protocol/index.ts';
import { openReplay, playToEnd } from '../traces/replay.ts';
import { Profiler } from './profiler.ts';

export { foldedStacks, speedscopeFile } from './formats.ts';

/** Runs the machine to its end, or until the signal. */
export function profileRun(machine: Machine, signal: StopSignal): Promise<Profile> {
  return Profiler.of(machine, async (profiler) => {
    machine.probes.use(profiler.probes);
    machine.turns.shunsAlarm = true;
    try {
      while (!signal.aborted) {
        const isOver = machine.turns.next();
        profiler.turnBegins();
        let pause = machine.run(Infinity, isOver);
        while (pause === 'stopped') {
          profiler.atInstruction();
          pause = isOver() ? 'interrupted' : machine.run(Infinity, isOver);
        }
        profiler.turnEnds();
        if (pause === 'ended') break;
        await giveWay(machine, pause === 'waiting');
      }
    } finally {
      if (machine.state.outcome === undefined) machine.finish();
    }
  });
}

export async function profileTrace(path: string): Promise<Profile> {
  const run = await openReplay(path, () => undefined);
  return Profiler.of(run.machine, (profiler) => playToEnd(run, path, [profiler]));
}
