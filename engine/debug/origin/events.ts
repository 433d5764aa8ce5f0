// The small things that happen in a run, each of which any replay can come back to, and the search for the last of a
// kind before some point.

import { type Code, type Instruction, NONE, Op, SELF } from '../../compiler/code.ts';
import type { Primitive } from '../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Tap } from '../../machine/probes/probe.ts';
import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import type { Goal } from '../motion/goal.ts';
import { lastBefore, Notes } from '../watching/backwards.ts';
import { type Anchor, anchorOn, Passes, probeAt, Sighter, type Sighting, type Site } from '../watching/sightings.ts';

/** A frame as a tap sees it. */
export interface Seen {
  readonly code: Code;
  readonly instruction: Instruction;
  readonly depth: number;
  /** Before an instruction, its operands; after one, its result; after a first tick, the parameters. */
  read(operand: number): Value;
}

export interface Event<Found> extends Anchor<Found> {
  /** The probe that calls `hit` right at it. */
  probe(hit: (found: Found) => void): Probe;
}

/** One pass of an instruction. */
export interface Pass extends Event<Seen> {
  readonly at: Sighting;
}

/** One call of a primitive, with its arguments. */
export interface Invocation extends Event<Value[]> {
  readonly primitive: Primitive;
}

export const instructionAt = ({ code, pc }: Site): Instruction => code.instructions[pc];
export const isCall = ({ op }: Instruction): boolean => op === Op.Call || op === Op.CallGlobal;
export const parameterCount = ({ required, hasRest }: Code): number => required + Number(hasRest);

function operandsAt(site: Site): number[] {
  const { op, to, from, args } = instructionAt(site);
  if (site.after) return op === Op.Tick ? Array.from({ length: parameterCount(site.code) }, (_, slot) => slot) : [to];
  return [SELF, ...(from === NONE ? [] : [from]), ...args];
}

export function passAt(execution: Execution, at: Sighting): Pass {
  const operands = operandsAt(at);
  const probe = (hit: (seen: Seen) => void): Probe =>
    probeAt(execution, at, operands, (depth, values, code) =>
      hit({ code, depth, instruction: code.instructions[at.pc], read: (operand) => values[operands.indexOf(operand)] }),
    );
  return { ...anchorOn(execution, at.tick, probe), at, probe };
}

function invocationAt(execution: Execution, primitive: Primitive, tick: number, nth: number): Invocation {
  const probe = (hit: (args: Value[]) => void): Probe => {
    const passes = new Passes(execution);
    const see: PrimitiveTap = (_, ...args) => {
      if (execution.machine.tick === tick && passes.pass() === tick && passes.count === nth) hit(args);
    };
    return { tapOn: (called) => (called === primitive ? see : undefined) };
  };
  return { ...anchorOn(execution, tick, probe), primitive, probe };
}

/** Replays to the event, and gives what `use` makes right there. */
export const visit = <Found, Made>(anchor: Anchor<Found>, use: (found: Found) => Made): Promise<Made> =>
  anchor.reach([], anchor.tick, use);

/** The same for an event and a later one, whose objects then belong to one replay. */
export function visitBoth<Early, Late, Made>(
  early: Event<Early>,
  late: Anchor<Late>,
  use: (early: Early, late: Late) => Made,
): Promise<Made> {
  const found: Early[] = [];
  return late.reach([{ probes: [early.probe((each) => void found.push(each))] }], early.tick, (each) =>
    use(found[0], each),
  );
}

export type Note = Sighting | { readonly primitive: Primitive; readonly tick: number; readonly nth: number };

/** Makes the taps of one search. Each takes note of the passes that it `accepts`. */
export class Lookout {
  readonly notes = new Notes<Note>();
  private readonly sighter: Sighter;

  constructor(private readonly execution: Execution) {
    this.sighter = new Sighter(execution);
  }

  tap(
    site: Site,
    operands: readonly number[],
    accepts: (depth: number, first: Value) => boolean,
    take: (note: Note, depth: number) => void = (note) => this.notes.note(note),
  ): Tap {
    const passes = this.sighter.passesOf(site);
    const { code, pc, after } = site;
    const see = (depth: number, first: Value): undefined => {
      const tick = passes.pass();
      if (accepts(depth, first)) take({ code, pc, after, tick, nth: passes.count }, depth);
    };
    return { pc, after, operands, see };
  }

  tapOn(
    primitive: Primitive,
    accepts: (...args: Value[]) => boolean,
    take: (note: Note) => void = (note) => this.notes.note(note),
  ): PrimitiveTap {
    const passes = new Passes(this.execution);
    return (_, ...args) => {
      const tick = passes.pass();
      if (accepts(...args)) take({ primitive, tick, nth: passes.count });
    };
  }

  /** `goesOn` is asked with the first tick of each stretch that had none. */
  async lastBefore(
    limit: Anchor<unknown>,
    probe: Probe,
    goal: Goal = {},
    goesOn?: (tick: number) => boolean,
  ): Promise<Pass | Invocation | undefined> {
    const note = await lastBefore(this.execution, limit, [{ ...goal, probes: [probe] }], this.notes, goesOn);
    return note && this.eventOf(note);
  }

  eventOf(note: Note): Pass | Invocation {
    const { execution } = this;
    return 'primitive' in note ? invocationAt(execution, note.primitive, note.tick, note.nth) : passAt(execution, note);
  }
}
