// Moving the program, forwards and backwards.

import type { Status } from './lifetime.ts';

export type Motion = 'step' | 'next' | 'stepi' | 'finish' | 'continue';

export interface MotionRequests {
  /** Each of these resolves when the program has stopped again. One that `repeats` is undone with the one before. */
  move(motion: Motion, direction?: 'forward' | 'backward', repeats?: boolean): Promise<Status>;
  /** Continues from the entry, where a breakpoint on the first statement counts too. */
  begin(): Promise<Status>;
  runTo(file: string | undefined, line: number): Promise<Status>;
  goTo(tick: number | 'start' | 'end'): Promise<Status>;
  /** Goes back to the first statement of the selected call, with all state as it was then. */
  restartFrame(): Promise<Status>;
  /** Goes back to the assignment that gave a variable, a signal or a part of a value its value. */
  lastChange(place: string): Promise<Status>;
  /** Goes back to a statement that made the expression true, or false, as it is now. */
  bisect(expression: string): Promise<Status>;
}
