// A trace of a failed test opens at the failure, with the whole run before it in history.

import { FAILURE_MARK } from '../../history/trace/format.ts';
import type { Context } from '../context.ts';

export async function goToFailure(context: Context): Promise<void> {
  const { run } = context;
  const mark = run.trace?.marks.find(({ name }) => name === FAILURE_MARK);
  if (mark === undefined || run.syntaxError !== undefined) return;
  await context.travel(() => context.navigator.arrive(mark.moment, { reason: 'error', message: mark.note }));
}
