// The queues behind channels. They live in the hub, and exist from their first mention.

import { registerShape } from '../../values/shapes.ts';
import type { Delivery } from './protocol.ts';
import { Queue } from './queue.ts';

interface Channel {
  readonly values: Queue<Uint8Array>;
  closed: boolean;
}

export class Channels {
  private readonly channels = new Map<string, Channel>();

  send(id: string, value: Uint8Array): null {
    this.find(id).values.add(value);
    return null;
  }

  closeChannel(id: string): null {
    this.find(id).closed = true;
    return null;
  }

  /** Waits for a value, or for the channel to close. */
  receive(id: string): Delivery | undefined {
    const { values, closed } = this.find(id);
    return values.take() ?? (closed ? 'closed' : undefined);
  }

  tryReceive(id: string): Delivery {
    return this.receive(id) ?? 'empty';
  }

  sizeOf(id: string): number {
    return this.channels.get(id)?.values.size ?? 0;
  }

  private find(id: string): Channel {
    const channel = this.channels.get(id) ?? { values: new Queue(), closed: false };
    this.channels.set(id, channel);
    return channel;
  }
}

export const CHANNEL_OPERATIONS = ['send', 'closeChannel', 'receive', 'tryReceive'] as const;

registerShape('channel-queues', Channels, { local: true });
