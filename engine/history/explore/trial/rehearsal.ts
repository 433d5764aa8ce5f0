// Runs one program again and again, each time by another plan. One machine serves for all: it is put back to its start,
// which keeps the library that it has compiled.

import { Global } from '../../../compiler/scope.ts';
import { clock } from '../../../host/clock.ts';
import { createMachine } from '../../../languages/program.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { MachineOptions } from '../../../machine/options.ts';
import { giveWay, type StopSignal } from '../../../machine/runner.ts';
import type { Source } from '../../../source/source.ts';
import { type Bookmark, Journal, type JournalEntry } from '../../journal.ts';
import { Snapshot } from '../../snapshot.ts';
import { endingOf } from '../../trace/save.ts';
import type { Opening, Plan, RaceReport, Terms, Trial } from '../plan.ts';
import type { StateGraph } from '../states/graph.ts';
import { objectsOf, StateWalk } from '../states/walk.ts';
import { CompiledForms } from './compiled-forms.ts';
import { Director } from './director.ts';
import { SearchProbe } from './probe.ts';
import { RaceNotes } from './race-notes.ts';
import { Story } from './story.ts';
import { endlessFailure, failureOf, lostErrorIn } from './verdict.ts';
import { type Surroundings, World } from './world.ts';

/** The clock moves on by `STRETCH_TIME` milliseconds with each such stretch of ticks. */
const STRETCH = 20_000;
const STRETCH_TIME = 2;
const LOOK_INTERVAL = 2500;
const KEPT_OUTPUT = 4096;

export interface Setting {
  readonly options: Partial<MachineOptions>;
  readonly surroundings: Surroundings;
}

/** Where every run begins. */
interface Outset {
  readonly snapshot: Snapshot;
  readonly world: World;
  /** What has happened by then, if that is not the program's start. */
  readonly past?: { readonly opening: Opening; readonly entries: readonly JournalEntry[]; readonly bookmark: Bookmark };
}

interface Performance {
  readonly director: Director;
  readonly world: World;
  readonly journal: Journal;
  readonly races?: RaceNotes;
}

export class Rehearsal {
  private outset: Outset;
  private undefinedGlobals: readonly Global[] = [];
  private hasTriedOpening = false;
  private lasting: Set<object> | undefined = undefined;
  private readonly probe: SearchProbe;
  private readonly raceReports = new Map<string, RaceReport>();

  private constructor(
    readonly machine: Machine,
    surroundings: Surroundings,
    /** For the run that is told as a story. */
    private readonly story: Story | undefined,
  ) {
    this.probe = new SearchProbe(machine, story !== undefined);
    machine.probes.use([this.probe]);
    machine.compiler = new CompiledForms(machine).compile;
    this.outset = { snapshot: Snapshot.take(machine), world: new World(surroundings) };
  }

  /** Throws `SourceError`. */
  static async of(source: Source, { options, surroundings }: Setting, tellsStory: boolean = false): Promise<Rehearsal> {
    const machine = await createMachine(source, new World(surroundings), options);
    return new Rehearsal(machine, surroundings, tellsStory ? new Story(machine) : undefined);
  }

  /** Undefined if the signal came first. A walk needs the `graph`. Throws `WorldRefused`. */
  async run(plan: Plan, terms: Terms, signal?: StopSignal, graph?: StateGraph): Promise<Trial | undefined> {
    if (terms.opening !== undefined && !this.hasTriedOpening) await this.skipTo(terms.opening, terms, signal);
    const performance = this.begin(plan, terms, graph);
    const hasHung = await this.perform(performance, terms, signal);
    return signal?.aborted ? undefined : this.judge(performance, terms, hasHung);
  }

  /** Later runs begin there, so that none repeats what comes before the first thread. */
  private async skipTo(opening: Opening, terms: Terms, signal?: StopSignal): Promise<void> {
    this.hasTriedOpening = true;
    const performance = this.begin({ kind: 'script', choices: [] }, terms);
    const { director, world, journal } = performance;
    director.haltAt = opening;
    await this.perform(performance, terms, signal);
    if (!director.hasHalted || !world.canBeCopied) return;
    const past = { opening, entries: [...journal.log], bookmark: { ...journal.bookmark, entries: 0 } };
    this.outset = { snapshot: Snapshot.take(this.machine), world, past };
    const bindings = [...this.machine.state.environment.bindings.values()];
    this.undefinedGlobals = bindings.filter((each) => each instanceof Global && !each.defined) as Global[];
  }

