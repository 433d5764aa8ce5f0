// Moves a machine through time. Forwards it runs until a goal is met. To go back it restores a checkpoint, runs
// translated up to the tick before, and steps the rest.

import { type Code, Op } from '../../compiler/code.ts';
import type { Edit, History } from '../../history/history.ts';
import { EndOfJournal } from '../../history/journal.ts';
import { compareMoments, earliest, eventAt, idleAt, isIdle, type Moment, startOfTick } from '../../history/moment.ts';
import { Timeline } from '../../history/timeline.ts';
import { checkEnding, type Ending } from '../../history/trace/ending.ts';
import { clock } from '../../host/clock.ts';
import type { Machine, Pause } from '../../machine/machine.ts';
import type { Observer } from '../../machine/observer.ts';
import type { Continuation, Frame } from '../../machine/procedures.ts';
import { giveWay, turnTimer } from '../../machine/runner.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Source } from '../../source/source.ts';
import type { Value } from '../../values/value.ts';
import type { Goal, Halt } from './goal.ts';

export interface Found {
  readonly moment: Moment;
  readonly halt: Halt;
}

export interface ExecutionHooks {
  redo(edit: Edit): Promise<void>;
  loaded(source: Source): void;
  /** Between turns of a long run. */
  progress(): void;
}

const ARRIVED: Halt = { reason: 'goto', message: '' };
const PAUSED: Halt = { reason: 'pause', message: 'paused' };
const ENDED: Halt = { reason: 'ended', message: '' };
const END_OF_TRACE: Halt = { reason: 'history-end', message: 'end of the recording' };

/** Going back searches windows of ticks that grow from this size by this factor. */
const FIRST_WINDOW = 16;
const WINDOW_GROWTH = 8;
/** How far before its target a long replay leaves checkpoints, for the steps back that tend to follow. */
const DENSE_DISTANCES = [300_000, 3_000];
/** A pause waits this many turns for a statement, before it stops inside the library. */
const PAUSE_TURNS = 3;
const THREAD_CONCERNS: readonly (keyof Goal)[] = ['watchDepth', 'jumped', 'returned', 'switched', 'noted'];

export class Execution implements Observer {
  /** Where the machine is, while it is stopped. */
  moment = startOfTick(0);
  /** The furthest that it has been. */
  frontier = this.moment;
  pauseRequested = false;
  hasForked = false;
  /** How often a checkpoint has been restored. A replay makes objects anew, so identities do not outlast one. */
  replays = 0;
  watchDepth = 0;
  private watchesChanges = false;
  readonly timeline = new Timeline();
  private goals: readonly Goal[] = [];
  /** Whether any goal cares about switches, jumps and locks. Those of a plain `continue` do not. */
  private followsThreads = false;
  /** The run is within a tick of this moment, and is being stepped to it. */
  private target: Moment | undefined = undefined;
  private pausing = false;
  private halt: Halt | undefined = undefined;
  private startedAt = this.moment;

  constructor(
    readonly machine: Machine,
    readonly history: History,
    /** How the trace that is being replayed ends. */
    private readonly ending: Ending | undefined,
    private readonly hooks: ExecutionHooks,
  ) {
    machine.observer = this;
  }

  /** The last tick that is known to come. */
  get lastTick(): number {
    return Math.max(this.machine.tick, this.frontier.tick, this.hasForked ? 0 : (this.ending?.moment.tick ?? 0));
  }

  /** Where a trace that stops short of its program's end does so. */
  get end(): Moment | undefined {
    return this.hasForked || this.ending?.status !== undefined ? undefined : this.ending?.moment;
  }

  get isInPast(): boolean {
    return compareMoments(this.moment, this.frontier) < 0;
  }

  /** Runs until a goal is met, the user pauses, or the moment `until` has come. */
  run(goals: readonly Goal[], until?: Moment): Promise<Halt> {
    return this.advance(goals, until, Infinity, true);
  }

  async seek(moment: Moment): Promise<void> {
    await this.approach(moment.tick);
    await this.advance([], moment, Infinity, false);
  }

