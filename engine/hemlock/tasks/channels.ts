// Buffered channels. A value is handed straight to a waiting receiver, so a woken task never has to try again.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Span } from '../../source/source.ts';
import { ErrorObject } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { MethodTable } from '../runtime/method-table.ts';
import { integerArgument, refuse } from '../runtime/support.ts';
import { Handle, HemlockArray } from '../values/containers.ts';

const CLOSED = 'cannot send to closed channel';

export class Channel extends Handle {
  readonly queued: Value[] = [];
  readonly receivers: Thread[] = [];
  readonly senders: { thread: Thread; value: Value }[] = [];
  isClosed = false;

  constructor(
    readonly capacity: number,
    private readonly madeAt: Span | undefined,
  ) {
    super();
  }

  get typeName(): string {
    return 'unknown';
  }

  toText(): string {
    return `<channel capacity=${this.capacity} count=${this.queued.length}${this.isClosed ? ' closed' : ''}>`;
  }

  override contents(): Record<string, Value> {
    return { capacity: this.capacity, closed: this.isClosed, queued: new HemlockArray(this.queued) };
  }

  override describe(): string {
    const { length } = this.queued;
    const fill = length === 0 ? 'empty' : length === this.capacity ? 'full' : `${length} of ${this.capacity}`;
    return `channel made at ${this.madeAt ?? 'an unknown place'} (${fill}${this.isClosed ? ', closed' : ''})`;
  }
}

registerShape('hemlock-channel', Channel, { local: true });

function send(machine: Machine, channel: Channel, value: Value): Value | undefined {
  const { probes, thread } = machine;
  thread.spokeAt = thread.ticks;
  if (channel.isClosed) {
    probes.sync('look', channel);
    refuse(CLOSED);
  }
  if (channel.capacity === 0) refuse('unbuffered channels not yet supported (use buffered channel)');
  const receiver = channel.receivers.shift();
  if (channel.queued.length >= channel.capacity) {
    channel.senders.push({ thread: machine.thread, value });
    return machine.scheduler.block(channel);
  }
  probes.sync('send', channel);
  if (receiver === undefined) channel.queued.push(value);
  else {
    probes.sync('receive', channel, receiver);
    machine.scheduler.wake(receiver, value);
  }
  return null;
}

function receive(machine: Machine, channel: Channel): Value | undefined {
  machine.thread.spokeAt = machine.thread.ticks;
  const sender = channel.senders.shift();
  if (channel.queued.length > 0) machine.probes.sync('receive', channel);
  else if (channel.isClosed) machine.probes.sync('look', channel);
  if (sender !== undefined) {
    machine.probes.sync('send', channel, sender.thread);
    channel.queued.push(sender.value);
    machine.scheduler.wake(sender.thread, null);
  }
  if (channel.queued.length > 0 || channel.isClosed) return channel.queued.shift() ?? null;
  channel.receivers.push(machine.thread);
  return machine.scheduler.block(channel);
}

function close({ scheduler, probes }: Machine, channel: Channel): Value {
  probes.sync('close', channel);
  channel.isClosed = true;
  for (const receiver of channel.receivers.splice(0)) scheduler.wake(receiver, null);
  for (const { thread } of channel.senders.splice(0))
    scheduler.wakeWithError(thread, new ErrorObject(new Str(CLOSED), []));
  return null;
}

export const channelMethods = new MethodTable<Channel>('Channel', 'Unknown channel method')
  .usingMachine('send', 1, '', send)
  .usingMachine('recv', 0, '', receive)
  .usingMachine('close', 0, '', close);

export const channelBuiltin: Primitive = machinePrimitive('channel', [0, 1], (machine, size = 0) => {
  const capacity = integerArgument('channel() capacity', size);
  if (capacity < 0) refuse('channel() capacity cannot be negative');
  return machine.suspend(() => machine.deliver(new Channel(capacity, machine.callSite())));
});
