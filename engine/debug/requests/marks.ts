import type { Mark as StoredMark } from '../../history/trace/format.ts';
import type { Context } from '../context.ts';
import type { Mark, MarkRequests, Status } from '../protocol/index.ts';

const viewOf = ({ name, note, moment }: StoredMark): Mark => ({ name, note, tick: moment.tick });

export function markRequests(context: Context): MarkRequests {
  const turn = (direction: 'undo' | 'redo'): Promise<Status> =>
    context.travel(async () => {
      const { navigator, run } = context;
      const { moment, halt, selection } = navigator.journey.turn(direction, run.selection);
      const arrived = await navigator.jump(moment, halt);
      run.selection = selection;
      return arrived;
    });
  return {
    setMark: (name: string, note: string = ''): Promise<Mark> =>
      context.occupy('evaluating', async () =>
        viewOf(context.navigator.journey.mark(name, note, context.run.execution.moment)),
      ),

    async marks(): Promise<Mark[]> {
      return context.navigator.journey.marks.map(viewOf);
    },

    goToMark: (name: string): Promise<Status> =>
      context.travel(() => {
        const { moment, note } = context.navigator.journey.markNamed(name);
        return context.navigator.jump(moment, { reason: 'goto', message: `mark ${name}${note && `: ${note}`}` });
      }),

    undo: () => turn('undo'),
    redo: () => turn('redo'),
  };
}
