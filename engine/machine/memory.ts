// Decides when a program has run out of memory: between two turns, and before each large allocation. A recorded run has
// a guard of its own, which logs these decisions.

import { type Ballast, heapShortage } from '../host/heap.ts';
import { ErrorObject, Raised } from '../values/errors.ts';
import { Str } from '../values/str.ts';
import type { Machine, Pause } from './machine.ts';

export type Turn = (tickLimit: number, interrupt: () => boolean) => Pause;

/** An error that nothing may catch, thrown from a primitive. */
export class Fatal extends Raised {}

/** That of the machine which is running: the primitives that allocate are not told theirs. */
let active: MemoryGuard | undefined;

/** What to tell the user if the running program may not have so many more bytes. */
export const refusalOf = (bytes: number): string | undefined =>
  active === undefined ? heapShortage(bytes) : active.refusal(bytes);

export function outOfMemory(hint: string): ErrorObject {
  const error = new ErrorObject(new Str('out of memory'), [], 'limit');
  error.hint = hint;
  return error;
}

export class MemoryGuard {
  ballast: Ballast | undefined = undefined;
  hasRunOut = false;

  constructor(protected readonly machine: Machine) {}

  oversee(turn: Turn, tickLimit: number, interrupt: () => boolean): Pause {
    const outer = active;
    active = this;
    try {
      return this.take(turn, tickLimit, interrupt);
    } finally {
      active = outer;
    }
  }

  refusal(bytes: number): string | undefined {
    return heapShortage(bytes, this.ballast);
  }

  betweenTurns(): void {
    const shortage = this.canRaise ? heapShortage(0, this.ballast) : undefined;
    if (shortage !== undefined) this.raise(shortage);
  }

  protected take(turn: Turn, tickLimit: number, interrupt: () => boolean): Pause {
    return turn(tickLimit, interrupt);
  }

  /** A thread that has yet to start has no place to report. */
  protected get canRaise(): boolean {
    const { thread } = this.machine;
    return thread.status === 'running' && thread.frame !== null && thread.event !== 'fatal';
  }

  protected raise(hint: string): void {
    this.hasRunOut = true;
    this.machine.thread.incoming = outOfMemory(hint);
    this.machine.thread.event = 'fatal';
  }
}
