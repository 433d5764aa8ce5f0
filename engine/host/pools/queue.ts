// A first-in first-out queue. An array's `shift` takes time in proportion to its length once it is large.

import { registerShape } from '../../values/shapes.ts';

export class Queue<Item> {
  private incoming: Item[] = [];
  /** Newest first. */
  private outgoing: Item[] = [];

  get size(): number {
    return this.incoming.length + this.outgoing.length;
  }

  get first(): Item | undefined {
    return this.outgoing.at(-1) ?? this.incoming[0];
  }

  /** Oldest first. */
  toArray(): Item[] {
    return this.outgoing.toReversed().concat(this.incoming);
  }

  add(item: Item): void {
    this.incoming.push(item);
  }

  take(): Item | undefined {
    if (this.outgoing.length === 0) [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    return this.outgoing.pop();
  }
}

registerShape('queue', Queue, { local: true });
