// The ways of moving through a run, forwards and backwards. Each ends with the machine stopped and says why.

import { compareMoments, idleAt, type Moment, startOfTick } from '../../history/moment.ts';
import { describeDeadlock } from '../../machine/threads/deadlock.ts';
import { Placement } from '../placing/placement.ts';
import type { CatchMode, Motion, Selection } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { goToCause } from '../stops/bisect.ts';
import type { BreakpointTable } from '../stops/breakpoints.ts';
import { countAll, countFromStart, recount } from '../stops/counting.ts';
import { goToLastChange } from '../stops/last-change.ts';
import { sitesOf } from '../stops/sites.ts';
import { Stops } from '../stops/stops.ts';
import { Passings } from '../watching/occurrences.ts';
import { Cancelled } from './execution.ts';
import type { Goal, Halt } from './goal.ts';
import { Journey } from './journey.ts';
import { goToLast } from './search.ts';
import { firstStatement, stepGoal } from './stepping.ts';

const ENTRY: Halt = { reason: 'entry', message: 'at the start' };
const HISTORY_START: Halt = { reason: 'history-start', message: 'start of history' };
const HISTORY_END: Halt = { reason: 'history-end', message: 'end of history' };
const STEPPED: Halt = { reason: 'step', message: 'step' };
const PAUSED: Halt = { reason: 'pause', message: 'paused' };
const LONGEST_TRAIL = 10_000;

/** A step forward, remembered so that its reverse lands exactly where it began, even in another thread or frame. */
interface Footprint {
  readonly motion: Motion;
  readonly from: Moment;
  readonly to: Moment;
  readonly selection: Selection;
}

export class Navigator {
  catchMode: CatchMode = 'uncaught';
  readonly journey: Journey;
  /** Stands for the run's history, and is another once a future has been dropped. */
  past = {};
  private entry: Moment = startOfTick(0);
  private trail: Footprint[] = [];

  constructor(
    private readonly run: Run,
    private readonly breakpoints: BreakpointTable,
  ) {
    this.journey = new Journey(run.trace?.marks ?? []);
  }

  async start(): Promise<Halt> {
    const halt = await this.forward([firstStatement(ENTRY), new Stops(this.run, undefined, 'uncaught', false)]);
    this.entry = this.run.execution.moment;
    return halt;
  }

  begin(): Promise<Halt> {
    this.run.execution.revisit();
    return this.move('continue');
  }

  async move(motion: Motion): Promise<Halt> {
    const { execution, selection, machine } = this.run;
    const from = execution.moment;
    const stops = await this.forwardStops();
    const thread = this.run.currentThread;
    const halt = await this.forward([...this.stepGoals(motion, false), stops]);
    if (motion === 'continue') return halt;
    if (compareMoments(from, execution.moment) < 0) this.trail.push({ motion, from, to: execution.moment, selection });
    if (this.trail.length > LONGEST_TRAIL * 2) this.trail = this.trail.slice(LONGEST_TRAIL);
    if (halt.reason === 'step' && thread.hasEnded && machine.thread.id !== thread.id)
      return { ...halt, message: `${halt.message}, after the end of the thread that it began in` };
    const wasInterrupted = halt.breakpoint !== undefined && machine.thread.id !== thread.id;
    return wasInterrupted ? { ...halt, message: `${halt.message}, in another thread, interrupted the step` } : halt;
  }

  async moveBack(motion: Motion): Promise<Halt> {
    const { execution } = this.run;
    const origin = execution.moment;
    const footprint = this.trail.findLast(({ to }) => compareMoments(to, origin) === 0);
    if (footprint?.motion === motion && footprint.from.tick >= this.run.history.firstTick) {
      this.trail.length = this.trail.indexOf(footprint);
      const halt = await this.arrive(footprint.from, STEPPED);
      if (footprint.selection.kind === 'thread') this.run.selection = footprint.selection;
      return halt;
    }
    const steps = this.stepGoals(motion, true);
    const stops = new Stops(this.run, this.breakpoints, this.catchMode, true);
    const halt = await this.orStay(async () => {
      if (motion === 'continue') await countFromStart(this.run, this.breakpoints);
      return goToLast(execution, [...steps, stops], origin, { reason: 'watch', message: 'a watched value changed' });
    });
    return halt === undefined ? this.goToStart() : this.settleInPast(halt);
  }

  async runTo(file: string | undefined, line: number): Promise<Halt> {
    const { where: spec, stale, pending, note } = new Placement({ file, line }).update(this.run.sources);
    if (stale || pending) throw new Error(note);
    const arrivals = new Passings(this.run, (code) => sitesOf(code, spec), undefined);
    arrivals.listener = { count: () => true, meet: () => ({ reason: 'step', message: `reached line ${spec.line}` }) };
    return this.forward([arrivals, await this.forwardStops()]);
  }

