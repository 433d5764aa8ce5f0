// One open file. Node cannot seek, so the position of a regular file is kept here; pipes and devices have none.

import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { LIMITS } from '../../source/limits.ts';
import { systemError } from '../system-errors.ts';

const PIECE = 1 << 16;

export class OpenFile {
  readonly descriptor: number;
  private readonly appends: boolean;
  private position: number | null;

  constructor(path: string, mode: string) {
    this.descriptor = openSync(path, mode.replace(/[bt]/g, ''));
    this.appends = mode.startsWith('a');
    const stats = fstatSync(this.descriptor);
    if (stats.isDirectory()) {
      this.close();
      throw systemError('EISDIR');
    }
    this.position = stats.isFile() ? 0 : null;
    if (this.appends && stats.isFile() && !mode.includes('+')) this.position = stats.size;
  }

  /** Up to `count` bytes; none at the end. */
  read(count: number): Uint8Array {
    const wanted = count > PIECE ? Math.min(count, Math.max(this.remaining(), PIECE), LIMITS.sequenceLength) : count;
    const bytes = new Uint8Array(Math.max(wanted, 0));
    const length = readSync(this.descriptor, bytes, 0, bytes.length, this.position);
    if (this.position !== null) this.position += length;
    return length === bytes.length ? bytes : bytes.slice(0, length);
  }

  readToEnd(limit: number): Uint8Array {
    if (this.remaining() > limit) throw systemError('EFBIG');
    const pieces: Uint8Array[] = [];
    let total = 0;
    for (let piece = this.read(limit); piece.length > 0; piece = this.read(limit)) {
      total += piece.length;
      if (total > limit) throw systemError('EFBIG');
      pieces.push(piece);
    }
    return pieces.length === 1 ? pieces[0] : new Uint8Array(Buffer.concat(pieces));
  }

  write(bytes: Uint8Array): number {
    for (let written = 0; written < bytes.length; ) {
      const position = this.appends || this.position === null ? null : this.position + written;
      written += writeSync(this.descriptor, bytes, written, bytes.length - written, position);
    }
    if (this.position !== null) this.position = this.appends ? this.size() : this.position + bytes.length;
    return bytes.length;
  }

  seek(offset: number, whence: number): number {
    if (this.position === null) throw systemError('ESPIPE');
    const position = offset + [0, this.position, this.size()][whence];
    if (!Number.isSafeInteger(position) || position < 0) throw systemError('EINVAL');
    this.position = position;
    return position;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private size(): number {
    return fstatSync(this.descriptor).size;
  }

  private remaining(): number {
    return this.position === null ? 0 : this.size() - this.position;
  }
}
