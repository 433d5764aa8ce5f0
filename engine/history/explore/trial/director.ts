// Decides every switch of one run, by its plan, and writes them down as the script that a trace replays.

import type { Machine } from '../../../machine/machine.ts';
import type { Sync } from '../../../machine/probes/probe.ts';
import type { ForcedSwitch } from '../../../machine/threads/script.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import type { Value } from '../../../values/value.ts';
import type { Site } from '../../races/naming.ts';
import type { Choice, Opening, Plan, Point, Terms } from '../plan.ts';
import { Sampler } from '../sampling.ts';
import { LIBRARY_STEP, type StateWalk } from '../states/walk.ts';
import { EventLog } from './events.ts';
import type { RaceNotes } from './race-notes.ts';
import type { Story } from './story.ts';
import { numberOf, Witness } from './witness.ts';
import type { World } from './world.ts';

/** After so many accesses with threads, events are no longer logged and spinning is no longer looked for. */
const MOST_WATCHED_ACCESSES = 20_000;
/** How long a run goes on, under fair turns, once every thread that can run seems to spin. */
const LAST_CHANCE = 5000;

interface Progress {
  steps: number;
  pauses: number;
  /** It has been pre-empted before the step that it is at. */
  isResuming: boolean;
  /** The plan's choices for this thread, the next one last. */
  readonly choices: Choice[];
}

/** Those who follow a run, besides the ones that its plan asks for. */
export interface Followers {
  readonly walk?: StateWalk;
  readonly races?: RaceNotes;
  readonly story?: Story;
}

export class Director {
  readonly witness: Witness;
  readonly events: EventLog | undefined;
  readonly choices: Choice[] = [];
  readonly switches: ForcedSwitch[] = [];
  /** How often each site has been come to with threads about, in a run that counts that. */
  readonly visits = new Map<number, number>();
  /** The machine is on its way to a stop before a step, and `stopped` will know why. */
  isStopping = false;
  isRedundant = false;
  /** The latest step before the first thread has started. */
  readonly opening = { tick: -1, step: 0 };
  /** If set, the machine stops before this step, and is then left alone. */
  haltAt: Opening | undefined = undefined;
  hasHalted = false;
  private stuckAt = Infinity;
  private readonly sampler: Sampler | undefined;
  readonly walk: StateWalk | undefined;
  private readonly story: Story | undefined;
  private readonly progresses: Progress[] = [];
  /** Of a branch: until they are made, it repeats an earlier run. */
  private choicesLeft: number;
  private tick = -1;
  private stepsInTick = 0;
  private inspected: Site | undefined;
  private hasLooked = false;
  /** Where a walk is with the step that the running thread has come to, and the thread that it has picked there. */
  private junction: 'ahead' | 'reached' | 'passed' = 'ahead';
  private chosen: Thread | undefined = undefined;
  private isPreempting = false;
  private hasYielded = false;

  constructor(
    private readonly machine: Machine,
    private readonly world: World,
    private readonly plan: Plan,
    private readonly terms: Terms,
    { walk, races, story }: Followers,
  ) {
    this.walk = walk;
    this.story = story;
    this.events = plan.kind === 'branch' ? new EventLog(plan.index, plan.sleepers) : undefined;
    this.sampler = plan.kind === 'sample' ? new Sampler(plan) : undefined;
    this.witness = new Witness(machine, this.events, walk, races, story);
    const choices = plan.kind === 'sample' ? [] : plan.choices;
    if (plan.kind === 'script' && choices.length === 0) this.witness.sites = new Set();
    for (const choice of choices.toReversed()) this.progressOf(choice.thread).choices.push(choice);
    this.choicesLeft = plan.kind === 'script' ? 0 : choices.length;
  }

  /** The run begins at that step. */
  skipTo({ tick, step }: Opening): void {
    [this.tick, this.stepsInTick] = [tick, step];
  }

  /** A branch that has not come to all of its choices has not repeated its earlier run. */
  get hasStrayed(): boolean {
    return this.choicesLeft > 0;
  }

  get isStuck(): boolean {
    return this.machine.tick >= this.stuckAt + LAST_CHANCE;
  }

  get stuckSince(): number {
    return this.stuckAt;
  }

