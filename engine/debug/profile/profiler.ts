// Counts calls, and samples the stack whenever a pulse has come. The pulse is looked at wherever the running function
// changes, so a sample goes to the function that the time was spent in, however few ticks that has.

import { type Code, Op } from '../../compiler/code.ts';
import { clock } from '../../host/clock.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Sieve } from '../../machine/probes/sieve.ts';
import type { Goal } from '../motion/goal.ts';
import type { Profile } from '../protocol/index.ts';
import { isEntryOf } from '../stops/sites.ts';
import { Flame } from './flame.ts';
import { Pulse } from './pulse.ts';

const FIRST_INTERVAL = 1;
/** The interval doubles after so many, which bounds the tree of a long run. */
const SAMPLES_PER_INTERVAL = 5000;
/** These do not wait for the pulse, so that a very short run has some too. */
const FIRST_SAMPLES = 200;
/** A sample unwinds the stack. After a deep one, the program runs for so many times its cost, up to so many milliseconds. */
const PACE = 4;
const LONGEST_PAUSE = 50;

export class Profiler implements Goal, Probe {
  readonly probes = [this];
  private readonly flame = new Flame();
  private readonly pulse = new Pulse();
  private since = 0;
  /** What has run since the last sample, in turns that are over. */
  private carried = 0;
  private due: { readonly isCallers: boolean; readonly at: number } | undefined = undefined;

  private constructor(private readonly machine: Machine) {}

  /** `work` runs the machine with the profiler as its goal, or stands in for that. */
  static async of(machine: Machine, work: (profiler: Profiler) => Promise<unknown>): Promise<Profile> {
    const profiler = new Profiler(machine);
    try {
      await profiler.pulse.start(FIRST_INTERVAL);
      await work(profiler);
    } finally {
      profiler.pulse.interval = 0;
    }
    return profiler.flame.profile();
  }

  tapsIn(code: Code): Tap[] {
    if (code.isLibrary) return [];
    const { pulse } = this;
    const account = this.flame.accountOf(code);
    const isCall = code.name === undefined ? code.kind === 'function' : isEntryOf(code, code.name);
    const leaves = (): boolean => pulse.isRaised && this.noteSample(false);
    const counts = (): undefined => void account.rounds++;
    const enters = (): boolean => {
      if (isCall) account.calls++;
      else account.rounds++;
      return pulse.isRaised && this.noteSample(true);
    };
    const leaving: Sieve = ({ references, skip }) => `if (${pulse.testOfCalm(references)}) ${skip}`;
    const counting: Sieve = ({ references, skip }) => `${references.to(account)}.rounds++; ${skip}`;
    const entering: Sieve = ({ references, skip }) =>
      `if (${pulse.testOfCalm(references)}) { ${references.to(account)}.${isCall ? 'calls' : 'rounds'}++; ${skip} }`;
    return code.instructions.flatMap(({ op, tail }, pc): Tap[] => {
      if (pc === 0) return [{ pc, after: true, operands: [], see: enters, sieve: entering }];
      if (op === Op.Tick) return [{ pc, after: true, operands: [], see: counts, sieve: counting }];
      return op === Op.Return || op === Op.Repeat || (op === Op.Call && tail)
        ? [{ pc, operands: [], see: leaves, sieve: leaving }]
        : [];
    });
  }

  /** The time between turns is the debugger's, or spent waiting. */
  turnBegins(): void {
    this.pulse.isRaised = this.flame.samples < FIRST_SAMPLES;
    this.since = clock();
  }

  turnEnds(): void {
    this.carried += Math.max(0, (this.due?.at ?? clock()) - this.since);
  }

  atInstruction(): undefined {
    const { due, flame, pulse } = this;
    if (due === undefined) return;
    this.due = undefined;
    flame.add(this.machine.thread, due.isCallers, this.carried + Math.max(0, due.at - this.since));
    this.carried = 0;
    const cost = clock() - due.at;
    const usual = FIRST_INTERVAL * 2 ** Math.floor(flame.samples / SAMPLES_PER_INTERVAL);
    pulse.interval = flame.samples < FIRST_SAMPLES ? usual : Math.max(usual, Math.min(cost * PACE, LONGEST_PAUSE));
    this.turnBegins();
  }

  private noteSample(isCallers: boolean): true {
    this.due ??= { isCallers, at: clock() };
    return true;
  }
}