  /** Breakpoints count their hits on the way, but only the goal or an error stops it. */
  async runFromEntry(...goals: Goal[]): Promise<Halt> {
    const { execution } = this.run;
    execution.revisit();
    const halt = await execution.run([...goals, new Stops(this.run, undefined, 'uncaught', false)]);
    if (halt.reason !== 'pause') await countAll(this.run, this.breakpoints);
    return this.settle(halt);
  }

  async goTo(tick: number | 'start' | 'end'): Promise<Halt> {
    const { execution, history } = this.run;
    if (tick === 'end')
      return this.arrive(
        execution.lastTick > execution.frontier.tick ? idleAt(execution.lastTick) : execution.frontier,
        HISTORY_END,
      );
    if (tick === 'start' || tick <= Math.max(this.entry.tick, history.firstTick)) return this.goToStart();
    if (!Number.isSafeInteger(tick)) throw new Error('a tick is a whole number');
    const halt: Halt = { reason: 'goto', message: `tick ${tick}` };
    if (tick <= execution.frontier.tick) return this.arrive(startOfTick(tick), halt);
    await execution.seek(execution.frontier);
    const reached = await this.forward([new Stops(this.run, undefined, this.catchMode, false)], startOfTick(tick));
    return reached.reason === 'goto' ? halt : reached;
  }

  async lastChange(place: string): Promise<Halt> {
    const halt = await this.orStay(async () => {
      const found = await goToLastChange(this.run, place);
      if (found === undefined)
        throw new Error(`no earlier assignment to ${place} is in history; origin follows its value`);
      return found;
    });
    return this.settleInPast(halt);
  }

  async bisect(expression: string): Promise<Halt> {
    return this.settleInPast(await this.orStay(() => goToCause(this.run, expression)));
  }

  /** If the search is paused or fails, the machine goes back to where it was. */
  async orStay<T>(search: () => Promise<T>): Promise<T | Halt> {
    const { execution } = this.run;
    const { moment, leaps } = execution;
    try {
      return await search();
    } catch (error) {
      if (execution.leaps !== leaps) await execution.seek(moment);
      if (error instanceof Cancelled) return PAUSED;
      throw error;
    }
  }

  /** The past has been changed, so the steps that led on from here lead nowhere. */
  forgetFuture(): void {
    const { moment } = this.run.execution;
    this.trail = this.trail.filter(({ to }) => compareMoments(to, moment) <= 0);
    this.breakpoints.forget(moment);
    this.journey.dropAfter(moment);
    this.past = {};
  }

  private async goToStart(): Promise<Halt> {
    const { firstTick } = this.run.history;
    return this.arrive(this.entry.tick >= firstTick ? this.entry : startOfTick(firstTick), HISTORY_START);
  }

  /** To a moment that is already known. What a trace prints on the way there is not shown. */
  async jump(moment: Moment, halt: Halt): Promise<Halt> {
    const { journal, firstTick } = this.run.history;
    if (moment.tick < firstTick - 1) throw new Error('that moment is no longer in history');
    journal.isQuiet = true;
    return this.arrive(moment, halt).finally(() => {
      journal.isQuiet = false;
    });
  }

  async arrive(moment: Moment, halt: Halt): Promise<Halt> {
    await this.run.execution.seek(moment);
    return this.settleInPast(halt);
  }

  private async settleInPast(halt: Halt): Promise<Halt> {
    await recount(this.run, this.breakpoints);
    return this.settle(halt);
  }

  private async forward(goals: readonly Goal[], until?: Moment): Promise<Halt> {
    return this.settle(await this.run.execution.run(goals, until));
  }

  private settle(halt: Halt): Halt {
    const { machine, execution } = this.run;
    const { outcome, main } = machine.state;
    this.journey.arrived(execution.moment, halt, this.run.selection);
    this.run.selection = {
      kind: 'thread',
      id: (outcome !== undefined || machine.thread.hasEnded ? main : machine.thread).id,
      frame: 0,
    };
    if (halt !== ENTRY && halt !== HISTORY_START) execution.timeline.mark('stop', machine.tick);
    if (outcome === undefined) return halt;
    if (outcome.reason === 'deadlock') return { reason: 'deadlock', message: describeDeadlock(machine).trimEnd() };
    const message =
      outcome.reason === 'finished'
        ? 'the program has finished'
        : `the program has ended with status ${outcome.status}`;
    return { reason: 'ended', message };
  }

  private stepGoals(motion: Motion, backward: boolean): Goal[] {
    if (motion === 'continue') return [];
    const thread = this.run.currentThread;
    const { selection, machine } = this.run;
    const activation =
      selection.kind === 'thread'
        ? this.run.activation
        : this.run.activationAt({ kind: 'thread', id: thread.id, frame: 0 });
    return [stepGoal(machine, motion, thread, activation, backward)];
  }

  /** It may replay the way here, so it comes before anything that holds on to a thread or a frame. */
  private async forwardStops(): Promise<Stops> {
    const stops = new Stops(this.run, this.breakpoints, this.catchMode, false);
    await this.run.execution.recover([stops]);
    return stops;
  }
}
