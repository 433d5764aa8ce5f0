// The process's own stdout and stderr. Writes are synchronous, so a program that never yields still shows its output
// and cannot outrun a slow reader. Stdout is buffered: by line on a terminal, by block elsewhere.

import { fstatSync, statSync, writeSync } from 'node:fs';
import type { Stream } from './host.ts';
import { nodeModule } from './node-modules.ts';
import { attempt } from './room/attempt.ts';
import { errorCode, systemError } from './system-errors.ts';

const BLOCK = 1 << 15;
const DESCRIPTORS = { stdout: 1, stderr: 2 } as const;

/** Output can go nowhere any more. It is no `HostError`, as the program must not catch it and carry on. */
export class OutputClosed extends Error {
  /** `EPIPE` when the reader has left, `ENOSPC` on a full disk, `EIO` after a hang-up. */
  constructor(readonly code: string = 'EPIPE') {
    super(`cannot write output: ${systemError(code).message}`);
  }
}

export class StandardOutput {
  private buffered = '';
  private onTerminal: boolean | undefined = undefined;

  write(stream: Stream, text: string): void {
    if (stream === 'stderr') {
      this.flush();
      writeFully(DESCRIPTORS.stderr, text);
      return;
    }
    this.buffered += text;
    this.onTerminal ??= isTerminal(DESCRIPTORS.stdout);
    if (this.buffered.length >= BLOCK || (this.onTerminal && text.includes('\n'))) this.flush();
  }

  flush(): void {
    if (this.buffered === '') return;
    const text = this.buffered;
    this.buffered = '';
    writeFully(DESCRIPTORS.stdout, text);
  }
}

export function isTerminal(descriptor: number): boolean {
  // Node's own answer takes long to load, so pipes, files and the null device are told apart without it.
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  return stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev && nodeModule('tty').isatty(descriptor);
}

function writeFully(descriptor: number, text: string): void {
  const bytes = attempt.unseen(descriptor, Buffer.from(text));
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw new OutputClosed(errorCode(error));
      // A full non-blocking pipe: give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
