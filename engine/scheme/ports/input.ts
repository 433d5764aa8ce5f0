// Getting bytes into input ports. A file is read on the spot. Standard input and sockets can keep a thread waiting, so
// the primitive hands over to `%refill-and-retry` (lib/ports.scm), which waits and then calls it afresh.

import type { Machine } from '../../machine/machine.ts';
import { type Arity, machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { Str } from '../../values/str.ts';
import { listOf, type Value } from '../../values/value.ts';
import { inputPortFor } from './current.ts';
import type { Content, InputPort } from './port.ts';

const CHUNK_BYTES = 65_536;

export interface InputSignature {
  readonly arity: Arity;
  /** Which argument is the port; when it is missing, the current input port is read. */
  readonly portAt: number;
  readonly content: Content;
}

/** `attempt` gives `undefined`, having consumed nothing, to be tried again with more bytes or with `port.ended` set. */
export function inputPrimitive(
  name: string,
  { arity, portAt, content }: InputSignature,
  attempt: (port: InputPort, args: Value[], machine: Machine) => Value | undefined,
): Primitive {
  const self: Primitive = machinePrimitive(name, arity, (machine, ...args) => {
    const port = inputPortFor(machine, args[portAt], content);
    let result = attempt(port, args, machine);
    while (result === undefined && port.device === 'file') {
      port.feed(machine.ask('files.read', port.handle, Math.max(CHUNK_BYTES, port.buffered)) as Uint8Array);
      result = attempt(port, args, machine);
    }
    if (result !== undefined) return result;
    const given = listOf(args.filter((argument) => argument !== undefined));
    return machine.tailCall(machine.builtin('scheme', '%refill-and-retry'), [port, refillRequest(port), self, given]);
  });
  return self;
}

/** The arguments of the `%request` that brings a port its next bytes. */
function refillRequest({ device, handle }: InputPort): Value {
  if (device === 'stdin') return listOf([new Str('stdin.read')]);
  return listOf([new Str('net.read'), typeof handle === 'string' ? new Str(handle) : handle, CHUNK_BYTES]);
}
