// Started operations that wait for something to arrive, served first come, first served. A service tells the line
// when its state has changed, and a cancelled operation leaves the line without having taken anything.

import { systemError } from './system-errors.ts';

/** Gives the operation's result, or `undefined` if it must go on waiting. Throwing fails the operation. */
type Attempt<Result> = () => Result | undefined;

export class WaitingLine {
  /** Each tries its operation again and tells whether that ended it. */
  private readonly retries = new Set<() => boolean>();

  /** With `seconds` above zero, a longer wait fails with `EAGAIN`. */
  join<Result>(attempt: Attempt<Result>, signal?: AbortSignal, seconds = 0): Result | Promise<Result> {
    const immediate = attempt();
    if (immediate !== undefined) return immediate;
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.retries.delete(retry);
        clearTimeout(timeout);
      };
      const fail = (error: unknown) => {
        leave();
        reject(error);
      };
      const retry = () => {
        try {
          const result = attempt();
          if (result === undefined) return false;
          leave();
          resolve(result);
        } catch (error) {
          fail(error);
        }
        return true;
      };
      const timeout = seconds > 0 ? setTimeout(() => fail(systemError('EAGAIN')), seconds * 1000) : undefined;
      this.retries.add(retry);
      signal?.addEventListener('abort', leave);
    });
  }

  advance(): void {
    for (const retry of this.retries) if (!retry()) return;
  }
}