  /** Before each step; a step of the library's has no site. With true, the machine stops there. */
  step(site: Site | undefined, depth: number): boolean {
    const { witness, machine } = this;
    const { tick, thread } = machine;
    if (tick !== this.tick) this.stepsInTick = 0;
    this.tick = tick;
    this.story?.settle();
    if (site !== undefined) {
      witness.site = site;
      witness.depth = depth;
    }
    if (!witness.hasThreads) {
      this.hasHalted = this.haltAt?.tick === tick && this.haltAt.step === this.stepsInTick;
      if (this.hasHalted) return true;
      this.opening.tick = tick;
      this.opening.step = this.stepsInTick++;
      return false;
    }
    const progress = this.progressOf(thread.id);
    if (this.stopsAt(site, thread, progress)) {
      this.isStopping = true;
      return true;
    }
    if (site !== undefined && witness.sites !== undefined) this.countVisit(numberOf(site));
    witness.log?.stepped(this.pointOf(thread, true), this.choices.length);
    if (witness.accesses > MOST_WATCHED_ACCESSES && witness.spinning && this.stuckAt === Infinity) this.stopWatching();
    this.walk?.steps(thread, site === undefined ? LIBRARY_STEP : numberOf(site));
    this.hasLooked = false;
    this.junction = 'ahead';
    this.stepsInTick++;
    progress.steps++;
    progress.pauses = 0;
    progress.isResuming = false;
    return false;
  }

  /** The machine has stopped where `step` asked, with the stack on the heap. */
  stopped(): void {
    const { machine, inspected, witness } = this;
    this.isStopping = false;
    this.inspected = undefined;
    machine.probes.forget();
    if (inspected !== undefined && !(witness.spinning?.inspect(machine.thread, inspected) && this.givesWay())) return;
    if (this.junction === 'reached' && this.staysAtJunction()) return;
    this.isPreempting = true;
    machine.scheduler.forceSwitch();
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    const { witness, sampler } = this;
    if (what === 'start' && !witness.hasThreads) {
      witness.hasThreads = true;
      witness.log?.stepped(this.pointOf(thread, true), 0);
    }
    if (what === 'yield') this.hasYielded = true;
    else if (what === 'start' || what === 'wake') sampler?.readied(subject as Thread, thread);
    witness.synced(what, subject, thread);
  }

  readonly pick = (queue: readonly Thread[], head: number): number => {
    const { machine, witness, isPreempting } = this;
    const { thread, tick } = machine;
    let place = head;
    if (witness.hasThreads) {
      const progress = this.progressOf(thread.id);
      const point = this.pointOf(thread, isPreempting);
      const planned = this.plannedAt(progress, isPreempting);
      if (planned !== undefined) {
        progress.choices.pop();
        place = queue.findIndex((each, at) => at >= head && each.id === planned.next);
        if (place >= 0 && this.hasStrayed) this.choicesLeft--;
      } else if (this.isFree) place = queue.indexOf(this.chosen ?? this.choose(queue.slice(head), point), head);
      place = Math.max(place, head);
      const next = queue[place];
      witness.log?.switched(next, point, this.choices.length);
      this.walk?.switched(thread, next);
      if (isPreempting || place > head || planned !== undefined) {
        this.choices.push({ ...point, next: next.id });
        this.switches.push(isPreempting ? { tick, step: this.stepsInTick, next: next.id } : { tick, next: next.id });
      }
      witness.site = undefined;
      if (next !== thread && thread.status === 'ready' && !this.hasYielded)
        this.story?.preempted(thread, next, witness.whereabouts(thread));
      progress.pauses++;
      progress.isResuming ||= isPreempting;
    }
    this.isPreempting = this.hasYielded = this.hasLooked = false;
    this.junction = 'ahead';
    this.chosen = undefined;
    return place;
  };

  /** Moves the clock on to the next timer, if there is one. */
  skipAhead(): boolean {
    this.witness.log?.timePassed();
    return this.world.skipAhead();
  }

  /** What the run does from here on is unknown to a systematic search. */
  loseTrack(): void {
    this.events?.close('long');
    this.walk?.giveUp();
  }

  private stopWatching(): void {
    this.loseTrack();
    this.witness.spinning = undefined;
  }

  /** Whether the plan leaves the switches to the director now. Otherwise turns are fair. */
  private get isFree(): boolean {
    if (this.plan.kind === 'script' || this.hasStrayed || this.stuckAt !== Infinity) return false;
    if (this.machine.tick >= this.terms.fairAfter) return false;
    return this.sampler !== undefined || this.witness.log !== undefined || this.walk?.isOver === false;
  }

