// Raw IPv4 sockets. An operation that waits is a request to the host, and one of the primitives below finishes it.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { encodeText } from '../../scheme/ports/utf8.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { allocate, atCallSite, giveBuffer, withContents } from '../memory/heap.ts';
import { CONSTANTS } from '../names.ts';
import { MethodTable } from '../runtime/method-table.ts';
import { ask, integerArgument, numberArgument, refuse, request, textArgument } from '../runtime/support.ts';
import { Handle, HemlockObject } from '../values/containers.ts';
import { HemlockBuffer } from '../values/pointers.ts';

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

export class Socket extends Handle {
  isClosed = false;

  constructor(
    private readonly handle: number,
    /** What it was bound or connected to, or the peer that it was accepted from. */
    public address: string | undefined = undefined,
    public port: number = 0,
  ) {
    super();
  }

  get typeName(): string {
    return 'unknown';
  }

  /** `action` completes "Cannot … closed socket". */
  handleTo(action: string): number {
    return this.isClosed ? refuse(`Cannot ${action} closed socket`) : this.handle;
  }

  override properties(): Record<string, Value> {
    const address = this.address === undefined ? null : new Str(this.address);
    return { address, port: this.port, fd: this.isClosed ? -1 : this.handle, closed: this.isClosed };
  }

  toText(): string {
    return this.isClosed ? '<socket (closed)>' : `<socket fd=${this.handle}>`;
  }
}

registerShape('hemlock-socket', Socket, { local: true });

const placed = primitive('%socket-placed!', 2, (context) => {
  const [socket, address, port] = context as [Socket, string, number];
  socket.address = address;
  socket.port = port;
  return null;
});
const accepted = primitive('%socket-accepted', 2, (_, answer) => {
  const [handle, address, port] = answer as [number, Str, number];
  return new Socket(handle, address.text, port);
});
const sent = primitive('%socket-sent', 2, (_, count) => count);
const received = machinePrimitive('%socket-received', 2, (machine, _, bytes) =>
  giveBuffer(machine, bytes as Uint8Array),
);
const receivedFrom = machinePrimitive('%socket-received-from', 2, (machine, _, answer) => {
  const [bytes, address, port] = answer as [Uint8Array, Str, number];
  return atCallSite(machine, (site) =>
    HemlockObject.of({
      data: new HemlockBuffer(allocate(machine, 'buffer', bytes, site), bytes.length),
      address,
      port,
    }),
  );
});
const resolved = primitive('%host-resolved', 2, (_, addresses) => (addresses as Value[])[0]);

export const socketPrimitives: Primitive[] = [placed, accepted, sent, received, receivedFrom, resolved];

function ipAddress(what: string, value: Value): string {
  const address = textArgument(what, value);
  return IPV4.test(address) ? address : refuse(`Invalid IP address: ${address}`);
}

/** A port is 16 bits wide, as in C. */
const portNumber = (what: string, value: Value): number => integerArgument(what, value) & 0xffff;

function place(machine: Machine, socket: Socket, action: 'bind' | 'connect', address: string, port: number) {
  return request(machine, {
    operation: `net.${action}`,
    args: [socket.handleTo(action), address, port],
    failure: `Failed to ${action === 'bind' ? 'bind socket' : 'connect'} to ${address}:${port}`,
    finish: placed,
    context: [socket, address, port],
  });
}

function withData(machine: Machine, what: string, data: Value, use: (bytes: Uint8Array) => Value | undefined) {
  if (data instanceof Str) return use(encodeText(data.text));
  return data instanceof HemlockBuffer
    ? withContents(machine, data, use)
    : refuse(`${what} must be a string or buffer`);
}

function setOption(machine: Machine, socket: Socket, level: Value, option: Value, setting: Value): Value {
  const handle = socket.handleTo('setsockopt on');
  const isKeepAlive =
    integerArgument('setsockopt() level', level) === CONSTANTS.SOL_SOCKET &&
    integerArgument('setsockopt() option', option) === CONSTANTS.SO_KEEPALIVE;
  const isOn = integerArgument('setsockopt() value', setting) !== 0;
  // Listeners always reuse addresses, and Node offers no other option.
  if (isKeepAlive) ask(machine, 'Failed to set socket option', 'net.setKeepAlive', handle, isOn);
  return null;
}

