import { resolve } from 'node:path';
import type { Context } from '../context.ts';
import type { HistoryRequests, TimelineView } from '../protocol/index.ts';
import { saveTrace } from '../traces/save.ts';
import { threadNames } from '../views/threads.ts';

export function historyRequests(context: Context): HistoryRequests {
  return {
    async timeline(columns: number): Promise<TimelineView> {
      const { machine, execution } = context.run;
      return execution.timeline.view(Math.max(1, columns), machine.tick, execution.lastTick, threadNames(machine));
    },

    async lineCounts(file: string): Promise<Record<number, number>> {
      if (context.run.syntaxError !== undefined) return {};
      return context.occupy('evaluating', () => {
        context.values.dropHandles();
        return context.navigator.lineCounts(file);
      });
    },

    async saveTrace(path: string): Promise<void> {
      await context.occupy('evaluating', async () =>
        saveTrace(context.run, resolve(context.launch.directory ?? '.', path)),
      );
    },
  };
}
