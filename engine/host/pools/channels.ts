// The queues behind channels. All of them live in the main thread's hub, and exist from their first mention.

import { WaitingLine } from '../waiting-line.ts';
import type { Delivery } from './protocol.ts';
import { Queue } from './queue.ts';

class Channel {
  readonly values = new Queue<Uint8Array>();
  readonly receivers = new WaitingLine();
  closed = false;

  take(): Delivery | undefined {
    return this.values.take() ?? (this.closed ? 'closed' : undefined);
  }
}

export class Channels {
  private readonly channels = new Map<string, Channel>();

  readonly operations = {
    send: (id: string, value: Uint8Array) => this.change(id, (channel) => channel.values.add(value)),
    closeChannel: (id: string) =>
      this.change(id, (channel) => {
        channel.closed = true;
      }),
    tryReceive: (id: string): Delivery => this.find(id).take() ?? 'empty',
  };

  constructor(private readonly changed: () => void) {}

  /** Waits for a value or for the channel to close; gives `idle` once `isIdle` holds. */
  receive(id: string, isIdle: () => boolean, signal: AbortSignal): Delivery | Promise<Delivery> {
    const channel = this.find(id);
    return channel.receivers.join(() => channel.take() ?? (isIdle() ? 'idle' : undefined), signal);
  }

  notifyAll(): void {
    for (const channel of this.channels.values()) channel.receivers.retryAll();
  }

  private change(id: string, perform: (channel: Channel) => void): null {
    const channel = this.find(id);
    perform(channel);
    this.changed();
    channel.receivers.advance();
    return null;
  }

  private find(id: string): Channel {
    const channel = this.channels.get(id) ?? new Channel();
    this.channels.set(id, channel);
    return channel;
  }
}
