// Turns Ctrl-C, a hang-up and a request to terminate into an orderly end, so that nothing buffered is lost.

import { attempt } from '../../engine/host/room/attempt.ts';
import { STATUS } from './status.ts';

export const ENDING_SIGNALS = ['SIGINT', 'SIGHUP', 'SIGTERM'] as const;

export class Interruption {
  /** The exit status, once a signal has come. */
  status: number | undefined = undefined;
  private readonly listeners = new Map<string, () => void>();

  constructor(notify?: () => void) {
    for (const name of ENDING_SIGNALS) {
      const listener = (): void => {
        attempt.settle();
        const programCatchesIt = process.listenerCount(name) > 1;
        if (programCatchesIt || this.aborted) return;
        this.status = STATUS[name];
        notify?.();
      };
      this.listeners.set(name, listener);
      process.on(name, listener);
    }
  }

  /** Leaves the signals to whatever comes next. */
  end(): void {
    for (const [name, listener] of this.listeners) process.off(name, listener);
  }

  get aborted(): boolean {
    return this.status !== undefined;
  }
}
