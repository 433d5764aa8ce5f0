// Moving the program, forwards and backwards.

import type { Status } from './lifetime.ts';

export type Motion = 'step' | 'next' | 'stepi' | 'finish' | 'continue';

export interface MotionRequests {
  /** Each of these resolves when the program has stopped again. */
  move(motion: Motion, direction?: 'forward' | 'backward'): Promise<Status>;
  /** Continues from the entry, where a breakpoint on the first statement counts too. */
  begin(): Promise<Status>;
  runTo(file: string | undefined, line: number): Promise<Status>;
  goTo(tick: number | 'start' | 'end'): Promise<Status>;
  /** Goes back to the assignment that gave a variable or signal its value. */
  lastChange(name: string): Promise<Status>;
}
