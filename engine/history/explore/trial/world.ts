// The host of one run of a search. Its clock moves only when no thread can do anything, or after a long computation, so
// sleeping takes no time, a timeout needs a cause, and a schedule repeats exactly. The rest is the real world.

import { clock } from '../../../host/clock.ts';
import type { Answer, Completion, Host, Plain, Stream } from '../../../host/host.ts';
import { LiveHost } from '../../../host/live-host.ts';
import { Timers } from '../../../host/timers.ts';

const KEPT_OUTPUT = 64 * 1024;
/** In milliseconds: what a look at the clock takes. */
const GLANCE = 0.001;
const HARMLESS =
  /^(system\.|guest\.|timer\.|stdin\.|files\.(exists|readAll|realPath|stat|directory)$|process\.(id|cpuTime|timeZone))/;

/** A pool worker's operations have its name after an `@`. */
const bare = (operation: string): string => operation.split('@', 1)[0];

export const changesWorld = (operation: string): boolean => !HARMLESS.test(bare(operation));

/** A worker's run has come to an operation that only one run at a time may do. */
export class WorldRefused extends Error {
  readonly endsRun = true;
}

export interface Surroundings {
  readonly directory: string | undefined;
  /** Every run starts at this time and draws the same random numbers, so that its output depends only on its schedule. */
  readonly startTime: number;
  readonly entropy: number;
  readonly mayChangeWorld: boolean;
}

export class World implements Host {
  readonly output = { stdout: '', stderr: '' };
  hasChanged = false;
  /** It has waited for something real, which may come at another moment in the next run. */
  isUnsteady = false;
  private hasGuests = false;
  private live: LiveHost | undefined;
  private readonly timers = new Timers();
  private readonly deadlines = new Map<number, number>();
  private readonly inputReads = new Set<number>();
  private readonly underWay = new Set<number>();
  private time = 0;
  private glances = 0;
  private draws = 0;

  constructor(private readonly surroundings: Surroundings) {}

  /** Whether `copy` leaves nothing behind. */
  get canBeCopied(): boolean {
    return !this.hasChanged && !this.isUnsteady && !this.hasGuests && this.deadlines.size === 0;
  }

  /** All that its future answers depend on, but for the deadlines. */
  get state(): number[] {
    return [this.time, this.glances, this.draws];
  }

  deadlineOf(id: number): number | undefined {
    return this.deadlines.get(id);
  }

  copy(): World {
    const copy = new World(this.surroundings);
    [copy.time, copy.glances, copy.draws] = this.state;
    Object.assign(copy.output, this.output);
    return copy;
  }

  get awaitsReality(): boolean {
    return this.underWay.size > 0;
  }

  /** Moves the clock to the next timer. False if there is none, or something real may come first. */
  skipAhead(): boolean {
    const { nextDeadline } = this.timers;
    if (nextDeadline === Infinity || (this.awaitsReality && nextDeadline > this.time)) return false;
    this.time = Math.max(this.time, nextDeadline);
    return true;
  }

  elapse(milliseconds: number): void {
    this.time += milliseconds;
  }

  ask(operation: string, args: Plain[]): Answer {
    const { startTime, entropy } = this.surroundings;
    if (bare(operation) === 'system.now') return { value: startTime + this.time + ++this.glances * GLANCE };
    if (bare(operation) === 'system.entropy') return { value: (entropy + this.draws++ * Math.SQRT1_2) % 1 };
    return this.reality(operation).ask(operation, args);
  }

  start(id: number, operation: string, args: Plain[]): void {
    if (bare(operation) === 'timer.sleep') this.setTimer(id, Math.max(0, Number(args[0]) * 1000 || 0));
    else if (bare(operation) === 'stdin.read') {
      this.inputReads.add(id);
      this.setTimer(id, 0);
    } else {
      this.reality(operation).start(id, operation, args);
      this.underWay.add(id);
      this.isUnsteady = true;
    }
  }

  cancel(id: number): void {
    this.timers.cancel(id);
    this.deadlines.delete(id);
    if (this.underWay.delete(id)) this.live?.cancel(id);
  }

  poll(): Completion[] {
    const completions = this.awaitsReality ? (this.live as LiveHost).poll() : [];
    for (const { id } of completions) this.underWay.delete(id);
    for (const id of this.timers.takeDue(this.time)) {
      this.deadlines.delete(id);
      completions.push({ id, answer: { value: this.inputReads.delete(id) ? new Uint8Array() : null } });
    }
    return completions;
  }

  async wait(milliseconds: number): Promise<void> {
    if (!this.awaitsReality) return;
    const start = clock();
    await this.live?.wait(Math.min(milliseconds, this.timers.nextDeadline - this.time));
    this.elapse(clock() - start);
  }

  write(stream: Stream, text: string): void {
    const { output } = this;
    output[stream] += text;
    if (output[stream].length > KEPT_OUTPUT * 2) output[stream] = output[stream].slice(-KEPT_OUTPUT);
  }

  close(): void {
    this.live?.close();
  }

  async closed(): Promise<void> {
    await this.live?.closed();
  }

  private setTimer(id: number, delay: number): void {
    this.timers.add(id, this.time + delay);
    this.deadlines.set(id, this.time + delay);
  }

  private reality(operation: string): LiveHost {
    this.hasGuests ||= operation.startsWith('guest.');
    const { directory, mayChangeWorld } = this.surroundings;
    if (changesWorld(operation)) {
      if (!mayChangeWorld) throw new WorldRefused();
      this.hasChanged = true;
    }
    this.live ??= new LiveHost({ directory, write: (stream, text) => this.write(stream, text) });
    return this.live;
  }
}
