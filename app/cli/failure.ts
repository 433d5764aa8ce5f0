// Turns whatever ended a command early into a message and an exit status.

import { OutputClosed } from '../../engine/host/standard-output.ts';
import { formatDiagnostic, printable } from '../../engine/source/diagnostic.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { coloursDiagnostics, print } from './output.ts';
import { STATUS } from './status.ts';

/** Wrong usage, or a file that cannot be read. */
export class UsageError extends Error {}

/** A reader that has left and a terminal that has hung up want no message. */
const QUIET_STATUS: Readonly<Record<string, number>> = {
  EPIPE: STATUS.SIGPIPE,
  ECONNRESET: STATUS.SIGPIPE,
  EIO: STATUS.SIGHUP,
};

export function reportFailure(error: unknown): number {
  if (error instanceof OutputClosed && error.code in QUIET_STATUS) return QUIET_STATUS[error.code];
  try {
    print('stderr', describe(error));
  } catch {
    // Standard error is gone too; the status still tells.
  }
  return error instanceof UsageError ? STATUS.usage : STATUS.failure;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For work whose only failure is a file that cannot be used. */
export function refuse(error: unknown): never {
  throw new UsageError(messageOf(error));
}

function describe(error: unknown): string {
  if (error instanceof SourceError) return formatDiagnostic(error.message, error.span, coloursDiagnostics());
  return `evaltui: ${printable(messageOf(error))}\n`;
}
