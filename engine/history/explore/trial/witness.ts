// Passes what the threads of one run do to those who must know: the log of events or the walk through states, the
// watch for spinning, the race detector and the story. Nothing matters until a second thread starts.

import { Op } from '../../../compiler/code.ts';
import { framesOf } from '../../../machine/control/dynamic.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Sync } from '../../../machine/probes/probe.ts';
import { LIBRARY_STATE } from '../../../machine/probes/touches.ts';
import { isProcedure } from '../../../machine/procedures.ts';
import { Thread } from '../../../machine/threads/thread.ts';
import type { Discipline, Held } from '../../../machine/threads/waiting.ts';
import type { Key } from '../../../values/parts.ts';
import { type Cell, type Value, VOID } from '../../../values/value.ts';
import type { Site } from '../../races/naming.ts';
import type { StateWalk } from '../states/walk.ts';
import type { EventLog } from './events.ts';
import type { RaceNotes } from './race-notes.ts';
import { Spinning } from './spinning.ts';
import type { Story } from './story.ts';
import { changesWorld } from './world.ts';

/** The same in every run and every worker. Two files may share one, which does no harm. */
export const numberOf = ({ instruction: { span, op } }: Site): number => span.start * 32 + op;

/** After so many reads of globals that hold procedures, a run takes those for constants. */
const MOST_PROCEDURE_READS = 2000;

