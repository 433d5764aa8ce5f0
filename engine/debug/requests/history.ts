import { resolve } from 'node:path';
import { spanOf } from '../../machine/control/stack.ts';
import type { Context } from '../context.ts';
import type { HistoryRequests, TimelineView } from '../protocol/index.ts';
import { LineCounts } from '../questions/line-counts.ts';
import { saveTrace } from '../traces/save.ts';
import { threadNames } from '../views/threads.ts';

export function historyRequests(context: Context): HistoryRequests {
  return {
    async timeline(columns: number): Promise<TimelineView> {
      const { machine, execution } = context.run;
      return execution.timeline.view(Math.max(1, columns), machine.tick, execution.lastTick, threadNames(machine));
    },

    async lineCounts(file: string): Promise<Record<number, number>> {
      const { machine, execution, history, sources, syntaxError } = context.run;
      if (syntaxError !== undefined) return {};
      const { name } = sources.get(file);
      const { moment } = execution;
      const counts = new LineCounts((source) => source.name === name);
      await context.inquire(() => execution.scan([{ probes: [counts] }], history.firstTick, moment));
      const lines = counts.of(name);
      // The line that the program stands before has been reached, and has not run.
      const { frame } = machine.thread;
      if (
        frame !== null &&
        machine.probes.haveSeen &&
        counts.tapsIn(frame.closure.code).some(({ pc }) => pc === frame.pc)
      )
        lines[spanOf(frame).line]--;
      return Object.fromEntries(Object.entries(lines).filter(([, count]) => count > 0));
    },

    async saveTrace(path: string): Promise<void> {
      await context.occupy('evaluating', async () =>
        saveTrace(context.run, resolve(context.launch.directory ?? '.', path), context.navigator.journey.marks),
      );
    },
  };
}