  private stopsAt(site: Site | undefined, thread: Thread, progress: Progress): boolean {
    if (!this.hasLooked && this.stepsInTick === 0 && !progress.isResuming && site !== undefined) {
      this.hasLooked = true;
      if (this.stuckAt !== Infinity && !this.witness.spinning?.has(thread)) this.stuckAt = Infinity;
      if (this.witness.spinning?.arrive(thread, site)) {
        this.inspected = site;
        return true;
      }
    }
    if (progress.choices.length > 0 && this.plannedAt(progress, true) !== undefined) return true;
    if (this.walk !== undefined && this.junction === 'ahead' && !progress.isResuming && this.isFree) {
      const matters = this.machine.scheduler.canPreempt && this.walk.matters(site ? numberOf(site) : LIBRARY_STEP);
      if (matters) this.junction = 'reached';
      return matters;
    }
    if (this.sampler === undefined || site === undefined || progress.isResuming || !this.isFree) return false;
    return this.sampler.preempts(thread, numberOf(site)) && this.machine.scheduler.canPreempt;
  }

  /** The running thread spins. Gives whether to switch. */
  private givesWay(): boolean {
    const { machine, witness, world } = this;
    const working = [...machine.state.threads].filter((each) => !witness.spinning?.has(each));
    const isOtherReady = working.some(({ status }) => status === 'ready');
    if (witness.spinning?.sleeps(machine.thread)) {
      if (isOtherReady || working.some(({ request }) => request !== 0)) return false;
    } else if (isOtherReady || this.skipAhead() || world.awaitsReality)
      return this.isFree && this.walk === undefined && (isOtherReady || !world.awaitsReality);
    this.stuckAt = Math.min(this.stuckAt, machine.tick);
    // It may come to an end after all.
    this.loseTrack();
    return false;
  }

  private staysAtJunction(): boolean {
    const { thread, state } = this.machine;
    this.junction = 'passed';
    this.chosen = this.walkOn([thread, ...state.queue.slice(state.queueHead)], this.pointOf(thread, true));
    if (this.chosen !== thread) return false;
    this.chosen = undefined;
    return true;
  }

  private walkOn(threads: readonly Thread[], point: Point): Thread {
    const walk = this.walk as StateWalk;
    const next = walk.choose(threads, point, this.choices);
    // A race shows only once its second access has been made.
    if (next === undefined && !walk.hasCircled && !this.terms.findsRaces) this.abandon();
    return next ?? threads[0];
  }

  private abandon(): void {
    this.isRedundant = true;
    this.machine.tickLimit = 0;
  }

  private choose(ready: readonly Thread[], point: Point): Thread {
    if (this.walk !== undefined) return this.walkOn(ready, point);
    const { sampler, witness, machine } = this;
    const { thread } = machine;
    const hasUsedTurn = thread.status === 'ready' && !this.isPreempting && !this.hasYielded;
    const working = ready.filter((each) => !witness.spinning?.has(each));
    if (working.length === 0) return ready[0];
    if (sampler !== undefined) {
      if (this.hasYielded) sampler.demote(thread);
      else if (hasUsedTurn) sampler.usedTurn(thread);
      return sampler.pick(working);
    }
    const log = witness.log as EventLog;
    // A thread that works for a whole turn may be waiting for a sleeper, in a way that cannot be seen.
    if (hasUsedTurn) log.wakeAll();
    const awake = working.find((each) => !log.isAsleep(each));
    if (awake !== undefined) return awake;
    log.isOpen = false;
    this.abandon();
    return ready[0];
  }

  /** The choice for where the thread is now. Those that it has passed by are dropped. */
  private plannedAt({ choices, steps, pauses }: Progress, isStep: boolean): Choice | undefined {
    for (let choice = choices.at(-1); choice !== undefined; choice = choices.at(-1)) {
      if (choice.steps > steps) return undefined;
      // In a shortened script, a thread may be switched out more or less often before it comes to a step.
      const isDue = choice.steps === steps && (choice.isStep ? isStep : choice.pauses === pauses && !isStep);
      if (isDue) return choice;
      if (choice.steps === steps && (choice.isStep || (!isStep && choice.pauses > pauses))) return undefined;
      choices.pop();
    }
    return undefined;
  }

  private countVisit(site: number): void {
    this.visits.set(site, (this.visits.get(site) ?? 0) + 1);
  }

  private pointOf({ id }: Thread, isStep: boolean): Point {
    const { steps, pauses } = this.progressOf(id);
    return { thread: id, steps, pauses, isStep };
  }

  private progressOf(thread: number): Progress {
    this.progresses[thread] ??= { steps: 0, pauses: 0, isResuming: false, choices: [] };
    return this.progresses[thread];
  }
}