  private begin(plan: Plan, terms: Terms, graph?: StateGraph): Performance {
    const { machine, story } = this;
    const { snapshot, past } = this.outset;
    const world = this.outset.world.copy();
    const journal = new Journal(world);
    // A global that each run defines anew must not be taken for a constant, or its users are translated in each run.
    for (const global of this.undefinedGlobals) if (global.defined) machine.translations.noteAssignment(global);
    snapshot.restore();
    machine.probes.forget();
    machine.host = journal;
    journal.attach(machine);
    const races = terms.findsRaces ? new RaceNotes(machine, this.raceReports) : undefined;
    const director = new Director(machine, world, plan, terms, {
      walk: graph && this.walkIn(graph, world, journal),
      races,
      story,
    });
    if (past !== undefined) {
      journal.bookmark = past.bookmark;
      director.skipTo(past.opening);
    }
    machine.scheduler.director = director.pick;
    this.probe.director = director;
    return { director, world, journal, races };
  }

  /** The machine is at the outset. */
  private walkIn(graph: StateGraph, world: World, journal: Journal): StateWalk {
    const { machine } = this;
    this.lasting ??= objectsOf(machine);
    const outside = (): unknown[] => {
      const timers = [...machine.state.requests].map(([id, { thread, timeoutValue }]) => [
        thread.id,
        world.deadlineOf(id),
        timeoutValue,
      ]);
      const { hash, written } = journal.bookmark;
      return [hash, written, ...world.state, ...timers.sort(([a], [b]) => Number(a) - Number(b)).flat()];
    };
    return new StateWalk(machine, { graph, lasting: this.lasting, outside });
  }

  private async perform({ director, world }: Performance, terms: Terms, signal?: StopSignal): Promise<boolean> {
    try {
      return await this.play(director, world, terms, signal);
    } finally {
      world.close();
      await world.closed();
    }
  }

  /** Gives whether it waited too long for the outside world. */
  private async play(director: Director, world: World, terms: Terms, signal?: StopSignal): Promise<boolean> {
    const { machine } = this;
    let [waited, nextStretch] = [0, (Math.floor(machine.tick / STRETCH) + 1) * STRETCH];
    machine.turns.shunsAlarm = true;
    let isTurnOver = machine.turns.next();
    while (!signal?.aborted && !director.isRedundant && !director.isStuck && machine.tick < terms.tickLimit) {
      const nextLook = (Math.floor(machine.tick / LOOK_INTERVAL) + 1) * LOOK_INTERVAL;
      const pause = machine.run(Math.min(nextLook, terms.tickLimit), isTurnOver);
      if (pause === 'ended' || director.hasHalted) break;
      if (pause === 'stopped') director.stopped();
      if (machine.tick >= nextStretch) {
        nextStretch += STRETCH;
        world.elapse(STRETCH_TIME);
        if (machine.state.requests.size > 0 && director.witness.hasThreads) director.loseTrack();
      }
      const isWaiting = pause === 'waiting' && !director.skipAhead();
      if (!isWaiting && pause !== 'interrupted') continue;
      const start = clock();
      await giveWay(machine, isWaiting);
      if (isWaiting) waited += clock() - start;
      if (waited > terms.longestWait) return true;
      isTurnOver = machine.turns.next();
    }
    return false;
  }

  private judge({ director, world, journal, races }: Performance, terms: Terms, hasHung: boolean): Trial {
    const { machine } = this;
    const { witness, events, isRedundant, choices, switches } = director;
    const hasEnded = machine.state.outcome !== undefined;
    if (hasEnded) witness.ends(undefined);
    if (events !== undefined && (world.isUnsteady || director.hasStrayed)) events.gap = 'world';
    if (world.isUnsteady || world.hasChanged || director.hasStrayed || machine.tick >= terms.fairAfter)
      director.walk?.giveUp();
    const lostError = hasEnded ? lostErrorIn(witness.unawaited) : undefined;
    const failure = isRedundant
      ? undefined
      : (failureOf(machine, world.output, witness.site) ??
        (terms.mindsLostErrors ? lostError : undefined) ??
        (hasEnded ? undefined : endlessFailure(machine, hasHung ? 'waits' : director.isStuck ? 'spins' : 'runs')));
    const ending = endingOf(machine, journal);
    return {
      isRedundant,
      failure,
      ticks: machine.tick,
      threads: machine.state.threadCount,
      output: hasEnded ? { hash: journal.bookmark.hash, text: world.output.stdout.slice(-KEPT_OUTPUT) } : undefined,
      choices,
      races: races?.reports() ?? [],
      analysis: events?.analysis,
      sites: new Map([...director.visits].filter(([site]) => witness.sites?.has(site))),
      changesWorld: world.hasChanged,
      hasLostError: lostError !== undefined,
      opening: witness.hasThreads ? director.opening : undefined,
      recording: { switches, entries: [...(this.outset.past?.entries ?? []), ...journal.log], ending },
      story: this.story?.tell(races?.holders ?? [], director.stuckSince) ?? [],
    };
  }
}
