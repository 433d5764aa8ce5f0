// What the command itself prints. Writes are synchronous, so the process can exit straight after them.

import type { Stream } from '../../engine/host/host.ts';
import { isTerminal, StandardOutput } from '../../engine/host/standard-output.ts';

const output = new StandardOutput();

/** Throws `OutputClosed`. */
export function print(stream: Stream, text: string): void {
  output.write(stream, text);
  output.flush();
}

export const coloursOutput = (): boolean => colours(1);
export const coloursDiagnostics = (): boolean => colours(2);

function colours(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(descriptor);
}