export const socketMethods = new MethodTable<Socket>('Socket')
  .usingMachine('bind', 2, 'address, port', (machine, socket, address, port) =>
    place(machine, socket, 'bind', ipAddress('bind() address', address), portNumber('bind() port', port)),
  )
  .usingMachine('connect', 2, 'address, port', (machine, socket, host, port) =>
    place(machine, socket, 'connect', textArgument('connect() address', host), portNumber('connect() port', port)),
  )
  // A bound socket already listens.
  .reading('listen', 1, 'backlog', (socket, backlog) => {
    socket.handleTo('listen on');
    integerArgument('listen() backlog', backlog);
    return null;
  })
  .usingMachine('accept', 0, '', (machine, socket) => {
    const args = [socket.handleTo('accept on')];
    return request(machine, {
      operation: 'net.accept',
      args,
      failure: 'Failed to accept connection',
      finish: accepted,
    });
  })
  .usingMachine('send', 1, 'data', (machine, socket, data) => {
    const handle = socket.handleTo('send on');
    return withData(machine, 'send() data', data, (bytes) =>
      request(machine, { operation: 'net.write', args: [handle, bytes], failure: 'Failed to send data', finish: sent }),
    );
  })
  .usingMachine('recv', 1, 'size', (machine, socket, size) => {
    const args = [socket.handleTo('recv on'), integerArgument('recv() size', size)];
    return request(machine, { operation: 'net.read', args, failure: 'Failed to receive data', finish: received });
  })
  .usingMachine('sendto', 3, 'address, port, data', (machine, socket, address, port, data) => {
    const target = [
      socket.handleTo('sendto on'),
      ipAddress('sendto() address', address),
      portNumber('sendto() port', port),
    ];
    return withData(
      machine,
      'sendto() data',
      data,
      (bytes) => ask(machine, 'Failed to sendto', 'net.sendTo', ...target, bytes) as number,
    );
  })
  .usingMachine('recvfrom', 1, 'size', (machine, socket, size) => {
    const args = [socket.handleTo('recvfrom on'), integerArgument('recvfrom() size', size)];
    return request(machine, {
      operation: 'net.receiveFrom',
      args,
      failure: 'Failed to recvfrom',
      finish: receivedFrom,
    });
  })
  .usingMachine('setsockopt', 3, 'level, option, value', setOption)
  .usingMachine('set_timeout', 1, 'seconds', (machine, socket, seconds) => {
    const handle = socket.handleTo('set timeout on');
    return ask(
      machine,
      'Failed to set timeout',
      'net.setTimeout',
      handle,
      numberArgument('set_timeout() timeout', seconds),
    ) as null;
  })
  .usingMachine('close', 0, '', (machine, socket) => {
    if (!socket.isClosed) ask(machine, 'Failed to close socket', 'net.close', socket.handleTo('close'));
    socket.isClosed = true;
    return null;
  });

function createSocket(machine: Machine, ...args: Value[]): Value {
  const [domain, type] = args.map((argument) => integerArgument('socket_create() argument', argument));
  const failure = 'Failed to create socket';
  if (domain !== CONSTANTS.AF_INET && domain !== CONSTANTS.AF_INET6)
    refuse(`${failure}: Address family not supported by protocol`);
  if (type !== CONSTANTS.SOCK_STREAM && type !== CONSTANTS.SOCK_DGRAM) refuse(`${failure}: Invalid argument`);
  return new Socket(
    ask(machine, failure, 'net.create', type === CONSTANTS.SOCK_STREAM ? 'stream' : 'datagram') as number,
  );
}

export const socketBuiltins: Primitive[] = [
  machinePrimitive('socket_create', 3, createSocket),
  machinePrimitive('dns_resolve', 1, (machine, name) => {
    const host = textArgument('dns_resolve() hostname', name);
    const failure = `Failed to resolve hostname '${host}'`;
    if (host === '') refuse(failure);
    return request(machine, {
      operation: 'net.resolve',
      args: [host, 4],
      failure,
      omitsReason: true,
      finish: resolved,
    });
  }),
];
