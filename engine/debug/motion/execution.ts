// Moves a machine through time. Forwards it runs until a goal is met. To go back it restores a checkpoint, runs
// translated up to the tick before, and steps the rest.

import { callMoment } from '../../history/call-moment.ts';
import { type Checkpoint, type Edit, type History, SEARCH_GAP } from '../../history/history.ts';
import { EndOfJournal } from '../../history/journal.ts';
import { compareMoments, earliest, idleAt, isIdle, type Moment, startOfTick } from '../../history/moment.ts';
import { OutOfTime } from '../../history/snapshot.ts';
import { Timeline } from '../../history/timeline.ts';
import { checkEnding, type Ending } from '../../history/trace/ending.ts';
import { clock } from '../../host/clock.ts';
import { settledBytes } from '../../host/heap.ts';
import type { Machine, Pause } from '../../machine/machine.ts';
import { ProbeFault } from '../../machine/probes/fault.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import { giveWay } from '../../machine/runner.ts';
import { USUAL_TURN } from '../../machine/turns.ts';
import type { Source } from '../../source/source.ts';
import { Interrupted } from '../../values/long-work.ts';
import { ARRIVED, type Goal, type Halt, PAUSED, subjectsOf } from './goal.ts';
import { interruptibly } from './interruptible.ts';
import { Referee } from './referee.ts';
import { Search } from './search.ts';

export interface ExecutionHooks {
  redo(edit: Edit): Promise<void>;
  loaded(source: Source): void;
  /** Between turns of a long run. */
  progress(): void;
}

/** The user has paused a replay, which leaves the machine anywhere. */
export class Cancelled extends Error {
  constructor() {
    super('cancelled');
  }
}

const ENDED: Halt = { reason: 'ended', message: '' };
const END_OF_TRACE: Halt = { reason: 'history-end', message: 'end of the recording' };

/** How far before its target a long replay leaves checkpoints, for the steps back that tend to follow. */
const DENSE_DISTANCES = [300_000, 3_000];
/** In a large heap the first is costly, and the second too unless little has changed between them. */
const CLOSER_DISTANCES = [30_000, 3_000];
const LARGE_HEAP = 64 * 2 ** 20;
const CLOSE_DISTANCE = 100;
/** In ticks, and in milliseconds. */
const LEAST_SWEEP = 100_000;
const LONGEST_SWEEP = 1500;
/** A pause waits this many turns for a statement, before it stops inside the library. */
const PAUSE_TURNS = 3;
/** And so many milliseconds for a built-in that it meets on the way. */
const PAUSE_TIME = 150;

export class Execution {
  /** The furthest that it has been. */
  frontier = startOfTick(0);
  pauseRequested = false;
  hasForked = false;
  /** Set by work that replays the same stretches many times. */
  isSearching = false;
  /** A built-in has given up for a pause. The machine can be looked at, but only a replay lets it go on. */
  isCutShort = false;
  /** How often a checkpoint has been restored. A replay makes objects anew, so identities do not outlast one. */
  replays = 0;
  restored: Checkpoint;
  /** Grows whenever the machine moves with no goal looking. */
  leaps = 0;
  /** The milliseconds for which goals have been looking. */
  timeWithGoals = 0;
  readonly timeline = new Timeline();
  private readonly referee: Referee;

  constructor(
    readonly machine: Machine,
    readonly history: History,
    /** How the trace that is being replayed ends. */
    private readonly ending: Ending | undefined,
    private readonly hooks: ExecutionHooks,
  ) {
    this.referee = new Referee(machine, this.timeline, (source) => hooks.loaded(source));
    machine.observer = this.referee;
    this.restored = history.before(0);
    history.onWrite = (stream, text) => this.referee.wrote(stream, text);
  }

