// Standard input, a piece at a time. What arrives for a read that was cancelled is kept for the next one.

import type { Service } from '../host.ts';
import { attempt } from '../room/attempt.ts';
import { WaitingLine } from '../waiting-line.ts';

const END = new Uint8Array(0);

export function stdinService(input?: () => Promise<Uint8Array>): Service {
  const line = new WaitingLine();
  let pieces: AsyncIterator<Buffer> | undefined;
  let arrived: Uint8Array | undefined;
  let fetching = false;

  async function readProcessInput(): Promise<Uint8Array> {
    pieces ??= process.stdin[Symbol.asyncIterator]();
    const piece = await pieces.next();
    return piece.done ? END : new Uint8Array(piece.value);
  }

  async function fetch(): Promise<void> {
    fetching = true;
    // Input that cannot be read, such as a terminal that hung up, has ended.
    arrived = await (input ?? readProcessInput)().catch(() => END);
    if (input === undefined) attempt.noteInput(arrived, readProcessInput);
    fetching = false;
    line.advance();
  }

  function take(): Uint8Array | undefined {
    const piece = arrived;
    arrived = undefined;
    if (piece === undefined && !fetching) void fetch();
    return piece;
  }

  return {
    operations: {
      /** Started. Gives some bytes, or none at the end. */
      read: (signal: AbortSignal) => line.join(take, signal),
    },
    close() {
      if (pieces !== undefined) process.stdin.destroy();
    },
  };
}
