// Node's event-driven sockets, turned into ones that are read on demand: a connection, a listener and a UDP socket.

import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import { nodeModule } from '../node-modules.ts';
import { systemError } from '../system-errors.ts';
import { WaitingLine } from '../waiting-line.ts';

type Address = [host: string, port: number];
type Datagram = [bytes: Uint8Array, ...sender: Address];

/** Bytes held for a connection, each way, before the faster side has to wait. */
const BUFFER_LIMIT = 4 << 20;
/** A closed connection gives up on its queued data when the peer takes none for this many milliseconds. */
const LINGER = 10_000;
const BACKLOG = 1024;
const QUEUED_DATAGRAMS = 4096;

/** A dual-stack socket writes an IPv4 peer as `::ffff:1.2.3.4`. */
const plainAddress = (address = ''): string => address.replace(/^::ffff:(?=\d+\.)/, '');

export class Connection {
  private readonly readers = new WaitingLine();
  private readonly writers = new WaitingLine();
  private readonly arrived: Buffer[] = [];
  private arrivedBytes = 0;
  private ended = false;
  private failure: Error | undefined = undefined;
  /** Kept, as Node forgets it when the peer resets. */
  private peer: Address;

  constructor(private readonly socket: Socket = new (nodeModule('net').Socket)({ allowHalfOpen: true })) {
    this.peer = this.currentPeer();
    socket.setNoDelay(true);
    socket.on('data', (piece: Buffer) => this.receive(piece));
    socket.on('drain', () => this.writers.advance());
    socket.on('end', () => this.end());
    socket.on('close', () => this.end());
    socket.on('error', (error) => {
      this.failure ??= error;
    });
  }

  async connect(host: string, port: number): Promise<void> {
    await once(this.socket.connect({ host, port }), 'connect');
    this.peer = this.currentPeer();
  }

  read(count: number, signal: AbortSignal, timeout: number): Uint8Array | Promise<Uint8Array> {
    return this.readers.join(() => this.take(count), signal, timeout);
  }

  /** What arrived before a reset is still delivered. */
  take(count: number): Uint8Array | undefined {
    if (this.arrivedBytes === 0 && count > 0) {
      if (this.failure !== undefined) throw this.failure;
      if (!this.ended) return undefined;
    }
    const bytes = new Uint8Array(Math.max(0, Math.min(count, this.arrivedBytes)));
    for (let filled = 0; filled < bytes.length; ) {
      const copied = this.arrived[0].copy(bytes, filled);
      filled += copied;
      if (copied === this.arrived[0].length) this.arrived.shift();
      else this.arrived[0] = this.arrived[0].subarray(copied);
    }
    this.arrivedBytes -= bytes.length;
    if (this.arrivedBytes < BUFFER_LIMIT) this.socket.resume();
    return bytes;
  }

  send(bytes: Uint8Array): number {
    if (!this.socket.writable) throw this.failure ?? systemError('EPIPE');
    // A copy, since the program may change its bytevector while the bytes wait.
    this.socket.write(Buffer.from(bytes));
    return bytes.length;
  }

  write(bytes: Uint8Array, signal: AbortSignal): number | Promise<number> {
    const count = this.send(bytes);
    return this.writers.join(() => {
      if (this.failure !== undefined) throw this.failure;
      return this.socket.writableLength < BUFFER_LIMIT ? count : undefined;
    }, signal);
  }

  shutdown(): null {
    this.socket.end();
    return null;
  }

  setKeepAlive(enabled: boolean): void {
    this.socket.setKeepAlive(enabled);
  }

  localAddress(): Address {
    return [plainAddress(this.socket.localAddress), this.socket.localPort ?? 0];
  }

  peerAddress(): Address {
    return this.peer;
  }

  /** A promise stands for queued data that has yet to leave. */
  close(): Promise<void> | undefined {
    const { socket } = this;
    this.failure = systemError('EBADF');
    this.arrivedBytes = this.arrived.length = 0;
    this.end();
    if (socket.destroyed) return undefined;
    if (socket.connecting) {
      socket.destroy(this.failure);
      return undefined;
    }
    // Input is read and dropped meanwhile: closing with some unread would reset the connection and lose the output.
    socket.removeAllListeners('data').resume();
    socket.setTimeout(LINGER, () => socket.destroy());
    socket.destroySoon();
    return new Promise((resolve) => socket.once('close', () => resolve()));
  }

