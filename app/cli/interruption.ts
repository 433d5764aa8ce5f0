// Turns Ctrl-C, a hang-up and a request to terminate into an orderly end, so that nothing buffered is lost.

import { STATUS } from './status.ts';

export const ENDING_SIGNALS = ['SIGINT', 'SIGHUP', 'SIGTERM'] as const;

export class Interruption {
  /** The exit status, once a signal has come. */
  status: number | undefined = undefined;

  constructor(notify?: () => void) {
    for (const name of ENDING_SIGNALS) {
      process.on(name, () => {
        const programCatchesIt = process.listenerCount(name) > 1;
        if (programCatchesIt || this.aborted) return;
        this.status = STATUS[name];
        notify?.();
      });
    }
  }

  get aborted(): boolean {
    return this.status !== undefined;
  }
}
