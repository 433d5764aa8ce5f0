import type { Context } from '../context.ts';
import type { ContinuationView, ThreadRequests, ThreadView } from '../protocol/index.ts';
import { continuationViews } from '../views/continuations.ts';
import { threadViews } from '../views/threads.ts';

export function threadRequests(context: Context): ThreadRequests {
  return {
    async threads(): Promise<ThreadView[]> {
      return threadViews(context.run.machine);
    },

    async continuations(): Promise<ContinuationView[]> {
      return continuationViews(context.run.machine, context.run.currentThread).map(({ view }) => view);
    },
  };
}
