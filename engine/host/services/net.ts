// TCP and UDP in the manner of BSD sockets: `create` gives a handle, which then connects or binds. The operations
// that take an `AbortSignal`, and those that give a promise, are started; the others are asked.

import type { ServiceFactory } from '../host.ts';
import { nodeModule } from '../node-modules.ts';
import { systemError } from '../system-errors.ts';
import { Connection, Datagrams, Listener } from './sockets.ts';

interface Descriptor {
  readonly type: 'stream' | 'datagram';
  /** Missing until the socket connects or binds. */
  endpoint?: Connection | Listener | Datagrams;
  /** Seconds after which a wait for data or for a connection fails with `EAGAIN`; 0 waits for ever. */
  timeout: number;
}

/** Handles follow the three standard streams, as descriptors do. */
const FIRST_HANDLE = 3;

export const netService: ServiceFactory = () => {
  const descriptors = new Map<number, Descriptor>();
  const draining = new Set<Promise<void>>();
  let nextHandle = FIRST_HANDLE;

  function add(descriptor: Descriptor): number {
    descriptors.set(nextHandle, descriptor);
    return nextHandle++;
  }

  function find(handle: number): Descriptor {
    const descriptor = descriptors.get(handle);
    if (descriptor === undefined) throw systemError('EBADF');
    return descriptor;
  }

  function connection(handle: number): Connection {
    const { endpoint } = find(handle);
    if (endpoint instanceof Connection) return endpoint;
    throw systemError('ENOTCONN');
  }

  function datagrams(handle: number): Datagrams {
    const descriptor = find(handle);
    if (descriptor.type !== 'datagram') throw systemError('ENOTSUP');
    descriptor.endpoint ??= new Datagrams();
    return descriptor.endpoint as Datagrams;
  }

  /** What `send` and `read` work on: a connection, or a datagram socket with a default peer. */
  function channel(handle: number): Connection | Datagrams {
    return find(handle).type === 'datagram' ? datagrams(handle) : connection(handle);
  }

  async function establish(descriptor: Descriptor, endpoint: Connection | Listener, ready: Promise<unknown>) {
    descriptor.endpoint = endpoint;
    try {
      await ready;
    } catch (error) {
      descriptor.endpoint = undefined;
      throw error;
    }
    return endpoint.localAddress()[1];
  }

  function close(handle: number): null {
    const drained = find(handle).endpoint?.close();
    descriptors.delete(handle);
    if (drained !== undefined) {
      draining.add(drained);
      void drained.then(() => draining.delete(drained));
    }
    return null;
  }

  return {
    operations: {
      create: (type: Descriptor['type'] = 'stream') => add({ type, timeout: 0 }),
      /** Gives the local port. */
      async connect(handle: number, host: string, port: number) {
        const descriptor = find(handle);
        if (descriptor.type === 'datagram') return datagrams(handle).connect(host, port);
        if (descriptor.endpoint instanceof Connection) throw systemError('EISCONN');
        descriptor.endpoint?.close();
        const endpoint = new Connection();
        return establish(descriptor, endpoint, endpoint.connect(host, port));
      },
      /** Gives the port, which the system picks for 0. Node cannot bind alone, so a stream socket listens at once. */
      async bind(handle: number, host: string, port: number) {
        const descriptor = find(handle);
        if (descriptor.endpoint !== undefined) throw systemError('EINVAL');
        if (descriptor.type === 'datagram') return datagrams(handle).bind(host, port);
        const endpoint = new Listener();
        return establish(descriptor, endpoint, endpoint.listen(host, port));
      },
      /** Gives `[handle, address, port]`. */
      accept(handle: number, signal: AbortSignal) {
        const { endpoint, timeout } = find(handle);
        if (!(endpoint instanceof Listener)) throw systemError('EINVAL');
        const adopt = (accepted: Connection) => [
          add({ type: 'stream', endpoint: accepted, timeout: 0 }),
          ...accepted.peerAddress(),
        ];
        return endpoint.accept(adopt, signal, timeout);
      },
      /** Gives up to `count` bytes as soon as there are any, and none at the end. */
      read: (handle: number, count: number, signal: AbortSignal) =>
        channel(handle).read(count, signal, find(handle).timeout),
      /** Up to `count` of the bytes that have arrived: none at the end, null if a read would wait. */
      readArrived: (handle: number, count: number) => connection(handle).take(count) ?? null,
      /** Queues all the bytes and gives their number. */
      send: (handle: number, bytes: Uint8Array) => channel(handle).send(bytes),
      /** As `send`, but it ends only when the queue is short, so a fast sender cannot fill the memory. */
      write: (handle: number, bytes: Uint8Array, signal: AbortSignal) => channel(handle).write(bytes, signal),
      sendTo: (handle: number, host: string, port: number, bytes: Uint8Array) =>
        datagrams(handle).sendTo(host, port, bytes),
      /** Gives `[bytes, address, port]`. */
      receiveFrom: (handle: number, count: number, signal: AbortSignal) =>
        datagrams(handle).receive(count, signal, find(handle).timeout),
      /** Tells the peer that nothing more will be sent. */
      shutdown: (handle: number) => connection(handle).shutdown(),
      close,

      localAddress: (handle: number) => find(handle).endpoint?.localAddress() ?? ['0.0.0.0', 0],
      peerAddress: (handle: number) => connection(handle).peerAddress(),
      setTimeout(handle: number, seconds: number) {
        find(handle).timeout = seconds;
        return null;
      },
      setKeepAlive(handle: number, enabled: boolean) {
        const { endpoint } = find(handle);
        if (endpoint instanceof Connection) endpoint.setKeepAlive(enabled);
        return null;
      },
      /** Gives the host's addresses, IPv4 first. `family` is 4, 6, or 0 for both. */
      async resolve(host: string, family: number) {
        const found = await nodeModule('dns').promises.lookup(host, { family, all: true });
        return found.sort((a, b) => a.family - b.family).map(({ address }) => address);
      },
    },
    async close() {
      for (const handle of descriptors.keys()) close(handle);
      await Promise.all(draining);
    },
  };
};