  /** The last moment before `before` at which a goal is met. It leaves the machine anywhere in the past. */
  async findLast(goals: readonly Goal[], before: Moment): Promise<Found | 'none' | 'paused'> {
    let found: Found | undefined;
    const recorders = goals.map((goal) => recording(goal, (halt) => (found = { moment: this.moment, halt })));
    let until = before;
    for (const start of this.windowsBefore(before)) {
      await this.approach(start);
      if ((await this.run(recorders, until)) === PAUSED) return 'paused';
      if (found !== undefined) return found;
      until = startOfTick(start);
    }
    return 'none';
  }

  /** The first ticks of ever longer stretches of the past. */
  *windowsBefore(moment: Moment): Iterable<number> {
    for (let size = FIRST_WINDOW; ; size *= WINDOW_GROWTH) {
      const { firstTick } = this.history;
      yield Math.max(firstTick, moment.tick - size);
      if (moment.tick - size <= firstTick) return;
    }
  }

  /** Puts the machine somewhere in the tick before this one. */
  async approach(tick: number): Promise<void> {
    const { machine, history } = this;
    const checkpoint = history.before(tick);
    if (machine.tick >= tick || machine.tick < checkpoint.snapshot.tick) {
      history.restore(checkpoint);
      machine.probes.forget();
      this.replays++;
    }
    this.moment = startOfTick(machine.tick);
    for (const distance of DENSE_DISTANCES) {
      if (tick - machine.tick < distance * 2) continue;
      await this.advance([], undefined, tick - distance, false);
      history.nearCursor();
    }
    await this.advance([], undefined, tick - 1, false);
  }

  /** The goals watch other code now. Only while no translated code is running. */
  goalsChanged(): void {
    this.machine.translations.rewatch();
  }

  /** The present becomes the end of history. */
  dropFuture(): void {
    this.history.dropFuture();
    this.timeline.dropAfter(this.moment.tick);
    this.frontier = this.moment;
    this.hasForked = true;
  }

  private async advance(
    goals: readonly Goal[],
    until: Moment | undefined,
    tickLimit: number,
    pausable: boolean,
  ): Promise<Halt> {
    this.goals = goals;
    this.followsThreads = goals.some((goal) => THREAD_CONCERNS.some((name) => name in goal));
    this.startedAt = this.moment;
    this.machine.translations.rewatch();
    this.machine.probes.use(
      goals.flatMap(({ probes = [] }) => probes),
      goals.length === 0,
    );
    try {
      return await this.drive(until, tickLimit, pausable);
    } catch (thrown) {
      if (!(thrown instanceof EndOfJournal)) throw thrown;
      this.moment = idleAt(this.machine.tick);
      return END_OF_TRACE;
    } finally {
      this.goals = [];
      this.history.journal.holdAt = -1;
      if (compareMoments(this.moment, this.frontier) > 0) this.frontier = this.moment;
    }
  }

  private async drive(until: Moment | undefined, tickLimit: number, pausable: boolean): Promise<Halt> {
    const { machine, history } = this;
    for (let pausingTurns = 0; ; ) {
      const edit: Edit | undefined = history.edits[history.editsDone];
      const target = earliest(until, edit?.moment, this.end);
      this.pausing = pausable && this.pauseRequested;
      const pause = this.runTurn(target, tickLimit);
      if (pause !== 'stopped') this.moment = pause === 'limit' ? startOfTick(machine.tick) : idleAt(machine.tick);
      const isExact = pause !== 'limit' && pause !== 'interrupted';
      const reached = (moment: Moment | undefined): boolean =>
        isExact && moment !== undefined && compareMoments(this.moment, moment) >= 0;
      if (edit !== undefined && reached(edit.moment)) {
        await this.hooks.redo(edit);
        history.editsDone++;
      } else if (pause === 'stopped' && this.halt !== ARRIVED) return this.halt as Halt;
      else if (pause === 'ended') {
        if (this.ending !== undefined && !this.hasForked) checkEnding(this.ending, machine, history.journal);
        return ENDED;
      } else if (reached(until)) return ARRIVED;
      else if (reached(this.end)) return END_OF_TRACE;
      else if (pause === 'limit') {
        if (machine.tick >= tickLimit) return ARRIVED;
      } else if (this.pausing && (pause === 'waiting' || ++pausingTurns > PAUSE_TURNS)) return PAUSED;
      else {
        if (pausable) this.hooks.progress();
        await giveWay(machine, pause === 'waiting');
      }
    }
  }

