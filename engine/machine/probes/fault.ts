// A probe is no part of the run. If the program could catch what one throws, the run would go another way unnoticed.

import { OutputClosed } from '../../host/standard-output.ts';

/** Thrown through the machine, which lets whatever `endsRun` pass. */
export class ProbeFault extends Error {
  readonly endsRun = true;

  constructor(cause: unknown) {
    const detail = cause instanceof Error ? cause.message : 'a built-in was misused';
    super(`evaltui failed while watching the run, and gave up; the program is not at fault (${detail})`, { cause });
  }
}

/** Throws on what a probe has thrown, in a form that the program cannot catch. */
export function blameProbe(thrown: unknown): never {
  const passes = thrown instanceof OutputClosed || (thrown instanceof Error && 'endsRun' in thrown);
  if (!passes && process.env.EVALTUI_DEBUG) console.error(thrown);
  throw passes ? thrown : new ProbeFault(thrown);
}
