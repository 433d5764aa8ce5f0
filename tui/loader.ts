// Decides when each pane fetches its view. The panes in sight come with the frame. Slow ones wait for a lull in the
// keys, and so does looking whether a pane that is out of sight has come to have something to show,
// and whatever takes a replay.

import { type PaneId, SURVEYS } from './layout/panes.ts';
import type { Pane } from './panes/pane.ts';
import type { Workbench } from './workbench.ts';

/** How long a frame waits for slow views before it is drawn without them. */
const FRAME_PATIENCE_MS = 60;
const SLOW_SURVEY_MS = 8;
const LULL_MS = 120;
/** A lull is this many times as long as the work that it waits to do, as the next key would wait for that work. */
const LULL_FACTOR = 4;
const LONGEST_ERRAND_LULL_MS = 1500;

export class Loader {
  private refreshing: Promise<void> | undefined;
  private isStale = false;
  private surveyTime = 0;
  private scoutingTime = 0;
  private errandTime = 0;
  private lull: NodeJS.Timeout | undefined;
  private isInLull = false;
  private isCatchingUp = false;
  private breakpointsEdition = '';

  constructor(private readonly bench: Workbench) {}

  refresh(): Promise<void> {
    this.isStale = true;
    this.refreshing ??= this.loadUntilFresh();
    return this.refreshing;
  }

  private async loadUntilFresh(): Promise<void> {
    const { bench, isInLull, isCatchingUp } = this;
    const { program, desk, panes } = bench;
    const impatience = setInterval(() => bench.draw(), FRAME_PATIENCE_MS);
    clearTimeout(this.lull);
    [this.isInLull, this.isCatchingUp] = [false, false];
    const putsOff = this.surveyTime > SLOW_SURVEY_MS && !program.isBusy && !isInLull && !isCatchingUp;
    // While a question has the machine in the past, a view would only wait for it.
    const isDue = (id: PaneId) =>
      panes.answers.progress === undefined && (!putsOff || id === desk.focus || !SURVEYS.includes(id));
    if (isInLull && (!program.isBusy || program.isRunning)) await this.scout();
    while (this.isStale) {
      bench.layOut();
      this.isStale = false;
      await program.checkLanguage();
      await panes.source.countLines();
      await Promise.all([this.load(this.outdated().filter(isDue)), bench.prompt?.update?.()]);
      // One pane's news can outdate another: the Scheme pane follows the source cursor.
      bench.layOut();
      this.isStale ||= this.outdated().some(isDue);
    }
    clearInterval(impatience);
    this.refreshing = undefined;
    bench.remember();
    bench.draw();
    this.planAhead(isInLull);
  }

  /** The focused list's replay is what the user waits for. Source's may be slow to cancel, so it holds back. */
  private planAhead(isInLull: boolean): void {
    const { desk, panes } = this.bench;
    const after = (delay: number, task: () => Promise<void>) => {
      this.lull = setTimeout(task, delay).unref();
    };
    const [pane] = desk.slots.map((slot) => panes[slot.pane]).filter(({ hasErrand }) => hasErrand);
    const patience = Math.min(LONGEST_ERRAND_LULL_MS, pane === panes.source ? LULL_FACTOR * this.errandTime : 0);
    if (desk.focus !== 'source' && this.bench.focused.hasErrand)
      after(0, () => this.runErrand(this.bench.focused, false));
    else if (this.outdated().length > 0) after(LULL_MS, () => this.catchUp());
    else if (this.unscouted().length > 0 || panes.source.isUnchecked)
      after(Math.max(LULL_MS, LULL_FACTOR * this.scoutingTime), () => this.refreshInLull());
    else if (pane) after(Math.max(isInLull ? 0 : LULL_MS, patience), () => this.runErrand(pane, true));
  }

  /** What is in sight comes before looking for what else there may be, and before the check of the source. */
  private catchUp(): Promise<void> {
    this.isCatchingUp = true;
    return this.refresh();
  }

  private refreshInLull(): Promise<void> {
    this.isInLull = true;
    return this.refresh();
  }

  private async runErrand(pane: Pane, isInLull: boolean): Promise<void> {
    const { panes, program } = this.bench;
    if (program.isBusy || program.errands.isUnderWay) return;
    const started = performance.now();
    await program.errands.run((session) => pane.runErrand(session));
    if (pane === panes.source) this.errandTime = performance.now() - started;
    await (isInLull && !pane.hasErrand && this.refreshing === undefined ? this.refreshInLull() : this.refresh());
  }

  private outdated(): PaneId[] {
    const { desk, panes } = this.bench;
    return desk.slots.map(({ pane }) => pane).filter((id) => panes[id].isOutdated);
  }

  private unscouted(): PaneId[] {
    const { desk, panes, program } = this.bench;
    const isPossible = (id: PaneId) => id !== 'memory' || program.language.hasMemory;
    const isWanted = (id: PaneId) => !desk.has(id) && !desk.arrangement.hidden.includes(id);
    return SURVEYS.filter((id) => isPossible(id) && isWanted(id) && panes[id].isOutdated);
  }

  private async scout(): Promise<void> {
    const [started, { isRunning }] = [performance.now(), this.bench.program];
    await Promise.all(this.unscouted().map((id) => this.bench.panes[id].update()));
    // A running program makes a view wait for its turn, which says nothing of what the view costs.
    if (!isRunning) this.scoutingTime = performance.now() - started;
    await this.bench.panes.source.check();
  }

  /** The session answers in order, so the surveys are asked for last. */
  private async load(ids: readonly PaneId[]): Promise<void> {
    const { panes, desk } = this.bench;
    const update = (chosen: readonly PaneId[]) => Promise.all(chosen.map((id) => panes[id].update()));
    const surveys = ids.filter((id) => SURVEYS.includes(id));
    const quick = Promise.all([this.loadBreakpoints(), update(ids.filter((id) => !surveys.includes(id)))]);
    const slow = update(surveys);
    await quick;
    const started = performance.now();
    await slow;
    if (surveys.some((id) => id !== desk.focus)) this.surveyTime = performance.now() - started;
  }

  private async loadBreakpoints(): Promise<void> {
    const { program } = this.bench;
    if (this.breakpointsEdition === program.edition) return;
    this.breakpointsEdition = program.edition;
    program.breakpoints = await program.session.breakpoints().catch(() => program.breakpoints);
  }
}
