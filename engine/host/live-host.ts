// The host that touches the real world. It routes each operation to its service, which it creates on first use, and
// gathers the completions of started operations until the machine polls for them.

import { Interrupted } from '../values/long-work.ts';
import { clock } from './clock.ts';
import type { Answer, Completion, Host, Plain, ServiceFactory, Stream } from './host.ts';
import { alarm } from './room/alarm.ts';
import { attempt } from './room/attempt.ts';
import { Services } from './service-set.ts';
import { SERVICES } from './services/index.ts';
import { stdinService } from './services/stdin.ts';
import { StandardOutput } from './standard-output.ts';
import { failureOf } from './system-errors.ts';
import { Timers } from './timers.ts';

export { OutputClosed } from './standard-output.ts';

export interface LiveHostOptions {
  /** The program's working directory; by default the process's. */
  readonly directory?: string;
  /** The program's environment variables; by default a copy of the process's. */
  readonly environment?: Record<string, string | undefined>;
  /** Takes the program's output in place of the process's stdout and stderr. */
  readonly write?: (stream: Stream, text: string) => void;
  /** Gives the next piece of input, or no bytes at the end, in place of the process's stdin. */
  readonly input?: () => Promise<Uint8Array>;
  /** Services that add to the usual ones or replace them. */
  readonly services?: Readonly<Record<string, ServiceFactory>>;
}

type Operation = (...args: (Plain | AbortSignal)[]) => Plain | Promise<Plain>;

/** Nobody can tell whether these ran before or after the output, so they leave it buffered. */
const UNOBSERVED = /^(system|files|cores)\./;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** How long output may stay buffered while the machine keeps polling, in milliseconds. */
const FLUSH_INTERVAL = 50;

export class LiveHost implements Host {
  private readonly output = new StandardOutput();
  private readonly own: Services;
  private readonly guests = new Map<string, Services>();
  private readonly timers = new Timers();
  private readonly running = new Map<number, AbortController>();
  private readonly waiters = new Set<() => void>();
  private completions: Completion[] = [];
  private flushedAt = 0;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: LiveHostOptions = {}) {
    const guest = () => ({ operations: { admit: this.admit.bind(this), dismiss: this.dismiss.bind(this) } });
    this.own = new Services(
      { ...SERVICES, stdin: () => stdinService(options.input), guest, ...options.services },
      options.directory ?? process.cwd(),
      options.environment ?? { ...process.env },
      (stream, text) => this.write(stream, text),
    );
  }

  ask(operation: string, args: Plain[]): Answer {
    attempt.noteOperation(operation, args);
    alarm.hurry();
    if (!UNOBSERVED.test(operation)) this.flush();
    try {
      return { value: (this.find(operation)(...args) as Plain) ?? null };
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      return failureOf(error);
    }
  }

  start(id: number, operation: string, args: Plain[]): void {
    attempt.noteOperation(operation, args);
    if (operation.startsWith('timer.sleep')) {
      this.timers.add(id, clock() + Math.max(0, Number(args[0]) * 1000 || 0));
      return;
    }
    this.flush();
    const controller = new AbortController();
    this.running.set(id, controller);
    const succeed = (value: Plain) => this.complete(id, controller, { value: value ?? null });
    const fail = (error: unknown) => this.complete(id, controller, failureOf(error));
    try {
      const result = this.find(operation)(...args, controller.signal);
      if (result instanceof Promise) result.then(succeed, fail);
      else succeed(result);
    } catch (error) {
      fail(error);
    }
  }

  cancel(id: number): void {
    this.timers.cancel(id);
    this.running.get(id)?.abort();
    this.running.delete(id);
    this.completions = this.completions.filter((completion) => completion.id !== id);
  }

  poll(): Completion[] {
    const now = clock();
    if (now - this.flushedAt > FLUSH_INTERVAL) {
      this.flushedAt = now;
      this.flush();
    }
    const { completions } = this;
    this.completions = [];
    for (const id of this.timers.takeDue(now)) completions.push({ id, answer: { value: null } });
    return completions;
  }

  /** It always gives the event loop a turn, so `wait(0)` lets sockets and workers make progress. */
  wait(milliseconds: number): Promise<void> {
    this.flush();
    const delay = Math.min(milliseconds, this.timers.nextDeadline - clock(), LONGEST_TIMEOUT);
    if (delay <= 0 || this.completions.length > 0) return new Promise((resolve) => setImmediate(resolve));
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timeout);
        this.waiters.delete(wake);
        resolve();
      };
      const timeout = setTimeout(wake, Math.ceil(delay));
      this.waiters.add(wake);
    });
  }

  write(stream: Stream, text: string): void {
    alarm.hurry();
    if (this.options.write === undefined) this.output.write(stream, text);
    else this.options.write(stream, text);
  }

  flush(): void {
    this.output.flush();
  }

  close(): void {
    for (const controller of this.running.values()) controller.abort();
    this.running.clear();
    for (const guest of this.guests.keys()) this.dismiss(guest);
    this.closing = Promise.all([this.closing, this.own.close()]);
    for (const wake of this.waiters) wake();
    this.flush();
  }

  /** Resolves once the data that was queued on sockets at `close` has left. Await it before ending the process. */
  async closed(): Promise<void> {
    await this.closing;
  }

  private complete(id: number, controller: AbortController, answer: Answer): void {
    if (this.running.get(id) !== controller) return;
    this.running.delete(id);
    this.completions.push({ id, answer });
    for (const wake of this.waiters) wake();
  }

  private admit(guest: string): null {
    this.dismiss(guest);
    this.guests.set(guest, this.own.forGuest());
    return null;
  }

  private dismiss(guest: string): null {
    this.closing = Promise.all([this.closing, this.guests.get(guest)?.close()]);
    this.guests.delete(guest);
    return null;
  }

  private find(name: string): Operation {
    const [operation, guest] = name.split('@');
    // The debugger may go back to before a guest was dismissed, and go on differently.
    if (guest !== undefined && !this.guests.has(guest)) this.admit(guest);
    return (this.guests.get(guest) ?? this.own).find(operation) as Operation;
  }
}
