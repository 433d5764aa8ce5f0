// Makes a batch of runs on all cores. The results are in the order of the plans, so they do not depend on the cores.

import type { Worker } from 'node:worker_threads';
import { nodeModule } from '../../host/node-modules.ts';
import { startWorker } from '../../host/start-worker.ts';
import type { StopSignal } from '../../machine/runner.ts';
import type { LanguageName, Source } from '../../source/source.ts';
import type { Plan, Terms, Trial } from './plan.ts';
import type { Rehearsal, Setting } from './trial/rehearsal.ts';

/** A batch has too few runs for more. */
const MOST_WORKERS = 31;
/** Each core gets about so many shares of a batch, so that none idles long at its end. */
const SHARES_PER_CORE = 4;

export interface Briefing extends Setting {
  readonly source: { readonly name: string; readonly text: string; readonly language: LanguageName };
}

export interface Task {
  readonly plans: readonly Plan[];
  readonly terms: Terms;
}

/** A worker gives nothing for a run that would change the world. Its first message, with no results, says it is ready. */
export type Results = (Trial | undefined)[];

/** Messages and signals come in only when it turns. */
export const turnOfEventLoop = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export class Crew {
  private readonly workers: Worker[] = [];
  private readonly ready = new Set<Worker>();
  private readonly waiting = new Map<Worker, (results: Results) => void>();
  private isDismissed = false;

  constructor(
    readonly own: Rehearsal,
    private readonly source: Source,
    private readonly setting: Setting,
    private readonly cores: number = nodeModule('os').availableParallelism(),
  ) {}

  /** Until the workers are ready, this thread does without them. */
  hire(): void {
    if (this.isDismissed || this.workers.length > 0) return;
    const { name, text, language } = this.source;
    const surroundings = { ...this.setting.surroundings, mayChangeWorld: false };
    const briefing: Briefing = { source: { name, text, language }, options: this.setting.options, surroundings };
    for (let count = Math.min(this.cores - 1, MOST_WORKERS); count > 0; count--) {
      const worker = startWorker('history/explore/explore-worker', briefing);
      worker.on('message', (results: Results) => {
        if (!this.isDismissed) this.ready.add(worker);
        this.waiting.get(worker)?.(results);
      });
      // What a worker has not done is done here, where a fault of the engine's gets its usual report.
      worker.on('error', () => this.dismiss());
      this.workers.push(worker);
    }
  }

  dismiss(): void {
    this.isDismissed = true;
    this.ready.clear();
    for (const settle of this.waiting.values()) settle([]);
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  /**
   * The results stop at the first for which `isLast` holds, or where the signal came. The workers begin at once, and this
   * thread when it has done its `chore`, if that gives true.
   */
  async run(
    plans: readonly Plan[],
    terms: Terms,
    isLast: (trial: Trial) => boolean,
    signal: StopSignal | undefined,
    chore: () => Promise<boolean>,
  ): Promise<Trial[]> {
    const results: Results = [];
    const share = Math.ceil(plans.length / (SHARES_PER_CORE * (this.ready.size + 1)));
    let [next, end] = [0, plans.length];
    const note = (index: number, trial: Trial | undefined): void => {
      results[index] = trial;
      if (trial !== undefined && isLast(trial)) end = Math.min(end, index + 1);
    };
    const help = async (worker: Worker): Promise<void> => {
      while (next < end && this.ready.has(worker)) {
        const start = next;
        next = Math.min(end, next + share);
        const trials = await this.ask(worker, { plans: plans.slice(start, next), terms });
        for (const [offset, trial] of trials.entries()) note(start + offset, trial);
        if (trials.includes(undefined)) this.dismiss();
      }
    };
    const helpers = Promise.all([...this.ready].map(help));
    if (!(await chore())) end = 0;
    while (next < end && !signal?.aborted) {
      const index = next++;
      note(index, await this.own.run(plans[index], terms, signal));
      await turnOfEventLoop();
    }
    const watch = setInterval(() => signal?.aborted && this.dismiss(), 50);
    await helpers.finally(() => clearInterval(watch));
    for (let index = 0; index < end; index++) {
      if (results[index] === undefined && !signal?.aborted)
        note(index, await this.own.run(plans[index], terms, signal));
      if (results[index] === undefined) end = index;
    }
    return results.slice(0, end) as Trial[];
  }

  private ask(worker: Worker, task: Task): Promise<Results> {
    worker.postMessage(task);
    return new Promise<Results>((resolve) => this.waiting.set(worker, resolve)).finally(() =>
      this.waiting.delete(worker),
    );
  }
}
