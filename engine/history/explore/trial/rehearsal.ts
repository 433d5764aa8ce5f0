// Runs one program again and again, each time by another plan. One machine serves for all: it is put back to its start,
// which keeps the library that it has compiled.

import { clock } from '../../../host/clock.ts';
import { createMachine } from '../../../languages/program.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { MachineOptions } from '../../../machine/options.ts';
import { giveWay, type StopSignal, turnTimer } from '../../../machine/runner.ts';
import type { Source } from '../../../source/source.ts';
import { Journal } from '../../journal.ts';
import { Snapshot } from '../../snapshot.ts';
import { endingOf } from '../../trace/save.ts';
import type { Plan, Terms, Trial } from '../plan.ts';
import { Director } from './director.ts';
import { SearchProbe } from './probe.ts';
import { Story } from './story.ts';
import { endlessFailure, failureOf, RaceReports } from './verdict.ts';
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

export class Rehearsal {
  private readonly start: Snapshot;
  private readonly probe: SearchProbe;
  private readonly raceReports: RaceReports;

  private constructor(
    readonly machine: Machine,
    private readonly surroundings: Surroundings,
    /** For the run that is told as a story. */
    private readonly story: Story | undefined,
  ) {
    this.probe = new SearchProbe(machine, story !== undefined);
    this.raceReports = new RaceReports(machine);
    machine.probes.use([this.probe]);
    this.start = Snapshot.take(machine);
  }

  /** Throws `SourceError`. */
  static async of(source: Source, { options, surroundings }: Setting, tellsStory: boolean = false): Promise<Rehearsal> {
    const machine = await createMachine(source, new World(surroundings), options);
    return new Rehearsal(machine, surroundings, tellsStory ? new Story(machine) : undefined);
  }

  /** Undefined if the signal came first. Throws `WorldRefused`. */
  async run(plan: Plan, terms: Terms, signal?: StopSignal): Promise<Trial | undefined> {
    const { machine } = this;
    const world = new World(this.surroundings);
    const journal = new Journal(world);
    const director = new Director(machine, world, plan, terms, this.story);
    this.start.restore();
    machine.probes.forget();
    machine.host = journal;
    journal.machine = machine;
    machine.scheduler.director = director.pick;
    this.probe.director = director;
    let hasHung: boolean;
    try {
      hasHung = await this.play(director, world, terms, signal);
    } finally {
      world.close();
      await world.closed();
    }
    return signal?.aborted ? undefined : this.judge(director, world, journal, hasHung);
  }

  /** Gives whether it waited too long for the outside world. */
  private async play(director: Director, world: World, terms: Terms, signal?: StopSignal): Promise<boolean> {
    const { machine } = this;
    let [waited, nextStretch] = [0, STRETCH];
    let isTurnOver = turnTimer(machine);
    while (!signal?.aborted && !director.isRedundant && !director.isStuck && machine.tick < terms.tickLimit) {
      const nextLook = (Math.floor(machine.tick / LOOK_INTERVAL) + 1) * LOOK_INTERVAL;
      const pause = machine.run(Math.min(nextLook, terms.tickLimit), isTurnOver);
      if (pause === 'ended') break;
      if (pause === 'stopped') director.stopped();
      if (machine.tick >= nextStretch) {
        nextStretch += STRETCH;
        world.elapse(STRETCH_TIME);
        if (machine.state.requests.size > 0 && director.witness.hasThreads) director.events?.close('long');
      }
      const isWaiting = pause === 'waiting' && !director.skipAhead();
      if (!isWaiting && pause !== 'interrupted') continue;
      const start = clock();
      await giveWay(machine, isWaiting);
      if (isWaiting) waited += clock() - start;
      if (waited > terms.longestWait) return true;
      isTurnOver = turnTimer(machine);
    }
    return false;
  }

  private judge(director: Director, world: World, journal: Journal, hasHung: boolean): Trial {
    const { machine } = this;
    const { witness, events, isRedundant, choices, switches } = director;
    const hasEnded = machine.state.outcome !== undefined;
    if (hasEnded) witness.ends(undefined);
    if (events !== undefined && (world.isUnsteady || director.hasStrayed)) events.gap = 'world';
    const failure = isRedundant
      ? undefined
      : (failureOf(machine, world.output, witness.site) ??
        (hasEnded ? undefined : endlessFailure(machine, hasHung ? 'waits' : director.isStuck ? 'spins' : 'runs')));
    const ending = endingOf(machine, journal);
    return {
      isRedundant,
      failure,
      ticks: machine.tick,
      threads: machine.state.threadCount,
      output: hasEnded ? { hash: journal.bookmark.hash, text: world.output.stdout.slice(-KEPT_OUTPUT) } : undefined,
      choices,
      races: this.raceReports.of(witness.races),
      analysis: events?.analysis,
      sites: new Map([...director.visits].filter(([site]) => witness.sites?.has(site))),
      changesWorld: world.hasChanged,
      recording: { switches, entries: journal.entries, ending },
      story: this.story?.tell(witness.races, director.stuckSince) ?? [],
    };
  }
}
