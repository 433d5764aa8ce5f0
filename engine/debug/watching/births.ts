// Finds where an object was made. The checkpoints that hold it narrow that down to one stretch of the run, which is
// replayed with a note of everything that it makes.

import { type Code, constantOperand, Op } from '../../compiler/code.ts';
import { Global } from '../../compiler/scope.ts';
import { startOfTick } from '../../history/moment.ts';
import { Primitive } from '../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Tap } from '../../machine/probes/probe.ts';
import { Closure } from '../../machine/procedures.ts';
import { Cell, Pair, type Value } from '../../values/value.ts';
import { globalsOf } from '../evaluation/variables.ts';
import type { Execution } from '../motion/execution.ts';
import type { Goal } from '../motion/goal.ts';
import { follow, type Path, Paths } from './paths.ts';
import { type Anchor, anchorAtMoment, Sighter, type Sighting, type Site } from './sightings.ts';

/** At the sighting, the object lies along `path` from the operand. */
export interface Birth {
  readonly at: Sighting;
  readonly operand: number;
  readonly path: Path;
}

/** What one replay has found out. It took notes up to `lastTick`. */
interface Finding {
  readonly object: object | undefined;
  readonly birth: Birth | undefined;
  readonly lastTick: number;
}

/** Objects noted in one replay; a stretch that makes more is replayed again. */
const MOST_NOTED = 2_000_000;
/** Objects searched for a way from a global. */
const MOST_SEARCHED = 50_000;

/**
 * `incarnations` holds the object as it is at the anchor, and gains what it is in the replays made here. It is
 * `ancient` if history begins with it, and `unknown` if the program did not make it.
 */
export async function findBirth(
  execution: Execution,
  incarnations: object[],
  farAnchor: Anchor<object | undefined>,
): Promise<Birth | 'ancient' | 'unknown'> {
  const { history } = execution;
  let anchor = farAnchor;
  let firstHeld = anchor.tick;
  const replay = async (fromTick: number, firstTick: number): Promise<Finding> => {
    // A global is there from when its module is read, and is seen only when it is defined.
    const lastTick = incarnations[0] instanceof Global ? anchor.tick : firstHeld;
    const nursery = new Nursery(execution, incarnations[0], firstTick, lastTick);
    const finding = await anchor.reach([nursery], fromTick, (object) => ({
      object,
      birth: object && nursery.birthOf(object),
      lastTick: nursery.lastTick,
    }));
    if (finding.object !== undefined) incarnations.push(finding.object);
    return finding;
  };
  for (;;) {
    const { snapshot } = history.before(firstHeld);
    if (incarnations.some((object) => snapshot.holds(object))) {
      firstHeld = snapshot.tick;
      if (firstHeld < history.firstTick) return 'ancient';
      continue;
    }
    if (firstHeld + 1 < anchor.tick) anchor = (await nearAnchor(execution, incarnations, firstHeld + 1)) ?? anchor;
    // A checkpoint from another replay may hold it as another object, which only a replay from that very one can tell.
    // Without that, an old object that a primitive gives would pass for a new one.
    let found = await replay(snapshot.tick + 1, snapshot.tick);
    if (found.object === undefined) return 'unknown';
    if (execution.restored.snapshot !== snapshot || snapshot.holds(found.object)) continue;
    // Passes are counted from the start of a tick.
    if (found.birth?.at.tick === snapshot.tick && snapshot.tick >= history.firstTick)
      found = await replay(snapshot.tick, snapshot.tick);
    while (found.birth === undefined && found.lastTick < firstHeld)
      found = await replay(found.lastTick + 1, found.lastTick + 1);
    return found.birth ?? 'unknown';
  }
}

/** A way from a global to the object at that tick, which spares a replay to the far anchor. */
async function nearAnchor(
  execution: Execution,
  incarnations: readonly object[],
  tick: number,
): Promise<Anchor<object | undefined> | undefined> {
  const globals = (): Map<string, Value> => new Map(globalsOf(execution.machine.state.program.environment));
  await execution.seek(startOfTick(tick));
  const object = incarnations.find((each) => execution.restored.snapshot.holds(each));
  const way = object && new Paths<string>(MOST_SEARCHED).add(globals(), object).to(object);
  if (way === undefined) return undefined;
  return anchorAtMoment(execution, execution.moment, () => follow(globals().get(way.root), way.path) as object);
}

interface Maker extends Site {
  readonly operand: number;
}

/** Arithmetic and its comparisons, which are most of what a hot loop calls. */
const makesNothing = ({ name, inline }: Primitive): boolean =>
  /^[<=>]+$/.test(name) || inline.some(({ cases }) => cases.some(({ givesSmall }) => givesSmall));