export class Witness {
  hasThreads = false;
  accesses = 0;
  private procedureReads = 0;
  private hasReplacedProcedure = false;
  /** The threads that nothing has waited for. */
  readonly unawaited = new Set<Thread>();
  /** The user's latest step in this turn. */
  site: Site | undefined = undefined;
  depth = 0;
  spinning: Spinning | undefined = new Spinning((spinner, by) => this.log?.enabled(spinner, by));
  /** The sites that have touched something that a switch could matter to. */
  sites: Set<number> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly events: EventLog | undefined,
    private readonly walk: StateWalk | undefined,
    private readonly races: RaceNotes | undefined,
    private readonly story: Story | undefined,
  ) {}

  get log(): EventLog | undefined {
    return this.hasThreads && this.events?.isOpen ? this.events : undefined;
  }

  get isAttentive(): boolean {
    return this.hasThreads && (this.spinning ?? this.races ?? this.story ?? this.sites) !== undefined;
  }

  /** `value` is what a write stores. */
  variable(
    variable: { value: Value | undefined },
    key: Key | undefined,
    value: Value | undefined,
    isInner: boolean,
  ): void {
    const isWrite = value !== undefined;
    if (key !== undefined && isProcedure(variable.value as Value) && this.takesForConstant(isWrite)) return;
    this.touch(variable, key, isWrite, isWrite && value !== variable.value);
    if (isInner) return;
    if (isWrite || typeof variable.value !== 'object' || this.site?.instruction.op === Op.GetCell) this.noteSite();
    this.show(variable, undefined, isWrite, isWrite ? value : variable.value);
  }

  made(cell: Cell, site: number): void {
    if (!this.hasThreads) return;
    this.spinning?.made(this.machine.thread, cell);
    this.walk?.made(cell, site);
  }

  part(holder: object, key: Key | undefined, isWrite: boolean): void {
    this.inner(holder, key, isWrite);
    this.show(holder, key, isWrite, undefined);
  }

  inner(holder: object, key: Key | undefined, isWrite: boolean): void {
    this.touch(holder, key, isWrite, isWrite);
    this.noteSite();
  }

  pass(gate: object): void {
    this.races?.detector.pass(gate, this.machine.thread);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    if (what === 'start') this.unawaited.add(subject as Thread);
    else if (what === 'join' || what === 'wait') this.unawaited.delete(subject as Thread);
    if (!this.isAttentive) return;
    const running = this.machine.thread;
    if (thread === running) this.touchSubject(what, subject, thread);
    this.log?.synced(what, subject, thread, running);
    this.walk?.synced(what, subject, thread);
    this.races?.detector.synced(what, subject, thread);
    this.watchSpinning(what, subject, thread);
    this.noteSite();
    this.story?.synced(what, subject, thread, this.whereabouts(thread));
  }

  reached(operation: string, thread: Thread): void {
    if (!this.isAttentive) return;
    this.races?.detector.reached(operation, thread);
    if (operation === 'timer.sleep') this.spinning?.slept(thread);
    else this.spinning?.acted(thread);
    if (thread.status === 'blocked') this.log?.timerWoke(thread);
    else if (changesWorld(operation) || operation.startsWith('files.'))
      this.inner(LIBRARY_STATE, 'world', changesWorld(operation));
  }

  /** The running thread ends the program, or that one thread. */
  ends(victim: Thread | undefined): void {
    const { thread, state } = this.machine;
    const others = victim === undefined ? [...state.threads] : [victim];
    const ready = others.filter((other) => other.status === 'ready' && !this.spinning?.has(other));
    this.log?.ends(thread, victim, ready);
    if (victim !== undefined || others.some(({ status }) => status === 'ready')) this.walk?.ends(victim);
  }

  /** The call of the user's that the thread is in, if it is in library code. */
  whereabouts(thread: Thread): { site: Site; depth: number; isStep: boolean } | undefined {
    const { site, depth } = this;
    if (thread === this.machine.thread && site !== undefined && site.instruction.op !== Op.Return)
      return { site, depth, isStep: true };
    for (const {
      closure: { code },
      pc,
      depth,
    } of framesOf(thread))
      if (!code.isLibrary) return { site: { code, pc, instruction: code.instructions[pc] }, depth, isStep: false };
    return undefined;
  }

  private show(holder: object, key: Key | undefined, isWrite: boolean, value: Value | undefined): void {
    const { races, story } = this;
    if (races === undefined && story === undefined) return;
    const where = this.whereabouts(this.machine.thread);
    if (where === undefined) return;
    races?.touch(holder, key, isWrite, where.site);
    story?.touched(holder, key, isWrite, value, where);
  }

  /** Calls of a long computation would crowd out the accesses that matter. */
  private takesForConstant(isWrite: boolean): boolean {
    this.hasReplacedProcedure ||= isWrite;
    if (!isWrite) this.procedureReads++;
    if (this.procedureReads <= MOST_PROCEDURE_READS) return false;
    this.walk?.giveUp();
    if (this.hasReplacedProcedure) this.events?.close('long');
    return !this.hasReplacedProcedure;
  }

  private noteSite(): void {
    if (this.site !== undefined) this.sites?.add(numberOf(this.site));
  }

  private touch(holder: object, key: Key | undefined, isWrite: boolean, isChange: boolean): void {
    const { spinning } = this;
    if (spinning === undefined) return;
    const { thread } = this.machine;
    this.accesses++;
    this.log?.touch(thread, holder, key, isWrite, isChange || !spinning.has(thread));
    this.walk?.touch(thread, holder, key, isWrite);
    if (isChange) spinning.wrote(thread, holder, key);
    else spinning.read(thread, holder, key);
  }

  /**
   * Only the order of asking decides who gets a lock that serves in order, so asking and releasing do not conflict. The
   * same goes for the two ends of a channel, whose primitives report themselves, and for a thread's end and a join.
   */
  private touchSubject(what: Sync, subject: Value, thread: Thread): void {
    if (typeof subject !== 'object' || subject === null || subject === VOID) return;
    const touch = (key: Key | undefined, isWrite: boolean): void => {
      this.log?.touch(thread, subject, key, isWrite, !this.spinning?.has(thread));
      this.walk?.touch(thread, subject, key, isWrite);
    };
    const { servesInOrder, permits, capacity } = subject as Discipline;
    if (what === 'look' || what === 'share' || what === 'unshare') touch(undefined, false);
    else if (subject instanceof Thread) {
      if (what === 'end' || what === 'start') touch(what === 'start' || subject === thread ? what : undefined, true);
      if (what === 'end' && subject !== thread) this.ends(subject);
    } else if (capacity !== undefined) {
      if (what === 'close') touch(undefined, true);
    } else if (!servesInOrder) touch(undefined, true);
    else if (what !== 'unlock') touch('asking', true);
    else touch(permits !== undefined || thread.holds.includes(subject as Held) ? 'releasing' : undefined, true);
  }

  private watchSpinning(what: Sync, subject: Value, thread: Thread): void {
    const { spinning } = this;
    if (spinning === undefined || subject === VOID || what === 'wake' || what === 'join') return;
    const object = subject as object;
    if (what === 'look') spinning.read(thread, object, undefined);
    else if (what !== 'wait') spinning.disturb(this.machine.thread, object, undefined);
    if (what === 'lock' || what === 'share') spinning.locked(thread, object);
    else if (what === 'unlock' || what === 'unshare') spinning.unlocked(thread, object);
    else if (what === 'wait' ? (subject as Partial<Held>).holders === undefined : what !== 'look')
      spinning.acted(thread);
  }
}
