// Getting what is written out of output ports. Standard streams and sockets pass it on at once. A file's bytes wait in
// the port, and the machine's store lists the ports that hold some, so that the end of the program can flush them.

import { HostError, type Stream } from '../../host/host.ts';
import type { Machine } from '../../machine/machine.ts';
import { LIMITS } from '../../source/limits.ts';
import { fail } from '../../values/errors.ts';
import { Sym } from '../../values/value.ts';
import type { OutputPort } from './port.ts';

const FILE_BUFFER_BYTES = 32_768;
const UNFLUSHED = Sym.of('%unflushed-ports');

function print({ host, thread }: Machine, stream: Stream, text: string): void {
  host.write(stream, text);
  thread.realm?.printed?.(thread, text);
}

export function writeText(machine: Machine, port: OutputPort, text: string): void {
  if (port.device === 'stdout' || port.device === 'stderr') print(machine, port.device, text);
  else if (port.device !== 'memory' || port.content !== 'text') {
    const { buffered } = port;
    port.appendText(text);
    passOn(machine, port, port.buffered - buffered);
  } else if (port.text.length + text.length <= LIMITS.sequenceLength) port.text += text;
  else fail('limit', 'too much data in one port', port);
}

export function writeBytes(machine: Machine, port: OutputPort, bytes: Uint8Array): void {
  port.append(bytes);
  passOn(machine, port, bytes.length);
}

export function writeByte(machine: Machine, port: OutputPort, byte: number): void {
  port.appendByte(byte);
  passOn(machine, port, 1);
}

function passOn(machine: Machine, port: OutputPort, added: number): void {
  if (port.device !== 'file' || port.buffered >= FILE_BUFFER_BYTES) flush(machine, port);
  else if (added > 0 && port.buffered === added) unflushedPorts(machine).add(port);
}

export function flush(machine: Machine, port: OutputPort): void {
  if (port.device === 'memory' || port.buffered === 0) return;
  if (port.device === 'file') {
    unflushedPorts(machine).delete(port);
    machine.ask('files.write', port.handle, port.takeBytes());
  } else if (port.device === 'socket') machine.ask('net.send', port.handle, port.takeBytes());
  else print(machine, port.device, port.takeWholeCharacters());
}

/** For the end of a program, when nothing is left to catch a failure. */
export function flushFiles(machine: Machine): void {
  if (!machine.state.store.has(UNFLUSHED)) return;
  for (const port of unflushedPorts(machine)) {
    try {
      flush(machine, port);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      machine.host.write('stderr', `error: could not finish writing ${port.name}: ${error.message}\n`);
    }
  }
}

function unflushedPorts({ state: { store } }: Machine): Set<OutputPort> {
  if (!store.has(UNFLUSHED)) store.set(UNFLUSHED, new Set());
  return store.get(UNFLUSHED) as Set<OutputPort>;
}
