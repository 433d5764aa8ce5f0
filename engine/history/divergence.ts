/** Thrown through the machine, which lets whatever `endsRun` pass. */
export class Divergence extends Error {
  readonly endsRun = true;

  constructor(tick: number, detail: string) {
    super(`the replay departs from the recording at tick ${tick}: ${detail}`);
  }
}
