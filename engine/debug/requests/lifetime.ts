import type { Context } from '../context.ts';
import { type Bearings, runToBearings, takeBearings } from '../motion/rerun.ts';
import type { LifetimeRequests, OutputPiece, Status } from '../protocol/index.ts';

export function lifetimeRequests(context: Context): LifetimeRequests {
  /** It outlasts a text that does not parse. None stands for the end. */
  let aim: Bearings | 'start' | undefined = 'start';
  return {
    async status(): Promise<Status> {
      return context.status();
    },

    restart(): Promise<Status> {
      aim = 'start';
      return context.restart();
    },

    async rerun(): Promise<Status> {
      if (context.run.trace !== undefined) throw new Error('a trace has no other text to run');
      await context.pause();
      const { reason } = context.halt;
      if (reason === 'entry' || reason === 'history-start') aim = 'start';
      else if (reason === 'ended' || reason === 'deadlock') aim = undefined;
      else if (reason !== 'syntax-error') aim = await context.inquire(() => takeBearings(context.run));
      const [status, wanted] = [await context.restart(), aim];
      if (wanted === 'start' || status.reason !== 'entry') return status;
      const { run, navigator } = context;
      return context.travel(() => (wanted ? runToBearings(run, navigator, wanted) : navigator.runFromEntry()));
    },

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
