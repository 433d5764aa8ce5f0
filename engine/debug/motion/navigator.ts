// The ways of moving through a run, forwards and backwards. Each ends with the machine stopped and says why.

import { compareMoments, idleAt, type Moment, startOfTick } from '../../history/moment.ts';
import { describeDeadlock } from '../../machine/threads/deadlock.ts';
import type { CatchMode, Motion, Selection } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import type { BreakpointTable } from '../stops/breakpoints.ts';
import { findLastChange } from '../stops/last-change.ts';
import { sitesOf } from '../stops/sites.ts';
import { Stops } from '../stops/stops.ts';
import type { Goal, Halt } from './goal.ts';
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
  private entry: Moment = startOfTick(0);
  private trail: Footprint[] = [];

  constructor(
    private readonly run: Run,
    private readonly breakpoints: BreakpointTable,
  ) {}

  async start(): Promise<Halt> {
    const halt = await this.forward([firstStatement(ENTRY), new Stops(this.run, undefined, 'uncaught', false)]);
    this.entry = this.run.execution.moment;
    return halt;
  }

  async begin(): Promise<Halt> {
    const { frame } = this.run.machine.thread;
    const halt = frame && this.stops(false).atInstruction(frame, frame.closure.code.instructions[frame.pc]);
    return halt ? this.settle(halt) : this.move('continue');
  }

  async move(motion: Motion): Promise<Halt> {
    const { execution, selection, machine } = this.run;
    const from = execution.moment;
    const thread = this.run.currentThread;
    const halt = await this.forward([...this.stepGoals(motion, false), this.stops(false)]);
    if (motion === 'continue') return halt;
    if (compareMoments(from, execution.moment) < 0) this.trail.push({ motion, from, to: execution.moment, selection });
    if (this.trail.length > LONGEST_TRAIL * 2) this.trail = this.trail.slice(LONGEST_TRAIL);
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
    const found = await execution.findLast([...this.stepGoals(motion, true), this.stops(true)], origin);
    if (found === 'paused') return this.arrive(origin, PAUSED);
    return found === 'none' ? this.goToStart() : this.arrive(found.moment, found.halt);
  }

  runTo(file: string | undefined, line: number): Promise<Halt> {
    const { sources } = this.run;
    const source = sources.get(file);
    const spec = { file: source.name, line: sources.nextLineWithCode(source, line) };
    if (spec.line === undefined) throw new Error(`${source.name} has no code at or after line ${line}`);
    const goal: Goal = {
      watches: (code) => sitesOf(code, spec).length > 0,
      atInstruction: ({ closure, pc }, { span }) =>
        span.line === spec.line && sitesOf(closure.code, spec).includes(pc)
          ? { reason: 'step', message: `reached line ${spec.line}` }
          : undefined,
    };
    return this.forward([goal, this.stops(false)]);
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

  async lastChange(name: string): Promise<Halt> {
    const { execution, selection } = this.run;
    const origin = execution.moment;
    const found = await findLastChange(this.run, name);
    if (found === 'paused') return this.arrive(origin, PAUSED);
    if (found !== 'none') return this.arrive(found, { reason: 'watch', message: `${name} got its value here` });
    this.run.selection = selection;
    throw new Error(`no earlier assignment to ${name} is in history`);
  }

  /** How often each line's statements have run so far. */
  async lineCounts(file: string): Promise<Record<number, number>> {
    const { execution, history, sources } = this.run;
    const { name } = sources.get(file);
    const origin = execution.moment;
    const counts: Record<number, number> = {};
    const known = new WeakMap<object, Map<number, boolean>>();
    const goal: Goal = {
      watches: (code) => code.span.source.name === name,
      atInstruction({ closure: { code }, pc }, { span }) {
        const sites = known.get(code) ?? new Map<number, boolean>();
        known.set(code, sites);
        if (!sites.has(pc)) sites.set(pc, sitesOf(code, { file: name, line: span.line }).includes(pc));
        if (sites.get(pc)) counts[span.line] = (counts[span.line] ?? 0) + 1;
        return undefined;
      },
    };
    await execution.approach(history.firstTick);
    if ((await execution.run([goal], origin)).reason === 'pause') await execution.seek(origin);
    return counts;
  }

  /** The past has been changed, so the steps that led on from here lead nowhere. */
  forgetFuture(): void {
    const { moment } = this.run.execution;
    this.trail = this.trail.filter(({ to }) => compareMoments(to, moment) <= 0);
    for (const { hits } of this.breakpoints.all) hits.dropAfter(moment);
  }

  private async goToStart(): Promise<Halt> {
    const { firstTick } = this.run.history;
    return this.arrive(this.entry.tick >= firstTick ? this.entry : startOfTick(firstTick), HISTORY_START);
  }

  private async arrive(moment: Moment, halt: Halt): Promise<Halt> {
    await this.run.execution.seek(moment);
    return this.settle(halt);
  }

  private async forward(goals: readonly Goal[], until?: Moment): Promise<Halt> {
    return this.settle(await this.run.execution.run(goals, until));
  }

  private settle(halt: Halt): Halt {
    const { machine, execution } = this.run;
    const { outcome, main } = machine.state;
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

  private stops(backward: boolean): Stops {
    return new Stops(this.run, this.breakpoints, this.catchMode, backward);
  }
}
