// Ways to come back to one point of a run in another replay, where every object, the code included, is a new one.

import type { Code } from '../../compiler/code.ts';
import { type Moment, startOfTick } from '../../history/moment.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import type { Goal } from '../motion/goal.ts';

/** Just before an instruction, or just after it. */
export interface Site {
  /** As one replay compiled it. */
  readonly code: Code;
  readonly pc: number;
  readonly after: boolean;
}

/** One pass of a site. Unlike a moment it can lie in library code, whose loops count no ticks. */
export interface Sighting extends Site {
  readonly tick: number;
  /** Which of that tick's passes, from 1. */
  readonly nth: number;
}

export function isSameCode(a: Code, b: Code): boolean {
  const { span } = a;
  if (span.start !== b.span.start || span.end !== b.span.end) return false;
  return a === b || signatureOf(a) === signatureOf(b);
}

/** A macro makes many procedures from one piece of source. A tap that suits one must not read what another lacks. */
function signatureOf({ span, name, instructions, slotCount, required, captures }: Code): string {
  return [
    span.start,
    span.end,
    instructions.length,
    slotCount,
    required,
    captures.length,
    name,
    span.source.name,
  ].join();
}

/** Counts the passes of a site within each tick. It is right only for ticks that it has seen from their start. */
export class Passes {
  count = 0;
  private tick = -1;
  private replay = -1;

  constructor(private readonly execution: Execution) {}

  /** Gives the present tick. */
  pass(): number {
    const { machine, replays } = this.execution;
    const { tick } = machine;
    this.count = tick === this.tick && replays === this.replay ? this.count + 1 : 1;
    this.tick = tick;
    this.replay = replays;
    return tick;
  }
}

/** Makes taps that know which sighting they are at. Codes that `isSameCode` cannot tell apart share their counts. */
export class Sighter {
  private readonly passes = new Map<string, Passes>();

  constructor(private readonly execution: Execution) {}

  passesOf({ code, pc, after }: Site): Passes {
    const key = [pc, after, signatureOf(code)].join();
    const passes = this.passes.get(key) ?? new Passes(this.execution);
    this.passes.set(key, passes);
    return passes;
  }

  tap(site: Site, operands: readonly number[], see: (at: Sighting, depth: number, ...values: Value[]) => void): Tap {
    const passes = this.passesOf(site);
    const { code, pc, after } = site;
    return {
      pc,
      after,
      operands,
      see(depth, ...values): undefined {
        const tick = passes.pass();
        see({ code, pc, after, tick, nth: passes.count }, depth, ...values);
      },
    };
  }
}

/** The probe that calls `see` at one sighting. */
export function probeAt(
  execution: Execution,
  sighting: Sighting,
  operands: readonly number[],
  see: (depth: number, values: Value[], code: Code) => void,
): Probe {
  const { pc, after, tick, nth } = sighting;
  const passes = new Passes(execution);
  const tapIn = (code: Code): Tap => ({
    pc,
    after,
    operands,
    see(depth, ...values): undefined {
      if (execution.machine.tick === tick && passes.pass() === tick && passes.count === nth) see(depth, values, code);
    },
  });
  return { needsDepth: true, tapsIn: (code) => (isSameCode(code, sighting.code) ? [tapIn(code)] : []) };
}

/** A point at which something can be found again. */
export interface Anchor<T> {
  readonly tick: number;
  /** Replays from a tick with these goals, and gives what `use` makes, right at the anchor, of the thing found there. */
  reach<R>(goals: readonly Goal[], fromTick: number, use: (found: T) => R): Promise<R>;
}

export function anchorAtMoment<T>(execution: Execution, moment: Moment, find: () => T): Anchor<T> {
  return {
    tick: moment.tick,
    async reach(goals, fromTick, use) {
      await execution.scan(goals, fromTick, moment);
      return use(find());
    },
  };
}

/** The point at which a probe of `probeFor` calls `hit`, in that tick. */
export function anchorOn<T>(
  execution: Execution,
  tick: number,
  probeFor: (hit: (found: T) => void) => Probe,
): Anchor<T> {
  return {
    tick,
    async reach<R>(goals: readonly Goal[], fromTick: number, use: (found: T) => R): Promise<R> {
      const results: R[] = [];
      const probe = probeFor((found) => void results.push(use(found)));
      await execution.scan([{ probes: [probe] }, ...goals], fromTick, execution.within(startOfTick(tick + 1)));
      if (results.length === 0) throw new Error(`a replay did not pass the same way at tick ${tick}`);
      return results[0];
    },
  };
}

/** The same point, with something else found there. */
export function mapAnchor<T, U>(anchor: Anchor<T>, map: (found: T) => U): Anchor<U> {
  return { tick: anchor.tick, reach: (goals, from, use) => anchor.reach(goals, from, (found) => use(map(found))) };
}
