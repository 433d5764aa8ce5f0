// Replays that nobody has asked for, such as the one that finds the selected call's path. They run in a lull, and any
// other request to the session cancels them, so that a key never waits for one to finish.

import type { Debugger } from '../engine/debug/protocol/index.ts';

type Request = (...args: unknown[]) => Promise<unknown>;

export class Interruption extends Error {}

/** The session, with each request passing through `around`. */
function wrapped(session: Debugger, around: (send: () => Promise<unknown>) => Promise<unknown>): Debugger {
  const requests = session as unknown as Record<string | symbol, Request>;
  return new Proxy(session, {
    get:
      (_, name) =>
      (...args: unknown[]) =>
        around(() => requests[name](...args)),
  });
}

export class Errands {
  /** For whatever the user waits for. */
  readonly foreground: Debugger;
  private current: { isCancelled: boolean } | undefined;

  constructor(private readonly session: Debugger) {
    this.foreground = wrapped(session, (send) => {
      if (this.current?.isCancelled === false) {
        this.current.isCancelled = true;
        // If the session has failed, the request itself reports it.
        session.pause().catch(() => {});
      }
      return send();
    });
  }

  get isUnderWay(): boolean {
    return this.current !== undefined;
  }

  /** Once it is cancelled, the errand's requests throw an `Interruption`. */
  async run(errand: (session: Debugger) => Promise<void>): Promise<void> {
    const own = { isCancelled: false };
    const check = () => {
      if (own.isCancelled) throw new Interruption();
    };
    this.current = own;
    try {
      await errand(
        wrapped(this.session, (send) => {
          check();
          return send().finally(check);
        }),
      );
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
    } finally {
      this.current = undefined;
    }
  }
}
