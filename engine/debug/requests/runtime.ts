import type { Context } from '../context.ts';
import { placeOf } from '../place.ts';
import type { MemoryBlockView, RuntimeRequests, SignalView } from '../protocol/index.ts';
import { explainSignal, signalViews } from '../views/signals.ts';

export function runtimeRequests(context: Context): RuntimeRequests {
  return {
    async signals(): Promise<SignalView[]> {
      return signalViews(context.run.machine, context.run.activation);
    },

    async why(node: string | number): Promise<string[]> {
      return explainSignal(context.run.machine, node);
    },

    async memory(): Promise<MemoryBlockView[]> {
      const { machine } = context.run;
      return (machine.languages[0].memoryBlocks?.(machine) ?? []).map(({ allocatedAt, freedAt, ...block }) => ({
        ...block,
        allocatedAt: allocatedAt && placeOf(allocatedAt),
        freedAt: freedAt && placeOf(freedAt),
      }));
    },
  };
}
