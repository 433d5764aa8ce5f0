// Node tells only its main thread of signals. This passes on those that a program in a session's worker listens for.

/** From the worker: every signal that it listens for. */
export interface Listening {
  readonly listensFor: readonly NodeJS.Signals[];
}

/** To the worker. */
export interface Signalled {
  readonly signal: NodeJS.Signals;
}

/** A stopped program handles nothing, so these then keep their meaning for the debugger. */
const ENDING = new Set<string>(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']);

const isSignal = (event: string | symbol): event is NodeJS.Signals => /^SIG[A-Z0-9]+$/.test(String(event));

/** In the worker. */
export function reportListeners(tell: (listening: Listening) => void): void {
  const current = (): NodeJS.Signals[] => process.eventNames().filter(isSignal);
  const events: NodeJS.EventEmitter = process;
  events.on('newListener', (event: string) => isSignal(event) && tell({ listensFor: [...current(), event] }));
  events.on('removeListener', (event: string) => isSignal(event) && tell({ listensFor: current() }));
}

const relaying = new WeakSet<object>();

/** Counting listeners would not tell: Ink has its own. */
export const isRelayed = (signal: NodeJS.Signals): boolean =>
  process.listeners(signal).some((each) => relaying.has(each));

/** In the main thread. */
export class SignalRelay {
  private wanted: readonly NodeJS.Signals[] = [];
  private isRunning = false;
  private readonly caught = new Set<NodeJS.Signals>();
  private readonly listener = (signal: NodeJS.Signals): void => this.pass({ signal });

  constructor(private readonly pass: (message: Signalled) => void) {
    relaying.add(this.listener);
  }

  listenFor(signals: readonly NodeJS.Signals[]): void {
    this.wanted = signals;
    this.update();
  }

  setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    this.update();
  }

  private update(): void {
    const signals = new Set(this.wanted.filter((signal) => this.isRunning || !ENDING.has(signal)));
    for (const signal of this.caught) {
      if (signals.has(signal)) continue;
      process.off(signal, this.listener);
      this.caught.delete(signal);
    }
    for (const signal of signals) {
      if (!this.caught.has(signal)) process.on(signal, this.listener);
      this.caught.add(signal);
    }
  }
}
