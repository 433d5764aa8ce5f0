// The search itself: the plain run, then batches of runs that try each order of conflicting events. If those are not soon
// done, a search by states joins in, and either may be the one to finish. Random runs come last.

import { clock } from '../../host/clock.ts';
import type { StopSignal } from '../../machine/runner.ts';
import { LIMITS } from '../../source/limits.ts';
import { type Crew, turnOfEventLoop } from './crew.ts';
import type { Gap, Plan, RaceReport, Terms, Trial } from './plan.ts';
import { samplePlan } from './sampling.ts';
import { StateGraph } from './states/graph.ts';
import { SearchTree } from './tree.ts';

/** A schedule has fair turns after the first multiple of the plain run's ticks, and has failed after the second. */
const FAIR_AFTER = { times: 5, least: 20_000 };
const ENDLESS_AFTER = { times: 50, least: 1_000_000 };
const WAIT_ALLOWANCE = { times: 20, least: 5000 };
const BATCH = 64;
/** So many runs come before the first walk and the first random run. */
const VARIED_AFTER = 32;
/** Between so many runs, a walk is the likeliest way to a complete search. */
const WALKS_LEAD = { from: 200, to: 20_000 };
/** Unless races are failures, only so many runs look for them. */
const RACE_RUNS = 32;
/** In milliseconds. A shorter search would be over before its workers had started. */
const HIRE_AFTER = 600;

export interface Progress {
  readonly runs: number;
  readonly most: number;
  readonly outputs: number;
  readonly races: number;
}

export interface SearchOptions {
  /** With it, there is no limit on time. */
  readonly runs?: number;
  /** Races are failures. */
  readonly races?: boolean;
  /** For the plain run. */
  readonly ticks?: number;
  readonly signal?: StopSignal;
  progress?(progress: Progress): void;
}

export interface OutputKind {
  readonly trial: Trial;
  runs: number;
}

const allowance = ({ times, least }: typeof FAIR_AFTER, plain: number): number => Math.max(least, times * plain);

export class Search {
  runs = 0;
  failed: Trial | undefined = undefined;
  hasThreads = false;
  terms: Terms;
  /** By hash, the plain run's first. */
  readonly outputs = new Map<number, OutputKind>();
  readonly races = new Map<string, RaceReport>();
  private readonly tree = new SearchTree();
  private readonly graph = new StateGraph();
  private readonly start = clock();
  private readonly most: number;
  private samples = 0;

  constructor(
    private readonly crew: Crew,
    private readonly options: SearchOptions,
    private readonly seed: number,
  ) {
    this.most = options.runs ?? LIMITS.exploreRuns;
    this.terms = {
      fairAfter: 0,
      tickLimit: options.ticks ?? LIMITS.exploreTicks,
      longestWait: Infinity,
      findsRaces: true,
      mindsLostErrors: false,
      opening: undefined,
    };
  }

  /** Why schedules may be left that end in another way; undefined if the search is complete. */
  get gap(): Gap | 'budget' | undefined {
    if (this.runs > 0 && !this.hasThreads) return undefined;
    const isDone = this.graph.isExhausted || (this.tree.isExhausted && this.tree.gap === undefined);
    return isDone && !this.options.signal?.aborted ? undefined : (this.tree.gap ?? 'budget');
  }

  readonly hasFailed = ({ failure, races }: Trial): boolean =>
    failure !== undefined || (this.options.races === true && races.length > 0);

