// The changes of one place. A tap before each write notes what the place held, and one after it, in the user's code,
// compares. What the place holds is watched too: a container for writes in place, and a signal for its changes.

import { type Code, constantOperand, type Instruction, Op, variableAt } from '../../compiler/code.ts';
import { fillsShadow, positionOf } from '../../compiler/debug-info.ts';
import { Global, hasItsName } from '../../compiler/scope.ts';
import type { SignalNode } from '../../machine/language.ts';
import type { Primitive } from '../../machine/primitive.ts';
import { firstArgument } from '../../machine/probes/access.ts';
import type { PrimitiveTap, Tap } from '../../machine/probes/probe.ts';
import type { Sieve } from '../../machine/probes/sieve.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { isEqv } from '../../values/equality.ts';
import { isSameKey, type Key, partOf } from '../../values/parts.ts';
import { Cell, Flonum, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { globalNamed } from '../evaluation/variables.ts';
import type { Halt } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { signalOf } from '../views/signals.ts';
import { sitesAfterEffects } from './after-calls.ts';
import { Body } from './bodies.ts';
import { copyOf, withHolder, withPart } from './earlier.ts';
import type { Expression } from './expression.ts';
import { Occurrences } from './occurrences.ts';
import { isData } from './paths.ts';
import type { Place } from './places.ts';

/** The names that a change's expressions have for its two values. */
export const CHANGE_NAMES = ['old', 'new'];

/** Before a write that may touch any part, a container up to this size is copied, to be shown as it was. */
const MOST_COPIED = 64;

const isSame = (a: Value | undefined, b: Value | undefined): boolean =>
  a === b || (typeof a === 'object' && b !== undefined && isEqv(a, b));

const isVariable = (holder: object): holder is Cell | Global => holder instanceof Cell || holder instanceof Global;

const sizeOf = (holder: object): number | undefined =>
  (holder as { size?: number }).size ?? (holder as { length?: number }).length;

export class Changes extends Occurrences {
  /** Whether a write of the value that is already there counts. */
  countsEveryWrite = false;
  /** The holder of the place in this replay, and what the place holds. */
  private holder: object | undefined = undefined;
  private value: Value | undefined = undefined;
  /** Whether the value can change in place. Sieves read this, `holder`, and the fields of the write. */
  private hasBody = false;
  private readonly key: Key;
  private readonly body: Body;
  private readonly isWorkers: boolean;
  /** Whether any of its expressions has `old`, and whether its condition does. */
  private readonly usesOld: boolean;
  private readonly needsOld: boolean;

  // The write that has yet to be told, or was told last.
  private isWritten = false;
  private manner: 'assigned' | 'polled' | 'in place' | 'signal' = 'assigned';
  private written: object = this;
  private writtenKey: Key | undefined = undefined;
  /** What the part held; without a key, the holder's size. */
  private before: Value | undefined = undefined;
  private copy: object | undefined = undefined;
  private writer: Thread | undefined = undefined;
  private writerDepth = 0;

  constructor(
    run: Run,
    readonly place: Place,
    condition: Expression | undefined,
    shown: readonly Expression[] = [],
  ) {
    super(run, condition);
    this.needsDepth = true;
    this.key = place.kind === 'part' ? place.key : 'value';
    this.isWorkers = place.kind === 'global' && place.guest !== undefined;
    this.body = new Body(run.machine);
    this.subjects = 'holder' in place ? [place.holder] : [];
    this.usesOld = [condition, ...shown].some((expression) => expression?.uses('old'));
    this.needsOld = condition?.uses('old') === true;
  }

  override begins(): void {
    super.begins();
    if ('holder' in this.place) this.place.holder.onMade = () => this.find();
    if (!this.isWritten) this.find();
  }

  override watchesChange(changed: object): boolean {
    const id = this.place.kind === 'signal' ? this.place.id : signalOf(this.run.machine, this.value)?.id;
    return (changed as SignalNode).id === id;
  }

  override atEvent({ event, incoming }: Thread): Halt | undefined {
    if (event !== 'change' || !this.watchesChange(incoming as object)) return undefined;
    this.manner = 'signal';
    this.written = incoming as object;
    this.writtenKey = 'value';
    this.before = (incoming as SignalNode).previous;
    return this.before === undefined && this.needsOld ? undefined : this.decide();
  }

  /** The two sides of the change that is being met; `old` is undefined where there was nothing. */
  describe(width: number): { old: string | undefined; new: string; value: Value | undefined } {
    const language = languageFor(this.run.machine, this.run.newestActivation);
    const show = (value: Value | undefined): string | undefined =>
      value === undefined ? undefined : language.show(value, width);
    const { old, present, writtenKey: key } = this;
    const whole = { old: show(old), new: show(present) ?? 'nothing', value: present };
    if (this.manner !== 'in place' || (old !== undefined && whole.old !== whole.new)) return whole;
    if (key === undefined) return { ...whole, old: 'other contents' };
    // The change lies beyond what is shown of the whole.
    const part = (value: Value | undefined): string =>
      `${show(value) ?? 'nothing'}${key === 'value' && !(this.written instanceof Map) ? '' : ` at ${typeof key === 'string' ? key : show(key)}`}`;
    return { ...whole, old: part(this.before), new: part(partOf(this.written, key)) };
  }

  protected override extras(): (Value | undefined)[] {
    return [this.usesOld ? this.old : undefined, this.present];
  }

  protected override forget(): void {
    super.forget();
    this.isWritten = false;
  }

  protected tapsIn(code: Code): Tap[] {
    if (this.place.kind === 'signal') return [];
    const stores = code.instructions.flatMap((instruction, pc) => this.storeTaps(code, instruction, pc));
    return [...stores, ...sitesAfterEffects(this.run.machine, code).map((pc) => this.tellingTap(code, pc))];
  }

  protected override tapOn = ({ access, mutates, takesMachine, name }: Primitive): PrimitiveTap | undefined => {
    if (!mutates || access?.announces || this.place.kind === 'signal') return undefined;
    const isGlobal = this.place.kind === 'global' && !this.isWorkers;
    if (access === undefined) {
      // One that takes the machine counts as mutating for what it does there, as `display` does.
      const writesFirst = !takesMachine || name.endsWith('!');
      if (isGlobal && !writesFirst) return undefined;
      const polling: PrimitiveTap = (depth, first) => {
        if (isGlobal && !this.hasBody) return;
        this.noticeCopy();
        if (writesFirst && isData(first)) this.beforeWrite(depth, first, undefined);
        // Nothing says what it writes, so the place is compared afterwards.
        if (!this.isWritten && this.place.kind === 'part' && this.holder !== undefined)
          this.note('polled', depth, this.holder, this.key);
      };
      return Object.assign(polling, { sieve: isGlobal ? this.sieveOfWrites(false) : undefined });
    }
    const { holder, key } = access;
    const tap: PrimitiveTap = (depth, ...args) => {
      // No primitive assigns a variable, so it can only change what that holds.
      if (isGlobal && !this.hasBody) return;
      this.noticeCopy();
      const written = holder(...args);
      if (written === undefined || (written !== this.holder && !this.hasBody)) return;
      this.beforeWrite(depth, written, key?.(...args));
    };
    return Object.assign(tap, {
      sieve: isGlobal || holder === firstArgument ? this.sieveOfWrites(!isGlobal) : undefined,
    });
  };

  private get old(): Value | undefined {
    if (this.manner !== 'in place') return this.before;
    const { written, writtenKey, before } = this;
    const earlier = writtenKey === undefined ? this.copy : withPart(written, writtenKey, before);
    return earlier && withHolder(this.value as object, written, earlier);
  }

  private get present(): Value | undefined {
    if (this.manner === 'in place') return this.value;
    if (isVariable(this.written)) return this.written.value;
    return partOf(this.written, this.writtenKey === 'value' ? 'value' : this.key);
  }

  private find(): void {
    const { place, run } = this;
    const environment = place.kind === 'global' && run.machine.state.environmentOf(place.guest);
    if (environment) this.holder = globalNamed(environment, place.name);
    else this.holder = place.kind === 'part' ? place.holder.current : undefined;
    this.hold(place.kind === 'container' ? place.holder.current : this.holder && partOf(this.holder, this.key));
    this.body.forget();
  }

  private hold(value: Value | undefined): void {
    this.value = value;
    this.hasBody = typeof value === 'object' && value !== null && !(value instanceof Flonum);
  }

  /** Skips a write while only one to the holder matters. Without `writesFirst`, it is known not to be to that. */
  private sieveOfWrites(writesFirst: boolean): Sieve | undefined {
    if (this.isWorkers) return undefined;
    return ({ references, operands: [first], skip }) => {
      const changes = references.to(this);
      const isElsewhere = writesFirst ? ` && ${first} !== ${changes}.holder` : '';
      return `if (${changes}.hasBody === false${isElsewhere}) ${skip}`;
    };
  }

  /** A worker's global may get its first value from a copy, with no assignment to see. */
  private noticeCopy(): void {
    if (this.value === undefined && this.isWorkers && !this.isWritten) this.find();
  }

  private storeTaps(code: Code, instruction: Instruction, pc: number): Tap[] {
    const { place } = this;
    const { op, from, target } = instruction;
    const tap = (operand: number, see: (depth: number, variable: Cell) => undefined, sieve?: Sieve): Tap[] => [
      { pc, operands: [operand], see: see as Tap['see'], sieve },
    ];
    const assigned = (depth: number, variable: Cell): undefined => this.noteAssignment(depth, variable);
    const isAny = place.kind === 'global' && place.anyVariable;
    if (op === Op.SetCell) {
      if (fillsShadow(code, instruction)) return [];
      if (isAny && !code.isLibrary && variableAt(code, instruction, from)?.name === place.name)
        return tap(from, assigned);
      const stored = (depth: number, cell: Cell): undefined => {
        this.noticeCopy();
        if (cell === this.holder) this.noteAssignment(depth, cell);
        else if (this.hasBody) this.beforeWrite(depth, cell, 'value');
      };
      return tap(from, stored, this.sieveOfWrites(true));
    }
    if (op !== Op.SetGlobal && op !== Op.Define) return [];
    const global = code.constants[target] as Global;
    const operand = constantOperand(target);
    if (place.kind !== 'global')
      return tap(
        operand,
        (depth, each) => (each === this.holder ? assigned(depth, each) : undefined),
        this.sieveOfWrites(true),
      );
    if (global.symbol.name !== place.name || !(isAny || hasItsName(global))) return [];
    return tap(operand, (depth, variable) => {
      const isIt = global.environment === this.run.machine.state.environmentOf(place.guest);
      if (isIt) this.holder = variable;
      if (isIt || isAny) this.noteAssignment(depth, variable);
    });
  }

  private tellingTap(code: Code, pc: number): Tap {
    const position = positionOf(code, pc);
    const unwritten: Sieve = ({ references, skip }) => `if (${references.to(this)}.isWritten === false) ${skip}`;
    if (this.condition === undefined) {
      return {
        pc,
        operands: [],
        sieve: unwritten,
        see: (depth) => this.isWritten && this.isChanged(depth) && this.happens(depth, position, true),
      };
    }
    const { operands, test, sieve: unwanted } = this.condition.at(code, pc);
    const see = (depth: number, ...values: Value[]): boolean => {
      if (!this.isWritten || !this.isChanged(depth)) return false;
      const old = this.needsOld ? this.old : undefined;
      // A first value has no old one to be compared with.
      if (this.needsOld && old === undefined && this.manner !== 'in place') return false;
      return this.happens(depth, position, test(...values, old as Value, this.present as Value));
    };
    const sieve: Sieve = (site) => {
      const changes = site.references.to(this);
      const ifAssigned = (value: string): string => `(${changes}.manner === 'assigned' ? ${value} : undefined)`;
      const values = [...site.operands, ifAssigned(`${changes}.before`), `${changes}.present`];
      const skip = `${changes}.settles(${site.depth}); ${site.skip}`;
      return unwritten(site) + (unwanted?.({ ...site, operands: values, skip }) ?? '');
    };
    return { pc, operands, see, sieve };
  }

  private noteAssignment(depth: number, variable: Cell): undefined {
    if (this.isWritten && this.differs()) return;
    this.isWritten = true;
    this.manner = 'assigned';
    this.written = variable;
    this.writtenKey = 'value';
    this.before = variable.value;
    this.writer = this.run.machine.thread;
    this.writerDepth = depth;
  }

  private beforeWrite(depth: number, holder: object, key: Key | undefined): void {
    const { value } = this;
    if (holder === this.holder && (key === undefined || isSameKey(holder, key, this.key))) {
      this.note(key === undefined ? 'polled' : 'assigned', depth, holder, this.key);
    } else if (typeof value === 'object' && value !== null && this.body.includes(value, holder)) {
      this.note('in place', depth, holder, key);
    }
  }

  /** Several writes by one call of the library make one change. */
  private note(manner: Changes['manner'], depth: number, holder: object, key: Key | undefined): void {
    if (this.isWritten && this.differs()) {
      this.body.forget();
      // Putting back one part would give a container that never was.
      if (this.manner === 'in place' && this.writtenKey !== undefined) this.keepWhole();
      return;
    }
    this.isWritten = true;
    this.manner = manner;
    this.written = holder;
    this.writtenKey = key;
    this.before = key === undefined ? sizeOf(holder) : partOf(holder, key);
    const isCopied = key === undefined && (this.usesOld || ((this.before as number) ?? Infinity) <= MOST_COPIED);
    this.copy = isCopied ? copyOf(holder) : undefined;
    this.writer = this.run.machine.thread;
    this.writerDepth = depth;
  }

  private keepWhole(): void {
    const { written, writtenKey, before } = this;
    const isSmall = (sizeOf(written) ?? Infinity) <= MOST_COPIED;
    this.copy = isSmall ? withPart(written, writtenKey as Key, before) : undefined;
    this.writtenKey = undefined;
    this.before = undefined;
  }

  private differs(): boolean {
    const { written, writtenKey, before, copy } = this;
    if (isVariable(written)) return !isSame(before, written.value);
    if (writtenKey !== undefined) return !isSame(before, partOf(written, writtenKey));
    if (Array.isArray(written) && Array.isArray(copy))
      return written.length !== copy.length || written.some((item, index) => !isSame(item, copy[index]));
    // A set or a table that is written as a whole gains or loses members; for the rest there is no quick way to tell.
    return !('size' in written) || written.size !== before;
  }

  /** At a site after the write: whether it is time to tell it, which is then taken as done. */
  private settles(depth: number): boolean {
    if (depth > this.writerDepth || this.run.machine.thread !== this.writer) return false;
    this.isWritten = false;
    const { manner, written } = this;
    if (manner === 'in place') this.body.changed(written, this.writtenKey);
    else if (written === this.holder) this.hold(this.present);
    return true;
  }

  /** The same, if there is also something to tell. */
  private isChanged(depth: number): boolean {
    if (!this.settles(depth)) return false;
    const { manner } = this;
    if (this.countsEveryWrite && manner !== 'polled') return true;
    // The name of a signal is watched for the signal's changes, and its definition is none.
    if (this.before === undefined && manner === 'assigned' && signalOf(this.run.machine, this.present)) return false;
    return this.differs();
  }
}
