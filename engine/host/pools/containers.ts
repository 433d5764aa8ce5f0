// What the concurrent containers hold. They live in the hub, where one operation runs at a time, and so is atomic.

import { registerShape } from '../../values/shapes.ts';
import { HostError, type Plain } from '../host.ts';
import { Queue } from './queue.ts';

export type ContainerKind = 'dict' | 'queue' | 'stack' | 'list';

/** A serialized value, and how it looked, if a debugger is there to show that. */
export type Item = [bytes: Uint8Array, look: string];

/** An operation gives undefined if it must wait, and a string to refuse. */
export interface Contents {
  size(): number;
  close(): null;
  /** Each with its key or position. */
  items(): Iterable<[string | number, Item]>;
}

class DictContents implements Contents {
  private readonly table = new Map<string, Item>();

  size(): number {
    return this.table.size;
  }

  close(): null {
    return null;
  }

  items(): Iterable<[string, Item]> {
    return this.table;
  }

  set(key: string, item: Item): null {
    this.table.set(key, item);
    return null;
  }

  get(key: string): Uint8Array | null {
    return this.table.get(key)?.[0] ?? null;
  }

  has(key: string): boolean {
    return this.table.has(key);
  }

  delete(key: string): boolean {
    return this.table.delete(key);
  }

  keys(): string[] {
    return [...this.table.keys()];
  }

  entries(): Plain[] {
    return Array.from(this.table, ([key, [bytes]]) => [key, bytes]);
  }

  clear(): null {
    this.table.clear();
    return null;
  }
}

class QueueContents implements Contents {
  private readonly line = new Queue<Item>();
  private isClosed = false;

  constructor(
    /** 0 for no bound. */
    private readonly capacity: number,
  ) {}

  size(): number {
    return this.line.size;
  }

  close(): null {
    this.isClosed = true;
    return null;
  }

  items(): Iterable<[number, Item]> {
    return this.line.toArray().entries();
  }

  push(item: Item): true | 'closed' | undefined {
    return this.isClosed ? 'closed' : this.tryPush(item) || undefined;
  }

  tryPush(item: Item): boolean {
    const hasRoom = !this.isClosed && (this.capacity === 0 || this.line.size < this.capacity);
    if (hasRoom) this.line.add(item);
    return hasRoom;
  }

  pop(): Uint8Array | 'closed' | undefined {
    return this.tryPop() ?? (this.isClosed ? 'closed' : undefined);
  }

  tryPop(): Uint8Array | null {
    return this.line.take()?.[0] ?? null;
  }
}

/** A stack is a list that is popped at its end. */
class ListContents implements Contents {
  private readonly row: Item[] = [];
  private isClosed = false;

  size(): number {
    return this.row.length;
  }

  close(): null {
    this.isClosed = true;
    return null;
  }

  items(): Iterable<[number, Item]> {
    return this.row.entries();
  }

  append(item: Item): null {
    this.row.push(item);
    return null;
  }

  prepend(item: Item): null {
    this.row.unshift(item);
    return null;
  }

  pop(): Uint8Array | 'closed' | undefined {
    return this.tryPop() ?? (this.isClosed ? 'closed' : undefined);
  }

  tryPop(): Uint8Array | null {
    return this.row.pop()?.[0] ?? null;
  }

  peek(): Uint8Array | null {
    return this.row.at(-1)?.[0] ?? null;
  }

  ref(index: number): Uint8Array | 'absent' {
    return this.row.at(index)?.[0] ?? 'absent';
  }

  /** With no item, closes the gap. */
  replace(index: number, ...items: Item[]): null | 'absent' {
    if (this.row.at(index) === undefined) return 'absent';
    this.row.splice(index, 1, ...items);
    return null;
  }

  all(): Uint8Array[] {
    return this.row.map(([bytes]) => bytes);
  }

  clear(): null {
    this.row.length = 0;
    return null;
  }
}

export class Containers {
  readonly byId = new Map<string, Contents>();

  /** `open` makes the container if it is not there; any other operation is a method of its contents. */
  perform(id: string, operation: string, ...args: Plain[]): Plain | undefined {
    if (operation === 'open') return this.open(id, ...(args as [ContainerKind, number]));
    const contents = this.byId.get(id) as Record<string, (...args: Plain[]) => Plain | undefined> | undefined;
    if (contents === undefined) throw new HostError('the container belongs to another run', 'EBADF');
    return contents[operation](...args);
  }

  private open(id: string, kind: ContainerKind, capacity: number): null {
    if (this.byId.has(id)) return null;
    if (kind === 'queue') this.byId.set(id, new QueueContents(capacity));
    else this.byId.set(id, kind === 'dict' ? new DictContents() : new ListContents());
    return null;
  }
}

registerShape('containers', Containers, { local: true });
registerShape('dict-contents', DictContents, { local: true });
registerShape('queue-contents', QueueContents, { local: true });
registerShape('list-contents', ListContents, { local: true });