  async run(): Promise<void> {
    const [plain] = await this.make([{ kind: 'script', choices: [] }]);
    if (plain === undefined || this.failed !== undefined || !this.hasThreads) return;
    this.terms = {
      fairAfter: allowance(FAIR_AFTER, plain.ticks),
      tickLimit: Math.max(allowance(ENDLESS_AFTER, plain.ticks), this.options.ticks ?? 0),
      longestWait: allowance(WAIT_ALLOWANCE, clock() - this.start),
      findsRaces: true,
      mindsLostErrors: !plain.hasLostError,
      opening: plain.opening,
    };
    const sites = [...plain.sites];
    // Long runs come in small batches, so that progress shows and the limit on time holds.
    const batch = Math.max(4, Math.min(BATCH, Math.floor(2_000_000 / plain.ticks)));
    while (this.failed === undefined && this.gap !== undefined && !this.isOver) {
      if (clock() - this.start > HIRE_AFTER) this.crew.hire();
      const most = plain.changesWorld ? 4 : this.runs < VARIED_AFTER ? Math.ceil(batch / 4) : batch;
      const whole = Math.min(most, this.most - this.runs);
      const walks = plain.changesWorld ? 0 : Math.floor(whole * this.shareOfWalks);
      const size = whole - walks;
      const sampled = Math.floor(size * this.shareOfSamples);
      const branches = this.tree.take(size - sampled);
      const samples = Array.from({ length: branches.length > 0 ? sampled : size }, () =>
        samplePlan(this.seed + this.samples++, sites, plain.ticks),
      );
      const trials = await this.make([...branches.map(({ plan }) => plan), ...samples], walks);
      for (const [index, branch] of branches.slice(0, trials.length).entries()) this.tree.learn(branch, trials[index]);
      this.terms = { ...this.terms, findsRaces: this.options.races === true || this.runs < RACE_RUNS };
    }
  }

  private get shareOfWalks(): number {
    if (this.runs < VARIED_AFTER || this.graph.isAbandoned) return 0;
    return this.runs < WALKS_LEAD.from ? 1 / 2 : this.runs < WALKS_LEAD.to ? 3 / 4 : 1 / 4;
  }

  /** Of the runs that are no walks. */
  private get shareOfSamples(): number {
    return this.tree.gap !== undefined
      ? 3 / 4
      : this.runs < VARIED_AFTER
        ? 0
        : this.runs < WALKS_LEAD.from
          ? 1 / 4
          : 1 / 2;
  }

  private get isOver(): boolean {
    if (this.runs >= this.most || this.options.signal?.aborted) return true;
    const seconds = this.runs < LIMITS.exploreLeastRuns ? LIMITS.exploreSlowSeconds : LIMITS.exploreSeconds;
    return this.options.runs === undefined && clock() - this.start > seconds * 1000;
  }

  private async make(plans: readonly Plan[], walks: number = 0): Promise<Trial[]> {
    const trials = await this.crew.run(plans, this.terms, this.hasFailed, this.options.signal, () => this.walk(walks));
    for (const trial of trials) this.note(trial);
    this.options.progress?.({ runs: this.runs, most: this.most, outputs: this.outputs.size, races: this.races.size });
    return trials;
  }

  /** Each walk needs to know the states of all before it, so no worker helps. Gives whether the search goes on. */
  private async walk(count: number): Promise<boolean> {
    const { graph, crew, terms, options } = this;
    for (let made = 0; made < count; made++) {
      const choices = graph.take();
      const trial = choices && (await crew.own.run({ kind: 'walk', choices }, terms, options.signal, graph));
      if (trial === undefined) break;
      this.note(trial);
      if (this.failed !== undefined) return false;
      await turnOfEventLoop();
    }
    return !graph.isExhausted;
  }

  private note(trial: Trial): void {
    const { output, races, changesWorld, threads } = trial;
    this.runs++;
    this.hasThreads ||= threads > 1;
    if (changesWorld) this.crew.dismiss();
    for (const race of races) if (!this.races.has(race.id)) this.races.set(race.id, race);
    if (this.hasFailed(trial)) this.failed = trial;
    else if (output !== undefined) {
      const kind = this.outputs.get(output.hash) ?? { trial, runs: 0 };
      this.outputs.set(output.hash, kind);
      kind.runs++;
    }
  }
}