  /** Where the machine is, while it is stopped. */
  get moment(): Moment {
    return this.referee.moment;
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

  /** The last moment that can be reached without doing anything new. */
  get horizon(): Moment {
    const recorded = this.hasForked ? undefined : this.ending?.moment;
    return recorded !== undefined && compareMoments(recorded, this.frontier) > 0 ? recorded : this.frontier;
  }

  within(moment: Moment): Moment {
    return earliest(moment, this.horizon) as Moment;
  }

  /** Runs until a goal is met, the user pauses, or the moment `until` has come. Goals are asked about that one too. */
  async run(goals: readonly Goal[], until?: Moment): Promise<Halt> {
    if (this.isCutShort) await this.mend(goals);
    return this.advance(goals, until, Infinity, true);
  }

  /** Replays up to the call that was cut short. Throws `Cancelled`. */
  async mend(goals: readonly Goal[] = []): Promise<void> {
    const { moment } = this;
    await this.seek(moment, goals);
    // A call that the library made has no moment of its own, and the instruction after it has yet to be looked at.
    if (compareMoments(this.moment, moment) > 0) this.revisit();
  }

  /** Gives what puts the machine back just as it is now, with the very same objects. */
  remember(): () => void {
    const { machine, history, moment, frontier, isCutShort } = this;
    const { haveSeen, isAlerted } = machine.probes;
    const checkpoint = history.checkpointAside();
    return () => {
      this.restore(checkpoint);
      Object.assign(machine.probes, { haveSeen, isAlerted });
      Object.assign(this, { frontier, isCutShort });
      this.referee.moment = moment;
    };
  }

  /** Lets the next run stop at the very instruction that it starts from. */
  revisit(): void {
    this.machine.probes.haveSeen = false;
    this.referee.moment = startOfTick(this.moment.tick);
  }

  /** Afterwards the goals' subjects are known. */
  async seek(moment: Moment, goals: readonly Goal[] = []): Promise<void> {
    await this.approach(moment.tick, goals, false);
    await this.pass(goals, moment, Infinity, false);
  }

  /** Comes back to the present by another replay, if that is what it takes to know the goals' subjects. */
  async recover(goals: readonly Goal[]): Promise<void> {
    if (this.isCutShort) await this.mend(goals);
    else if (!subjectsOf(goals).every((subject) => subject.isKnown())) await this.seek(this.moment, goals);
  }

  /**
   * Replays a stretch with the goals on. They may see the end of the tick before it too. It gives the reason if one of
   * them stops it, which with a `search` none does. Throws `Cancelled`.
   */
  async scan(goals: readonly Goal[], fromTick: number, until: Moment, search?: Search): Promise<Halt | undefined> {
    await this.approach(fromTick, goals, true);
    const halt = await this.referee.searching(search, false, () => this.run(goals, until));
    if (halt === PAUSED) throw new Cancelled();
    return halt === ARRIVED || halt === ENDED || halt === END_OF_TRACE ? undefined : halt;
  }

  /**
   * A `scan` from the checkpoint before `until`, which on its way leaves the checkpoints that an approach would. It gives
   * its first tick, or undefined if it has given up, as the goals make it slow or a shorter way is to be had.
   */
  async sweep(goals: readonly Goal[], until: Moment, search: Search): Promise<number | undefined> {
    const fromTick = this.history.before(until.tick).snapshot.tick + 1;
    if (until.tick - fromTick < LEAST_SWEEP || goals.some((goal) => 'watchDepth' in goal || 'watches' in goal))
      return undefined;
    await this.approach(fromTick, goals, true);
    const start = clock();
    const timer: Goal = {
      turnBegins: () => {
        const time = clock() - start;
        const share = (this.machine.tick - fromTick) / (until.tick - fromTick);
        // One stop is a sign of more, and the last of them is then sooner found from the end.
        if (search.last !== undefined || (time > USUAL_TURN && time > share * LONGEST_SWEEP)) throw new OutOfTime();
      },
    };
    const runTo = async (tickLimit: number, moment?: Moment): Promise<void> => {
      const run = () => this.advance([...goals, timer], moment, tickLimit, true);
      if ((await this.referee.searching(search, false, run)) === PAUSED) throw new Cancelled();
    };
    try {
      await this.leaveCheckpoints(until.tick, false, runTo);
      await runTo(Infinity, until);
      return fromTick;
    } catch (thrown) {
      if (thrown instanceof OutOfTime) return undefined;
      throw thrown;
    }
  }

  /** Goes to a moment with the goals on, and gives the reason that they have to stop there. */
  async meet(goals: readonly Goal[], moment: Moment): Promise<Halt | undefined> {
    await this.approach(moment.tick, goals, false);
    const halt = await this.referee.searching(new Search(moment), true, () =>
      this.advance(goals, moment, Infinity, false),
    );
    return halt === ARRIVED ? undefined : halt;
  }

  /** For a tap that has found a stop: whether the stack must unwind for it. A search only needs its moment. */
  wantsStop(depth: number, pc: number): boolean {
    return this.referee.wantsStop(depth, pc);
  }

  /** The goals watch other code now. Only while no translated code is running. */
  goalsChanged(): void {
    this.referee.rearm();
  }

  /** The present becomes the end of history. */
  dropFuture(): void {
    this.history.dropFuture();
    this.timeline.dropAfter(this.moment.tick);
    this.frontier = this.moment;
    this.hasForked = true;
  }

  /** Puts the machine somewhere in the tick before this one. */
  private async approach(tick: number, goals: readonly Goal[], pausable: boolean): Promise<void> {
    const { machine, history } = this;
    const subjects = subjectsOf(goals);
    const start = (): Checkpoint | undefined =>
      history.lastBefore(tick, (checkpoint) => subjects.every((subject) => subject.canStartFrom(checkpoint)));
    const isAhead = machine.tick < tick && !this.isCutShort && subjects.every((subject) => subject.isKnown());
    let checkpoint = start();
    if (!isAhead || machine.tick < (checkpoint?.snapshot.tick ?? 0)) {
      if (checkpoint === undefined) for (const subject of subjects) await subject.reachBack();
      checkpoint ??= start() ?? history.before(0);
      this.restore(checkpoint);
      for (const subject of subjects) subject.isKnown();
    }
    this.referee.moment = startOfTick(machine.tick);
    await this.leaveCheckpoints(tick, true, (limit) => this.pass(goals, undefined, limit, pausable));
    if (history.isSlowBetween(Math.max(machine.tick + 1, tick - CLOSE_DISTANCE), tick - 1))
      await this.creep(goals, tick - 1, pausable);
    await this.pass(goals, undefined, tick - 1, pausable);
  }

  private async leaveCheckpoints(
    tick: number,
    insists: boolean,
    runTo: (tick: number) => Promise<void>,
  ): Promise<void> {
    for (const distance of settledBytes() > LARGE_HEAP ? CLOSER_DISTANCES : DENSE_DISTANCES) {
      if (tick - this.machine.tick < distance * 2) continue;
      await runTo(tick - distance);
      this.history.nearCursor(insists);
    }
  }

  /** Goes the last of the way a tick at a time, to leave a checkpoint just after a long call into the library. */
  private async creep(goals: readonly Goal[], tick: number, pausable: boolean): Promise<void> {
    const { machine, history } = this;
    let insists = true;
    for (let next = Math.max(machine.tick + 1, tick - CLOSE_DISTANCE); next <= tick; next++) {
      await this.pass(goals, undefined, next, pausable);
      if (history.isSlowToReplay && history.nearCursor(insists)) insists = false;
    }
  }

  private restore(checkpoint: Checkpoint): void {
    this.history.restore(checkpoint);
    this.machine.probes.forget();
    this.restored = checkpoint;
    this.isCutShort = false;
    this.replays++;
    this.leaps++;
  }

  /** Runs with the goals off, but for what keeps their subjects known. */
  private async pass(
    goals: readonly Goal[],
    until: Moment | undefined,
    tickLimit: number,
    pausable: boolean,
  ): Promise<void> {
    this.leaps++;
    const probes = subjectsOf(goals).flatMap((subject) => subject.probes);
    if ((await this.advance([], until, tickLimit, pausable, probes)) === PAUSED) throw new Cancelled();
  }

  private async advance(
    goals: readonly Goal[],
    until: Moment | undefined,
    tickLimit: number,
    pausable: boolean,
    probes: readonly Probe[] = [],
  ): Promise<Halt> {
    this.referee.startedAt = this.moment;
    this.referee.arm(goals, goals.length === 0, probes);
    const start = clock();
    try {
      return await this.drive(until, tickLimit, pausable);
    } catch (thrown) {
      if (thrown instanceof Interrupted) {
        this.isCutShort = true;
        this.referee.moment = callMoment(this.machine);
        return PAUSED;
      }
      if (thrown instanceof ProbeFault) {
        // The stack is lost, so the machine has to come back to the start of this tick by a replay.
        this.isCutShort = true;
        this.referee.moment = startOfTick(this.machine.tick);
      }
      if (!(thrown instanceof EndOfJournal)) throw thrown;
      this.referee.moment = idleAt(this.machine.tick);
      return END_OF_TRACE;
    } finally {
      this.referee.disarm();
      if (goals.length > 0) this.timeWithGoals += clock() - start;
      this.history.journal.holdAt = -1;
      if (compareMoments(this.moment, this.frontier) > 0) this.frontier = this.moment;
    }
  }

  private async drive(until: Moment | undefined, tickLimit: number, pausable: boolean): Promise<Halt> {
    const { machine, history } = this;
    for (let pausingTurns = 0; ; ) {
      const edit: Edit | undefined = history.edits[history.editsDone];
      const target = earliest(until, edit?.moment, this.end);
      const pausing = pausable && this.pauseRequested;
      const pause = this.runTurn(target, tickLimit, pausing);
      if (pause !== 'stopped')
        this.referee.moment = pause === 'limit' ? startOfTick(machine.tick) : idleAt(machine.tick);
      const { halt } = this.referee;
      const isExact = pause !== 'limit' && pause !== 'interrupted';
      const reached = (moment: Moment | undefined): boolean =>
        isExact && moment !== undefined && compareMoments(this.moment, moment) >= 0;
      if (edit !== undefined && reached(edit.moment)) {
        await this.hooks.redo(edit);
        history.editsDone++;
        this.referee.startedAt = this.moment;
        if (pause === 'stopped' && halt !== ARRIVED) return halt as Halt;
      } else if (pause === 'stopped' && halt !== ARRIVED) return halt as Halt;
      else if (pause === 'ended') {
        if (this.ending !== undefined && !this.hasForked) checkEnding(this.ending, machine, history.journal);
        return ENDED;
      } else if (reached(until)) return ARRIVED;
      else if (reached(this.end)) return END_OF_TRACE;
      else if (pause === 'limit') {
        if (machine.tick >= tickLimit) return ARRIVED;
      } else if (pausing && (pause === 'waiting' || ++pausingTurns > PAUSE_TURNS)) return PAUSED;
      else {
        if (pausable) this.hooks.progress();
        await giveWay(machine, pause === 'waiting');
      }
    }
  }

  private runTurn(target: Moment | undefined, tickLimit: number, pausing: boolean): Pause {
    const { machine, history } = this;
    const { tick } = machine;
    const isNear = target !== undefined && tick >= target.tick - 1;
    history.journal.holdAt = target !== undefined && isIdle(target) ? target.tick : -1;
    this.referee.turnBegins(isNear ? target : undefined, pausing);
    const start = clock();
    const limit = target === undefined || isNear ? tickLimit : Math.min(tickLimit, target.tick - 1);
    const longest = Math.min(history.pruner.longestTurn, this.isSearching ? SEARCH_GAP : USUAL_TURN);
    const pause = interruptibly(
      machine,
      () => machine.run(limit, machine.turns.next(longest)),
      pausing ? start + PAUSE_TIME : Infinity,
      () => this.hooks.progress(),
    );
    this.referee.turnEnds();
    this.timeline.ran(machine.thread.id, machine.state.turnStart, machine.tick);
    history.ran(tick, clock() - start, this.isSearching);
    return pause;
  }
}