  private runTurn(target: Moment | undefined, tickLimit: number): Pause {
    const { machine, history } = this;
    const { tick } = machine;
    const isNear = target !== undefined && tick >= target.tick - 1;
    this.target = isNear ? target : undefined;
    history.journal.holdAt = target !== undefined && isIdle(target) ? target.tick : -1;
    this.refresh();
    const start = clock();
    const limit = target === undefined || isNear ? tickLimit : Math.min(tickLimit, target.tick - 1);
    const pause = machine.run(limit, turnTimer(machine));
    this.timeline.ran(machine.thread.id, machine.state.turnStart, machine.tick);
    history.ran(tick, clock() - start);
    return pause;
  }

  private refresh(): void {
    let depth = this.target !== undefined || this.pausing ? Infinity : 0;
    let watchesChanges = false;
    for (const goal of this.goals) {
      depth = Math.max(depth, goal.watchDepth ?? 0);
      watchesChanges ||= goal.watchesChanges === true;
    }
    this.watchDepth = depth;
    this.watchesChanges = watchesChanges;
  }

  /** Notes the moment, and says what the goals may not: that the target has come, or that the run starts here. */
  private visit(moment: Moment): 'target' | 'start' | undefined {
    this.moment = moment;
    if (this.target !== undefined && compareMoments(moment, this.target) >= 0) {
      this.halt = ARRIVED;
      return 'target';
    }
    return moment.tick === this.startedAt.tick && compareMoments(moment, this.startedAt) === 0 ? 'start' : undefined;
  }

  watches(code: Code): boolean {
    return this.goals.some((goal) => goal.watches?.(code));
  }

  beforeInstruction(frame: Frame): boolean {
    const instruction = frame.closure.code.instructions[frame.pc];
    const special = this.visit({ tick: this.machine.tick, depth: frame.depth, pc: frame.pc });
    if (special === 'start') for (const goal of this.goals) goal.startsAt?.(frame, instruction);
    if (special !== undefined) return special === 'target';
    this.halt = this.pausing && instruction.op === Op.Statement ? PAUSED : undefined;
    // Later goals win, and each is asked, because breakpoints count their hits.
    for (const goal of this.goals) this.halt = goal.atInstruction?.(frame, instruction) ?? this.halt;
    return this.halt !== undefined;
  }

  beforeEvent(thread: Thread): boolean {
    const special = this.visit(eventAt(this.machine.tick));
    if (special !== undefined) return special === 'target';
    if (thread.event !== 'change') this.timeline.mark('error', this.machine.tick);
    this.halt = undefined;
    for (const goal of this.goals) this.halt = goal.atEvent?.(thread) ?? this.halt;
    return this.halt !== undefined;
  }

  watchesChange(): boolean {
    return this.watchesChanges;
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

  entered(frame: Frame): void {
    for (const goal of this.goals) goal.entered?.(frame);
  }

  noted(what: 'lock' | 'unlock', lock: object, thread: Thread): void {
    if (this.followsThreads) for (const goal of this.goals) goal.noted?.(what, lock, thread);
  }

  loaded(source: Source): void {
    this.hooks.loaded(source);
  }
}

/** The goal with each of its stops turned into a note. */
function recording(goal: Goal, note: (halt: Halt) => void): Goal {
  const noted = (halt: Halt | undefined): undefined => {
    if (halt !== undefined) note(halt);
    return undefined;
  };
  return {
    get watchDepth() {
      return goal.watchDepth;
    },
    watchesChanges: goal.watchesChanges,
    watches: (code) => goal.watches?.(code) ?? false,
    atInstruction: (frame, instruction) => noted(goal.atInstruction?.(frame, instruction)),
    atEvent: (thread) => noted(goal.atEvent?.(thread)),
  };
}
