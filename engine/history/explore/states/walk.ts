// One run of the search by states. It tells the graph what its steps touch, and which states it passes through.

import { Global } from '../../../compiler/scope.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Sync } from '../../../machine/probes/probe.ts';
import { LIBRARY_STATE } from '../../../machine/probes/touches.ts';
import { Thread } from '../../../machine/threads/thread.ts';
import type { Discipline } from '../../../machine/threads/waiting.ts';
import type { Key } from '../../../values/parts.ts';
import { Sym, type Value } from '../../../values/value.ts';
import { Seen, walk } from '../../../values/walker.ts';
import { canChange } from '../../snapshot.ts';
import type { Choice, Point } from '../plan.ts';
import { fingerprintOf, TooLarge } from './fingerprint.ts';
import type { StateGraph } from './graph.ts';

/** The site of every step of the library's, each of which takes a lock. */
export const LIBRARY_STEP = -1;
/** A run that passes through more states belongs to a program that has too many. */
const MOST_STATES = 2000;

export interface Setting {
  readonly graph: StateGraph;
  /** The objects that every run starts with. */
  readonly lasting: ReadonlySet<object>;
  /** What decides the future besides the machine's state. */
  outside(): unknown[];
}

/** The program's own objects, as they are now. */
export function objectsOf({ state }: Machine): Set<object> {
  const objects = new Set<object>();
  walk([state], new Seen(), canChange, (object) => objects.add(object));
  return objects;
}

/** What a thread does before its first step after a wait counts as a step too. */
function resumptionOf({ frame }: Thread): number {
  return frame === null ? -2 : -3 - frame.closure.code.instructions[frame.pc].span.start;
}

export class StateWalk {
  /** What lies ahead is covered by other runs, or is beyond this search. */
  isOver = false;
  /** It is over because it has come round in a circle, and only fair turns can tell whether that has an end. */
  hasCircled = false;
  /** The step that is being made, and the locks that its thread held when it began. */
  private site = LIBRARY_STEP;
  private held = 0;
  private heldForReading = 0;
  private readonly passed = new Set<number>();
  /** The threads that have stopped where a switch can matter. */
  private readonly parked = new Set<Thread>();
  private readonly makers = new Map<object, { readonly thread: Thread; readonly name: string }>();
  /** By thread, the bits of the locks that it holds alone, and of those that it shares with other readers. */
  private readonly locks: number[] = [];
  private readonly readLocks: number[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly setting: Setting,
  ) {}

  matters(site: number): boolean {
    return site === LIBRARY_STEP || this.setting.graph.contention.has(site);
  }

  giveUp(): void {
    if (!this.isOver) this.setting.graph.isAbandoned = true;
    this.isOver = true;
  }

  switched(from: Thread, to: Thread): void {
    if (from.status === 'ready') this.parked.add(from);
    this.parked.delete(to);
    this.steps(to, resumptionOf(to));
  }

  steps({ id }: Thread, site: number): void {
    this.site = site;
    this.held = this.locks[id] ?? 0;
    this.heldForReading = this.readLocks[id] ?? 0;
  }

  /** Picks one of several threads that can run, and leaves the others to later runs. Undefined once it `isOver`. */
  choose(threads: readonly Thread[], point: Point, choices: readonly Choice[]): Thread | undefined {
    const { machine, parked } = this;
    const { graph, outside } = this.setting;
    const isHeld = (thread: Thread): boolean => thread === machine.thread || parked.has(thread);
    const unhindered = threads.find((thread) => !isHeld(thread) && !this.matters(resumptionOf(thread)));
    if (unhindered !== undefined || threads.length === 1) return unhindered ?? threads[0];
    const state = this.unlessTooLarge(() => fingerprintOf(machine, outside()));
    if (state === undefined) return undefined;
    this.hasCircled = this.passed.has(state);
    // Time passes only while all threads wait, so what comes after a timer lies behind no state of the circle.
    if (this.passed.add(state).size > MOST_STATES || (this.hasCircled && machine.state.requests.size > 0))
      this.giveUp();
    this.isOver ||= !graph.reach(state);
    if (this.isOver) return undefined;
    for (const { id } of threads.slice(1)) graph.offer(choices, { ...point, next: id });
    return threads[0];
  }

  made(cell: object, site: number): void {
    this.makers.set(cell, { thread: this.machine.thread, name: `variable ${site}` });
  }

  touch(thread: Thread, holder: object, key: Key | undefined, isWrite: boolean): void {
    if (this.machine.state.threads.size === 1) return;
    const maker = this.makers.get(holder);
    const locks = isWrite ? this.held : this.held | this.heldForReading;
    const use = { site: this.site, thread: thread.id, isWrite, locks, isOwn: maker?.thread === thread };
    const part = typeof key !== 'object' || key instanceof Sym ? key : undefined;
    this.setting.graph.contention.note(maker?.name ?? this.standInFor(holder), part, use);
  }

  synced(what: Sync, subject: Value, { id }: Thread): void {
    const isTaken = what === 'lock' || what === 'share' || what === 'send';
    if (!isTaken && what !== 'unlock' && what !== 'unshare' && what !== 'receive') return;
    // A channel with one place is a lock, for as long as each thread takes out what it has put in.
    const { permits, capacity = 1 } = subject as Discipline;
    if (permits !== undefined || capacity !== 1 || !this.setting.lasting.has(subject as object)) return;
    const { contention } = this.setting.graph;
    const bit = contention.bitOf(subject as object);
    const held = what === 'share' || what === 'unshare' ? this.readLocks : this.locks;
    if (!isTaken && (held[id] & bit) === 0 && held.some((bits) => bits & bit)) contention.distrust(subject as object);
    held[id] = isTaken ? held[id] | bit : held[id] & ~bit;
  }

  /** The running thread ends that one thread, or the program while others could go on. */
  ends(victim: Thread | undefined): void {
    const { contention } = this.setting.graph;
    if (victim !== undefined) contention.addAll();
    contention.add(this.site);
    contention.note(LIBRARY_STATE.constructor, undefined, {
      site: this.site,
      thread: 0,
      isWrite: true,
      locks: 0,
      isOwn: false,
    });
  }

  /** What stands for the object in every run. It may stand for others too. */
  private standInFor(holder: object): unknown {
    if (holder instanceof Thread) return holder.id;
    if (holder instanceof Global) return holder.symbol;
    return this.setting.lasting.has(holder) ? holder : holder.constructor;
  }

  private unlessTooLarge(compute: () => number): number | undefined {
    try {
      return compute();
    } catch (thrown) {
      if (!(thrown instanceof TooLarge)) throw thrown;
      this.giveUp();
      return undefined;
    }
  }
}
