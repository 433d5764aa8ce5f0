// The state of the whole screen: the panes, the focus, and whatever prompt, dialog or message is up. Commands change
// it, `refresh` fetches what the visible panes lack, and the components draw it.

import type { BreakpointSpec, Place } from '../engine/debug/protocol/index.ts';
import type { Dialog } from './dialogs/dialog.ts';
import type { Prompt } from './dialogs/prompt.ts';
import { type Arrangement, arrange, PANE_IDS, type PaneId, type Slot } from './layout.ts';
import { createPanes } from './panes/index.ts';
import type { Pane, PaneHost } from './panes/pane.ts';
import type { Program } from './program.ts';
import { type Remembered, specOf } from './state/remembered.ts';
import type { Terminal } from './terminal/terminal.ts';
import { span, type Tone } from './text/line.ts';
import type { Theme } from './text/theme.ts';
import { messageOf } from './text/wording.ts';

/** How long a frame waits for slow views before it is drawn without them. */
const FRAME_PATIENCE_MS = 60;
/** Panes whose views cost more as the program's heap grows. While they are slow, they wait for a lull in the keys. */
const SURVEYS: readonly PaneId[] = ['threads', 'signals', 'continuations', 'timeline', 'memory'];
const SLOW_SURVEY_MS = 40;
const LULL_MS = 200;

export class Workbench implements PaneHost {
  readonly panes: ReturnType<typeof createPanes>;
  focus: PaneId = 'source';
  isZoomed = false;
  arrangement: Arrangement;
  slots: readonly Slot[] = [];
  prompt: Prompt | undefined;
  dialog: Dialog | undefined;
  /** Shown in place of the key bar until the next key. */
  message: { readonly text: string; readonly tone: Tone } | undefined;
  readonly commandHistory: string[] = [];
  lastSearch = '';
  quit: (status: number) => void = () => {};
  readonly exitStatus = new Promise<number>((resolve) => {
    this.quit = resolve;
  });
  private frame = 0;
  private redraw = () => {};
  private refreshing: Promise<void> | undefined;
  private isStale = false;
  private surveyTime = 0;
  private lull: NodeJS.Timeout | undefined;
  private isInLull = false;
  private breakpointsEdition = '';

  constructor(
    readonly program: Program,
    readonly terminal: Terminal,
    readonly remembered: Remembered,
    public theme: Theme,
  ) {
    this.panes = createPanes(this);
    this.arrangement = remembered.program.layout;
  }

  get focused(): Pane {
    return this.panes[this.focus];
  }

  get cursor(): Place | undefined {
    return this.panes.source.cursor;
  }

  get available(): PaneId[] {
    return PANE_IDS.filter((id) => id !== 'memory' || this.program.language.hasMemory);
  }

  readonly subscribe = (redraw: () => void) => {
    this.redraw = redraw;
    return () => {
      this.redraw = () => {};
    };
  };

  readonly frameNumber = () => this.frame;

  /** Restores what was remembered, and loads the first frame. */
  async start(requested: readonly BreakpointSpec[]): Promise<void> {
    const failures = await this.program.restore(this.remembered.program, requested);
    for (const failure of failures) this.warn(messageOf(failure));
    if (!this.remembered.hasProgram) this.focus = 'repl';
    await this.refresh();
  }

  say(text: string, tone: Tone = 'plain'): void {
    this.message = { text, tone };
  }

  /** Does something for the user, and tells them if it fails. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.say(messageOf(error), 'bad');
      // A command can fail half way, or take the session down with it.
      await this.program.catchUp().catch(() => {});
    }
  }

  hasFocus(pane: Pane): boolean {
    return this.focused === pane;
  }

  focusOn(id: PaneId): void {
    if (!this.available.includes(id)) throw new Error('only Hemlock programs have a Memory pane');
    this.focus = id;
    this.arrangement = { ...this.arrangement, front: [id, ...this.arrangement.front.filter((other) => other !== id)] };
  }

  async show(place: Pick<Place, 'file' | 'line'> & { column?: number }): Promise<void> {
    await this.panes.source.jumpTo(place);
    if (this.isZoomed) this.focusOn('source');
  }

  resized(): void {
    this.draw();
    void this.refresh();
  }

  /** Brings the visible panes up to date and draws them, in one frame if their views come quickly. */
  refresh(): Promise<void> {
    this.isStale = true;
    this.refreshing ??= this.loadUntilFresh();
    return this.refreshing;
  }

  draw(): void {
    this.layOut();
    this.frame++;
    this.redraw();
  }

  private async loadUntilFresh(): Promise<void> {
    const impatience = setInterval(() => this.draw(), FRAME_PATIENCE_MS);
    clearTimeout(this.lull);
    const putsOff = this.surveyTime > SLOW_SURVEY_MS && !this.program.isBusy && !this.isInLull;
    const isDue = (id: PaneId) => !putsOff || id === this.focus || !SURVEYS.includes(id);
    this.isInLull = false;
    while (this.isStale) {
      this.layOut();
      this.isStale = false;
      await this.program.checkLanguage();
      await this.panes.source.countLines();
      await this.load(this.outdated().filter(isDue));
      // One pane's news can outdate another: the Scheme pane follows the source cursor.
      this.layOut();
      this.isStale ||= this.outdated().some(isDue);
    }
    clearInterval(impatience);
    this.refreshing = undefined;
    this.remember();
    this.draw();
    if (this.outdated().length > 0) this.lull = setTimeout(() => this.useLull(), LULL_MS).unref();
  }

  private useLull(): void {
    this.isInLull = true;
    void this.refresh();
  }

  private outdated(): PaneId[] {
    return this.slots.map(({ pane }) => pane).filter((id) => this.panes[id].isOutdated);
  }

  /** The session answers in order, so the surveys are asked for last. */
  private async load(ids: readonly PaneId[]): Promise<void> {
    const update = (chosen: readonly PaneId[]) => Promise.all(chosen.map((id) => this.panes[id].update()));
    const surveys = ids.filter((id) => SURVEYS.includes(id));
    const quick = Promise.all([this.loadBreakpoints(), update(ids.filter((id) => !surveys.includes(id)))]);
    const started = performance.now();
    await Promise.all([quick, update(surveys)]);
    if (surveys.some((id) => id !== this.focus)) this.surveyTime = performance.now() - started;
  }

  private async loadBreakpoints(): Promise<void> {
    const { program } = this;
    if (this.breakpointsEdition === program.edition) return;
    this.breakpointsEdition = program.edition;
    program.breakpoints = await program.session.breakpoints().catch(() => program.breakpoints);
  }

  private layOut(): void {
    const { focus, isZoomed, available, panes } = this;
    const { size } = this.terminal;
    this.slots = arrange({ ...this.arrangement, size, focus, isZoomed, available, lanes: panes.timeline.lanes });
    for (const { pane, rect } of this.slots) panes[pane].size = rect;
  }

  private remember(): void {
    const { breakpoints, displays } = this.program;
    this.remembered.save({ breakpoints: breakpoints.map(specOf), displays, layout: this.arrangement });
    for (const warning of this.remembered.warnings.splice(0)) this.warn(warning);
  }

  /** A warning stays among the output after the next key has cleared the message. */
  private warn(text: string): void {
    this.say(text, 'warning');
    this.panes.repl.transcript.add([[span(text, 'warning')]]);
  }
}
