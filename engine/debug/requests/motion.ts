import type { Context } from '../context.ts';
import type { Motion, MotionRequests, Status } from '../protocol/index.ts';
import { goToStartOfSelected } from '../questions/callees.ts';

export function motionRequests(context: Context): MotionRequests {
  return {
    move(motion: Motion, direction: 'forward' | 'backward' = 'forward', repeats = false): Promise<Status> {
      return context.travel(() => {
        const { navigator } = context;
        navigator.journey.joinsNext = repeats;
        return direction === 'forward' ? navigator.move(motion) : navigator.moveBack(motion);
      });
    },

    begin(): Promise<Status> {
      return context.travel(async () => (context.halt.reason === 'entry' ? context.navigator.begin() : context.halt));
    },

    runTo(file: string | undefined, line: number): Promise<Status> {
      return context.travel(() => context.navigator.runTo(file, line));
    },

    goTo(tick: number | 'start' | 'end'): Promise<Status> {
      return context.travel(() => context.navigator.goTo(tick));
    },

    async restartFrame(): Promise<Status> {
      const { run, navigator } = context;
      const [halt, moment] = await context.inquire(
        async () => [await goToStartOfSelected(run), run.execution.moment] as const,
      );
      return context.travel(() => (halt === undefined ? navigator.goTo('start') : navigator.jump(moment, halt)));
    },

    bisect(expression: string): Promise<Status> {
      return context.travel(() => context.navigator.bisect(expression));
    },

    lastChange(name: string): Promise<Status> {
      return context.travel(() => context.navigator.lastChange(name));
    },
  };
}