/** Notes the objects of one class that are made in a stretch of ticks. */
class Nursery implements Goal, Probe {
  probes: Probe[] = [this];
  private readonly sighter: Sighter;
  /** What one instruction makes all by itself: each object, then its maker, tick and pass. */
  private readonly simple: (object | number)[] = [];
  /** What primitives give, with all that is in it. An object is first seen when it is made. */
  private readonly given = new Paths<Omit<Birth, 'path'>>(Infinity, false);
  private lastCalled: 'cons' | 'copy' | 'other' | undefined = undefined;

  constructor(
    private readonly execution: Execution,
    private readonly sample: object,
    private readonly firstTick: number,
    public lastTick: number,
  ) {
    this.sighter = new Sighter(execution);
  }

  /** The rest of the way to the anchor goes at full speed. */
  turnBegins(): void {
    if (this.probes.length === 0 || this.execution.machine.tick <= this.lastTick) return;
    this.probes = [];
    this.execution.goalsChanged();
  }

  birthOf(object: object): Birth | undefined {
    const index = this.simple.indexOf(object);
    if (index < 0) {
      const way = this.given.to(object);
      return way && { ...way.root, path: way.path };
    }
    const [maker, tick, nth] = this.simple.slice(index + 1, index + 4) as [Maker, number, number];
    return { at: { ...maker, tick, nth }, operand: maker.operand, path: [] };
  }

  tapsIn(code: Code): Tap[] {
    const { sample } = this;
    return code.instructions.flatMap(({ op, to, target }, pc) => {
      const tap = (operand: number, isSimple?: boolean): Tap[] => [
        this.tap({ code, pc, after: op !== Op.Define, operand }, isSimple),
      ];
      if (sample instanceof Global) return op === Op.Define ? tap(constantOperand(target), true) : [];
      if (this.isVariableOrClosure && op !== Op.Call && op !== Op.CallGlobal)
        return op === (sample instanceof Cell ? Op.NewCell : Op.MakeClosure) ? tap(to, true) : [];
      if (pc === 0) return code.isLibrary || code.hasRest ? [this.entryTap(code)] : [];
      if (op !== Op.CallGlobal) return op === Op.Call ? tap(to) : [];
      const { value } = code.constants[target] as Global;
      return value instanceof Primitive && makesNothing(value) ? [] : tap(to);
    });
  }

  tapOn(primitive: Primitive): PrimitiveTap | undefined {
    if (makesNothing(primitive)) return undefined;
    const { name, access, copies } = primitive;
    const mayMake = this.isVariableOrClosure ? copies !== undefined : access?.kind !== 'read';
    const called = !mayMake ? undefined : name === 'cons' ? 'cons' : copies ? 'copy' : 'other';
    return () => {
      this.lastCalled = called;
    };
  }

  /** What a jump delivers may have been made by the machine, as an error is. */
  jumped(): void {
    if (!this.isVariableOrClosure) this.lastCalled = 'other';
  }

  switched(): void {
    this.jumped();
  }

  /** Besides their own instructions, only a copy makes these. */
  private get isVariableOrClosure(): boolean {
    return this.sample instanceof Cell || this.sample instanceof Closure;
  }

  /** A rest list is made for the call, and a primitive may make the arguments of the library code that it calls. */
  private entryTap(code: Code): Tap {
    const site = { code, pc: 0, after: true };
    const passes = this.sighter.passesOf(site);
    const operands = Array.from({ length: code.required + Number(code.hasRest) }, (_, slot) => slot);
    const see = (_: number, ...values: Value[]): undefined => {
      const tick = passes.pass();
      const first = this.lastCalled === 'other' && code.isLibrary ? 0 : code.required;
      this.lastCalled = undefined;
      for (let operand = first; operand < values.length && tick >= this.firstTick && tick <= this.lastTick; operand++)
        this.given.add([[{ at: { ...site, tick, nth: passes.count }, operand }, values[operand]]]);
      this.checkRoom(tick);
    };
    return { ...site, operands, see };
  }

  private checkRoom(tick: number): void {
    if (this.simple.length / 4 + this.given.objects.length > MOST_NOTED) this.lastTick = Math.min(this.lastTick, tick);
  }

  /** Without `isSimple`, that depends on the primitive that was called last. */
  private tap(maker: Maker, isSimple: boolean | undefined): Tap {
    const passes = this.sighter.passesOf(maker);
    const { pc, after, operand } = maker;
    const see = (_: number, value: Value): undefined => {
      const tick = passes.pass();
      const called = isSimple === undefined ? this.lastCalled : isSimple ? 'cons' : 'other';
      this.lastCalled = undefined;
      if (called === undefined || typeof value !== 'object' || value === null) return;
      if (tick < this.firstTick || tick > this.lastTick) return;
      this.given.entersClosures = called === 'copy';
      if (called !== 'cons') this.given.add([[{ at: { ...maker, tick, nth: passes.count }, operand }, value]]);
      else if (isSimple || this.sample instanceof Pair) this.simple.push(value, maker, tick, passes.count);
      this.given.entersClosures = false;
      this.checkRoom(tick);
    };
    return { pc, after, operands: [operand], see };
  }
}