  private currentPeer(): Address {
    return [plainAddress(this.socket.remoteAddress), this.socket.remotePort ?? 0];
  }

  private receive(piece: Buffer): void {
    this.arrived.push(piece);
    this.arrivedBytes += piece.length;
    if (this.arrivedBytes >= BUFFER_LIMIT) this.socket.pause();
    this.readers.advance();
  }

  private end(): void {
    this.ended = true;
    this.readers.advance();
    this.writers.advance();
  }
}

export class Listener {
  private readonly acceptors = new WaitingLine();
  private readonly pending: Connection[] = [];
  private closed = false;
  private readonly server = nodeModule('net').createServer({ allowHalfOpen: true }, (socket) => {
    this.pending.push(new Connection(socket));
    this.acceptors.advance();
  });

  async listen(host: string, port: number): Promise<void> {
    // A connection that fails while it is being accepted is no reason to stop listening.
    this.server.on('error', () => undefined);
    await once(this.server.listen({ host, port, backlog: BACKLOG }), 'listening');
  }

  accept<Result>(adopt: (connection: Connection) => Result, signal: AbortSignal, timeout: number) {
    const attempt = () => {
      if (this.closed) throw systemError('EBADF');
      const connection = this.pending.shift();
      return connection && adopt(connection);
    };
    return this.acceptors.join(attempt, signal, timeout);
  }

  localAddress(): Address {
    const bound = this.server.address() as AddressInfo | null;
    return [plainAddress(bound?.address), bound?.port ?? 0];
  }

  close(): undefined {
    this.closed = true;
    this.server.close();
    for (const connection of this.pending.splice(0)) void connection.close();
    this.acceptors.advance();
  }
}

export class Datagrams {
  private readonly socket = nodeModule('dgram').createSocket('udp4');
  private readonly readers = new WaitingLine();
  private readonly arrived: Datagram[] = [];
  private readonly sending = new Set<Promise<void>>();
  private peer: Address | undefined = undefined;
  private local: Address = ['0.0.0.0', 0];
  private closed = false;

  constructor() {
    // UDP promises no delivery, so a datagram that cannot be sent or held is dropped.
    this.socket.on('error', () => undefined);
    this.socket.on('message', (bytes, sender) => {
      if (this.arrived.length < QUEUED_DATAGRAMS) this.arrived.push([bytes, sender.address, sender.port]);
      this.readers.advance();
    });
    this.socket.on('listening', () => {
      const { address, port } = this.socket.address();
      this.local = [address, port];
    });
  }

  async bind(host: string, port: number): Promise<number> {
    await once(this.socket.bind(port, host), 'listening');
    return this.local[1];
  }

  connect(host: string, port: number): number {
    this.peer = [host, port];
    return this.local[1];
  }

  sendTo(host: string, port: number, bytes: Uint8Array): number {
    let finish: () => void;
    const sent = new Promise<void>((resolve) => {
      finish = resolve;
    });
    this.socket.send(Buffer.from(bytes), port, host, () => {
      this.sending.delete(sent);
      finish();
    });
    this.sending.add(sent);
    return bytes.length;
  }

  send(bytes: Uint8Array): number {
    if (this.peer === undefined) throw systemError('ENOTCONN');
    return this.sendTo(...this.peer, bytes);
  }

  write(bytes: Uint8Array): number {
    return this.send(bytes);
  }

  receive(count: number, signal: AbortSignal, timeout: number): Datagram | Promise<Datagram> {
    const attempt = (): Datagram | undefined => {
      if (this.closed) throw systemError('EBADF');
      const next = this.arrived.shift();
      return next && [new Uint8Array(next[0].subarray(0, Math.max(count, 0))), next[1], next[2]];
    };
    return this.readers.join(attempt, signal, timeout);
  }

  async read(count: number, signal: AbortSignal, timeout: number): Promise<Uint8Array> {
    return (await this.receive(count, signal, timeout))[0];
  }

  localAddress(): Address {
    return this.local;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.readers.advance();
    if (this.sending.size > 0) await Promise.all(this.sending);
    this.socket.close();
  }
}
