// The state of the whole screen: the panes, their layout, and whatever prompt, dialog or message is up. Commands change
// it, `refresh` fetches what the visible panes lack, and a display draws it.

import type { BreakpointSpec, Place, Question } from '../engine/debug/protocol/index.ts';
import type { Dialog } from './dialogs/dialog.ts';
import { Page } from './dialogs/page.ts';
import type { Prompt } from './dialogs/prompt.ts';
import { restoreArrangement } from './layout/arrangement.ts';
import { Desk } from './layout/desk.ts';
import { PANE_IDS, type PaneId, type Slot } from './layout/panes.ts';
import type { Plan } from './layout/plan.ts';
import { Loader } from './loader.ts';
import { createPanes } from './panes/index.ts';
import type { Pane, PaneHost, Subject } from './panes/pane.ts';
import { type Program, WHOLE_VALUE_WIDTH } from './program.ts';
import { type Remembered, specOf } from './state/remembered.ts';
import type { Terminal } from './terminal/terminal.ts';
import { span, type Tone } from './text/line.ts';
import { pretty } from './text/pretty.ts';
import type { Theme } from './text/theme.ts';
import { counted, messageOf } from './text/wording.ts';

export interface Display {
  /** Where a plan puts the panes. */
  arrange(plan: Plan, theme: Theme): readonly Slot[];
  show(bench: Workbench): void;
}

export class Workbench implements PaneHost {
  readonly panes: ReturnType<typeof createPanes>;
  readonly desk: Desk;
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
  private readonly loader: Loader;

  constructor(
    readonly program: Program,
    readonly terminal: Terminal,
    private readonly display: Display,
    readonly remembered: Remembered,
    public theme: Theme,
  ) {
    this.panes = createPanes(this);
    this.desk = new Desk(restoreArrangement(remembered.program.layout), remembered.hasProgram);
    this.loader = new Loader(this);
  }

  get focused(): Pane {
    return this.panes[this.desk.focus];
  }

  get cursor(): Place | undefined {
    return this.panes.source.cursor;
  }

  get entries(): readonly string[] {
    return this.panes.repl.entries;
  }

  get answerStamp(): string {
    return this.panes.answers.stamp;
  }

  ask(question: Question): Promise<void> {
    return this.panes.answers.ask(question);
  }

  /** Restores what was remembered, and loads the first frame. */
  async start(requested: readonly BreakpointSpec[]): Promise<void> {
    const failures = await this.program.restore(this.remembered.program, requested);
    const { length } = this.program.status.isTrace ? await this.program.session.marks() : [];
    if (length > 0) this.say(`the trace has ${counted(length, 'mark')}: ( and ) go through them, and " lists them`);
    for (const failure of failures) this.warn(messageOf(failure));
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

  wasAskedFor(id: PaneId): boolean {
    return this.desk.arrangement.front.includes(id);
  }

  focusOn(id: PaneId): void {
    if (id === 'memory' && !this.program.language.hasMemory)
      throw new Error('only Hemlock programs have a Memory pane');
    this.desk.focusOn(id);
  }

  async show(place: Pick<Place, 'file' | 'line'> & { column?: number }): Promise<void> {
    await this.panes.source.jumpTo(place);
    if (this.desk.isZoomed || !this.desk.hasProgram) this.focusOn('source');
  }

  async view(subject: Subject): Promise<void> {
    const text = await this.textOf(subject, WHOLE_VALUE_WIDTH);
    const linesFor = (width: number) => pretty(text, this.program.lexicon(), width);
    this.dialog = new Page(subject.title, linesFor, { fillsScreen: true, copy: () => this.terminal.copy(text) });
  }

  async textOf({ text, expression = '' }: Subject, width: number): Promise<string> {
    if (text) return text(width);
    const result = await this.program.session.evaluate(expression, { look: true, width });
    if (result.outcome !== 'value') throw new Error(result.text || `${expression} has no value`);
    return result.text;
  }

  resized(): void {
    this.draw();
    void this.refresh();
  }

  /** Brings the visible panes up to date and draws them, in one frame if their views come quickly. */
  refresh(): Promise<void> {
    return this.loader.refresh();
  }

  draw(): void {
    this.layOut();
    this.display.show(this);
  }

  layOut(): void {
    const { desk, panes } = this;
    // A step does not change an answer, so its pane can give room back.
    const isLasting = (id: PaneId) => id !== 'answers' && !this.program.isRunning && panes[id].isFresh;
    for (const id of PANE_IDS) desk.note(id, panes[id].demand(), isLasting(id));
    desk.slots = this.display.arrange(desk.plan(this.terminal.size), this.theme);
    for (const { pane, rect } of desk.slots) panes[pane].size = rect;
  }

  remember(): void {
    const { breakpoints, displays } = this.program;
    this.remembered.save({ breakpoints: breakpoints.map(specOf), displays, layout: this.desk.arrangement });
    for (const warning of this.remembered.warnings.splice(0)) this.warn(warning);
  }

  /** A warning stays among the output after the next key has cleared the message. */
  private warn(text: string): void {
    this.say(text, 'warning');
    this.panes.repl.transcript.add([[span(text, 'warning')]]);
  }
}
