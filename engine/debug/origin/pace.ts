// When `origin` has gone far enough for one answer.

import { clock } from '../../host/clock.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Story } from './story.ts';

/** Fewer steps between two rows are no loop, however long their replays take. */
const LOOP_STEPS = 500;

export class Pace {
  private steps = 0;
  private lastRow = { length: 0, steps: 0, time: clock() };

  constructor(private readonly story: Story) {}

  /** To be asked before each step. */
  isSpent(): boolean {
    const { length } = this.story;
    const steps = this.steps++;
    if (length !== this.lastRow.length) this.lastRow = { length, steps, time: clock() };
    const isStuck =
      steps - this.lastRow.steps > LOOP_STEPS && clock() - this.lastRow.time > LIMITS.originSeconds * 1000;
    return isStuck || steps > LIMITS.originSteps || length >= LIMITS.originRows - 1;
  }
}
