// The machine's observer: it puts each watched instruction and event to the goals, and decides whether the run stops.

import { type Code, Op } from '../../compiler/code.ts';
import { positionOf } from '../../compiler/debug-info.ts';
import { compareMoments, eventAt, type Moment, startOfTick } from '../../history/moment.ts';
import type { Timeline } from '../../history/timeline.ts';
import type { Stream } from '../../host/host.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Observer } from '../../machine/observer.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import type { Continuation, Frame } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Source } from '../../source/source.ts';
import type { Value } from '../../values/value.ts';
import { ARRIVED, type Goal, type Halt, PAUSED, subjectsOf } from './goal.ts';
import type { Search } from './search.ts';

const THREAD_CONCERNS: readonly (keyof Goal)[] = ['watchDepth', 'jumped', 'returned', 'switched'];

export class Referee implements Observer {
  /** Where the machine is, while it is stopped. */
  moment = startOfTick(0);
  /** Why the machine has stopped. */
  halt: Halt | undefined = undefined;
  /** A run does not stop where it starts. */
  startedAt = this.moment;
  watchDepth = 0;
  private goals: readonly Goal[] = [];
  /** Whether any goal cares about switches, jumps and returns. Those of a plain `continue` do not. */
  private followsThreads = false;
  /** The run is within a tick of this moment, and is being stepped to it. */
  private target: Moment | undefined = undefined;
  private search: Search | undefined = undefined;
  private isMeeting = false;
  private pausing = false;

  constructor(
    private readonly machine: Machine,
    private readonly timeline: Timeline,
    readonly loaded: (source: Source) => void,
  ) {}

  arm(goals: readonly Goal[], keepsOthers: boolean, besides: readonly Probe[] = []): void {
    for (const goal of goals) goal.begins?.();
    this.goals = goals;
    this.followsThreads = goals.some((goal) => THREAD_CONCERNS.some((name) => name in goal));
    this.machine.translations.rewatch();
    const probes = [...subjectsOf(goals), ...goals].flatMap(({ probes = [] }) => probes);
    this.machine.probes.use([...new Set([...besides, ...probes])], keepsOthers);
  }

  rearm(): void {
    if (this.goals.length > 0) this.arm(this.goals, false);
  }

  disarm(): void {
    const { goals } = this;
    this.goals = [];
    for (const goal of goals) goal.ends?.();
  }

  /** During the work, stops are noted and not made, but for one at the search's end if the run `isMeeting` that. */
  async searching<T>(search: Search | undefined, isMeeting: boolean, work: () => Promise<T>): Promise<T> {
    this.search = search;
    this.isMeeting = isMeeting;
    try {
      return await work();
    } finally {
      this.search = undefined;
      this.isMeeting = false;
    }
  }

  turnBegins(target: Moment | undefined, pausing: boolean): void {
    this.target = target;
    this.pausing = pausing;
    this.refresh();
    for (const goal of this.goals) goal.turnBegins?.();
  }

  turnEnds(): void {
    for (const goal of this.goals) goal.turnEnds?.();
  }

  wantsStop(depth: number, pc: number): boolean {
    if (this.search === undefined || this.isMeeting) return true;
    this.search.note(this.machine.tick, depth, pc);
    return false;
  }

  wrote(stream: Stream, text: string): void {
    for (const goal of this.goals) goal.wrote?.(stream, text);
  }

  private refresh(): void {
    let depth = this.target !== undefined || this.pausing ? Infinity : 0;
    for (const goal of this.goals) depth = Math.max(depth, goal.watchDepth ?? 0);
    this.watchDepth = depth;
  }

  private isAt(moment: Moment): boolean {
    return this.moment.tick === moment.tick && compareMoments(this.moment, moment) === 0;
  }

  /** Whether the machine stops at the present moment, about which the goals have said this. */
  private stopsFor(halt: Halt | undefined): boolean {
    const { search, moment, target } = this;
    const hasArrived = target !== undefined && compareMoments(moment, target) >= 0;
    const isNoted = search !== undefined && !(this.isMeeting && search.endsAt(moment));
    if (halt !== undefined && isNoted) search.note(moment.tick, moment.depth, moment.pc, halt);
    this.halt = (isNoted ? undefined : halt) ?? (hasArrived ? ARRIVED : undefined);
    return this.halt !== undefined;
  }

  watches(code: Code): boolean {
    return this.goals.some((goal) => goal.watches?.(code));
  }

  beforeInstruction(frame: Frame): boolean {
    const { code } = frame.closure;
    const instruction = code.instructions[frame.pc];
    this.moment = { tick: this.machine.tick, depth: frame.depth, pc: positionOf(code, frame.pc) };
    if (this.isAt(this.startedAt)) {
      for (const goal of this.goals) goal.startsAt?.(frame, instruction);
      return this.stopsFor(undefined);
    }
    let halt: Halt | undefined;
    // Later goals win, and each is asked, because breakpoints count their hits.
    for (const goal of this.goals) halt = goal.atInstruction?.(frame, instruction) ?? halt;
    if (this.stopsFor(halt)) return true;
    this.halt = this.pausing && instruction.op === Op.Statement ? PAUSED : undefined;
    return this.halt !== undefined;
  }

  beforeEvent(thread: Thread): boolean {
    this.moment = eventAt(this.machine.tick);
    if (this.isAt(this.startedAt)) return this.stopsFor(undefined);
    if (thread.event !== 'change') this.timeline.mark('error', this.machine.tick);
    let halt: Halt | undefined;
    for (const goal of this.goals) halt = goal.atEvent?.(thread) ?? halt;
    return this.stopsFor(halt);
  }

  watchesChange(changed: object): boolean {
    // The announcement is a moment, which may be the one that the run is bound for.
    return this.target !== undefined || this.goals.some((goal) => goal.watchesChange?.(changed));
  }

  jumped(continuation: Continuation | undefined, value: Value | undefined): void {
    if (!this.followsThreads) return;
    for (const goal of this.goals) goal.jumped?.(continuation, value);
    this.refresh();
  }

  returned(value: Value): void {
    if (this.followsThreads) for (const goal of this.goals) goal.returned?.(value);
  }

  switched(from: Thread, turnStart: number): void {
    this.timeline.ran(from.id, turnStart, this.machine.tick - 1);
    if (!this.followsThreads) return;
    for (const goal of this.goals) goal.switched?.(from);
    this.refresh();
  }
}
