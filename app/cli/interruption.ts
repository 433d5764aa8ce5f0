// Turns Ctrl-C, a hang-up and a request to terminate into an orderly end, so that nothing buffered is lost.

import { STATUS } from './status.ts';

const SIGNALS = ['SIGINT', 'SIGHUP', 'SIGTERM'] as const;

export class Interruption {
  /** The exit status, once a signal has come. */
  status: number | undefined = undefined;

  /** A second signal ends the process at once. */
  constructor(notify?: () => void) {
    for (const name of SIGNALS) {
      process.on(name, () => {
        const programCatchesIt = process.listenerCount(name) > 1;
        if (programCatchesIt) return;
        if (this.aborted) process.exit(this.status);
        this.status = STATUS[name];
        notify?.();
      });
    }
  }

  get aborted(): boolean {
    return this.status !== undefined;
  }
}
