// What the networking library needs from TypeScript: ports over descriptors, and the state of a TcpSocket.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { InputPort, OutputPort } from '../../scheme/ports/port.ts';
import { decodeText, wholeCharactersEnd } from '../../scheme/ports/utf8.ts';
import { ErrorObject, expectSmallInteger, expectString, Raised } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, type Value, VOID } from '../../values/value.ts';
import { httpPrimitives } from './http.ts';

/** The data of a TcpSocket, TcpServer or HttpClient: what it is shown as, and whether it has been closed. */
class Endpoint implements Describable {
  isOpen = true;
  /** Received bytes that start a character whose end has not arrived. */
  unfinished: Uint8Array = new Uint8Array(0);

  constructor(readonly label: string) {}

  describe(): string {
    return this.isOpen ? this.label : `${this.label} (closed)`;
  }
}

registerShape('endpoint', Endpoint);

function takeUnfinished(endpoint: Endpoint, count: number): Uint8Array {
  const taken = endpoint.unfinished.slice(0, count);
  endpoint.unfinished = endpoint.unfinished.slice(count);
  return taken;
}

/** The whole characters received so far. At the end of the stream `received` is false, and so is no text. */
function decodeReceived(endpoint: Endpoint, received: Uint8Array | false): Value {
  const bytes = Buffer.concat([endpoint.unfinished, received || new Uint8Array(0)]);
  const end = received ? wholeCharactersEnd(bytes, 0, bytes.length) : bytes.length;
  endpoint.unfinished = new Uint8Array(bytes.subarray(end));
  return (received !== false || end > 0) && new Str(decodeText(bytes, 0, end));
}

function inputPortOver(descriptor: number): InputPort {
  return descriptor === 0 ? new InputPort('stdin', 'both') : new InputPort('socket', 'both', descriptor);
}

function outputPortOver(descriptor: number): OutputPort {
  if (descriptor === 1 || descriptor === 2) return new OutputPort(descriptor === 1 ? 'stdout' : 'stderr', 'both');
  return new OutputPort('socket', 'both', descriptor);
}

export const netPrimitives: Primitive[] = [
  primitive('open-input-file-descriptor', [1, 2], (descriptor) => inputPortOver(expectSmallInteger(descriptor))),
  primitive('open-output-file-descriptor', [1, 2], (descriptor) => outputPortOver(expectSmallInteger(descriptor))),
  primitive('%make-endpoint', 1, (label) => new Endpoint(expectString(label).text)),
  primitive('%endpoint-open?', 1, (endpoint) => (endpoint as Endpoint).isOpen),
  primitive('%endpoint-close!', 1, (endpoint) => {
    (endpoint as Endpoint).isOpen = false;
    return VOID;
  }),
  primitive('%endpoint-decode!', 2, (endpoint, bytes) =>
    decodeReceived(endpoint as Endpoint, bytes as Uint8Array | false),
  ),
  primitive('%endpoint-take-unfinished!', 2, (endpoint, count) =>
    takeUnfinished(endpoint as Endpoint, expectSmallInteger(count)),
  ),
  ...httpPrimitives,
  primitive('%raise-network-error', 1, (message) => {
    throw new Raised(new ErrorObject(message, [], 'file'));
  }),
];
