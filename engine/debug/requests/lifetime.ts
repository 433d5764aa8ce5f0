import type { Context } from '../context.ts';
import type { LifetimeRequests, OutputPiece, Status } from '../protocol/index.ts';

export function lifetimeRequests(context: Context): LifetimeRequests {
  return {
    async status(): Promise<Status> {
      return context.status();
    },

    restart: () => context.restart(),

    pause: () => context.pause(),

    async provideInput(text: string): Promise<void> {
      context.input.provide(text);
    },

    async output(mostLines: number): Promise<OutputPiece[]> {
      return context.run.history.transcript.lastLines(mostLines);
    },

    async close(): Promise<void> {
      await context.pause();
      context.run.machine.host.close();
    },
  };
}
