// The probes of a replay in search of races. The first finds what is ever written while threads are about, so that the
// others can leave out the reads of everything else, which are most.

import { type Code, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Sync, Tap } from '../../machine/probes/probe.ts';
import type { Toucher } from '../../machine/probes/touches.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Key } from '../../values/parts.ts';
import { Pair, type Value } from '../../values/value.ts';
import { Company } from './company.ts';
import type { RaceDetector } from './detector.ts';
import { type Site, variableAt } from './naming.ts';
import { Shadow } from './shadows.ts';
import { touchTap, type VariableAccess, variableAccessesIn } from './sharing.ts';

const READS_PAIRS = /^c[ad]+r$/;

const accessesIn = (code: Code): VariableAccess[] => (code.isLibrary ? [] : variableAccessesIn(code));
const nameOf = (code: Code, { pc, instruction }: VariableAccess) => variableAt({ code, pc, instruction });

/** A replay makes variables and objects anew, so it knows the former by name and the latter by class. */
export class Written implements Probe, Toucher {
  /** That of the first start of a thread. */
  firstTick = Infinity;
  readonly followsPairs = false;
  readonly variables = new Set<string | undefined>();
  readonly classes = new Set<unknown>();
  private readonly company = new Company();
  private lastClass: unknown = undefined;

  constructor(private readonly machine: Machine) {}

  get thread(): Thread {
    return this.machine.thread;
  }

  get isEmpty(): boolean {
    return this.variables.size + this.classes.size === 0;
  }

  begins(): void {
    this.company.startsWith(this.machine.state.threads);
    if (!this.company.isAlone) this.firstTick = 0;
  }

  tapsIn(code: Code): Tap[] {
    return accessesIn(code).flatMap((access) => {
      let isKnown = false;
      const see = (): undefined => {
        if (isKnown || this.company.isAlone) return;
        isKnown = true;
        this.variables.add(nameOf(code, access));
      };
      return access.isWrite ? { pc: access.pc, operands: [], see } : [];
    });
  }

  tapOn(primitive: Primitive): PrimitiveTap | undefined {
    return primitive.mutates ? touchTap(this.machine, primitive, this, false) : undefined;
  }

  part(holder: object, _: Key | undefined, isWrite: boolean): void {
    if (!isWrite || holder.constructor === this.lastClass || this.company.isAlone) return;
    this.lastClass = holder.constructor;
    this.classes.add(holder.constructor);
  }

  inner(): void {}

  pass(): void {}

  synced(what: Sync, subject: Value, thread: Thread): void {
    if (what === 'start') this.firstTick = Math.min(this.firstTick, this.machine.tick);
    this.company.synced(what, subject, thread);
  }
}

/** Shows a subclass each access that could race. */
export abstract class Accesses implements Probe, Toucher {
  readonly followsPairs: boolean;
  private lastClass: unknown = undefined;

  constructor(
    protected readonly machine: Machine,
    private readonly written: Written,
  ) {
    this.followsPairs = written.classes.has(Pair);
  }

  get thread(): Thread {
    return this.machine.thread;
  }

  tapsIn(code: Code): Tap[] {
    return accessesIn(code)
      .filter((access) => this.written.variables.has(nameOf(code, access)))
      .map((access) => this.variableTap({ code, pc: access.pc, instruction: access.instruction }, access));
  }

  tapOn(primitive: Primitive): PrimitiveTap | undefined {
    const mayMatter = this.written.classes.size > 0 && (this.followsPairs || !READS_PAIRS.test(primitive.name));
    return mayMatter || primitive.mutates || primitive.takesMachine
      ? touchTap(this.machine, primitive, this, false)
      : undefined;
  }

  part(holder: object, key: Key | undefined, isWrite: boolean): void {
    if (holder.constructor !== this.lastClass && !this.written.classes.has(holder.constructor)) return;
    this.lastClass = holder.constructor;
    this.touched(holder, key, isWrite);
  }

  inner(): void {}

  pass(_: object): void {}

  protected abstract variableTap(site: Site, access: VariableAccess): Tap;

  protected abstract touched(holder: object, key: Key | undefined, isWrite: boolean): void;
}

const NOTHING = {};

/** Shows them to a detector. What a primitive touches has the site of the user's latest call. */
export class Detecting extends Accesses {
  private readonly followsParts: boolean;
  private sites = 0;
  private call = 0;
  /** Those of the last two holders, since looking one up costs more than all the rest. */
  private shadow = new Shadow(NOTHING);
  private otherShadow = this.shadow;

  constructor(
    machine: Machine,
    written: Written,
    private readonly detector: RaceDetector,
  ) {
    super(machine, written);
    this.followsParts = written.classes.size > 0;
  }

  override tapsIn(code: Code): Tap[] {
    const taps = super.tapsIn(code);
    if (code.isLibrary || !this.followsParts) return taps;
    code.instructions.forEach(({ op, target }, pc) => {
      const callee =
        op === Op.CallGlobal ? this.machine.libraries.valueOf(code.constants[target] as Global) : undefined;
      if (callee instanceof Primitive ? this.tapOn(callee) === undefined : op !== Op.Call && op !== Op.CallGlobal)
        return;
      const site = ++this.sites;
      const see = (): undefined => {
        this.call = site;
      };
      taps.push({ pc, operands: [], see });
    });
    return taps;
  }

  override pass(gate: object): void {
    this.detector.pass(gate, this.thread);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    this.detector.synced(what, subject, thread);
  }

  reached(operation: string, thread: Thread): void {
    this.detector.reached(operation, thread);
  }

  protected variableTap({ pc, instruction }: Site, { global, isWrite }: VariableAccess): Tap {
    const { detector } = this;
    const site = ++this.sites;
    let shadow = detector.shadows.shadowOf(global ?? NOTHING);
    let epoch = -1;
    const see = (_: number, cell?: Value): undefined => {
      if (!detector.begin()) return;
      if (cell !== undefined && cell !== shadow.holder) shadow = detector.shadows.shadowOf(cell as object);
      // No other thread has had a say since it last did this.
      else if (epoch === detector.epoch) return;
      epoch = detector.epoch;
      detector.touch(shadow, undefined, isWrite, site);
    };
    return { pc, operands: global === undefined ? [instruction.from] : [], see };
  }

  protected touched(holder: object, key: Key | undefined, isWrite: boolean): void {
    const { detector, shadow, otherShadow } = this;
    if (!detector.begin()) return;
    if (holder !== shadow.holder) {
      this.shadow = holder === otherShadow.holder ? otherShadow : detector.shadows.shadowOf(holder);
      this.otherShadow = shadow;
    }
    detector.touch(this.shadow, key, isWrite, this.call);
  }
}
