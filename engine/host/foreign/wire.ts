// Messages between the debugger and the process that calls C for it: a length, then that many bytes of V8's
// serialization. Both sides block, as a C call does.

import { readSync, writeSync } from 'node:fs';
import type { Plain } from '../host.ts';
import { nodeModule } from '../node-modules.ts';

export type Request = [operation: string, args: Plain[]];

/** The helper's end of the connection. */
export const HELPER_DESCRIPTOR = 3;

export function encode(message: unknown): Buffer {
  const body = nodeModule('v8').serialize(message);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([length, body]);
}

/** False if the other side has gone. */
export function send(descriptor: number, bytes: Buffer): boolean {
  return transfer(bytes, (done) => writeSync(descriptor, bytes, done));
}

/** Undefined if the other side has gone. */
export function receive(descriptor: number): unknown {
  const fill = (bytes: Buffer): boolean =>
    transfer(bytes, (done) => readSync(descriptor, bytes, done, bytes.length - done, null));
  const length = Buffer.alloc(4);
  if (!fill(length)) return undefined;
  const body = Buffer.alloc(length.readUInt32BE());
  return fill(body) ? nodeModule('v8').deserialize(body) : undefined;
}

function transfer(bytes: Buffer, move: (done: number) => number): boolean {
  for (let done = 0; done < bytes.length; ) {
    try {
      const count = move(done);
      if (count === 0) return false;
      done += count;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EINTR') return false;
    }
  }
  return true;
}
