// The pool events that a program has yet to take. Waiting and taking are separate operations, so that whichever green
// thread takes them gets them all, in order.

import { WaitingLine } from '../waiting-line.ts';
import type { News, PoolEvent } from './protocol.ts';

const LONGEST_JOINED_OUTPUT = 1 << 16;

export class Inbox {
  private events: PoolEvent[] = [];
  private readonly line = new WaitingLine();

  readonly operations = {
    /** Started. Ends when there are events, or none will come. */
    awaitEvents: (signal: AbortSignal) =>
      this.line.join(() => (this.events.length > 0 || !this.isBusy() ? null : undefined), signal),
    takeEvents: (): News => ({ events: this.events.splice(0), busy: this.isBusy() }),
  };

  constructor(private readonly isBusy: () => boolean) {}

  post(event: PoolEvent): void {
    const last = this.events.at(-1);
    const continuesOutput =
      event.kind === 'output' && last?.kind === 'output' && last.job === event.job && last.stream === event.stream;
    if (continuesOutput && last.text.length < LONGEST_JOINED_OUTPUT) last.text += event.text;
    else this.events.push(event);
    this.notify();
  }

  notify(): void {
    this.line.advance();
  }
}
