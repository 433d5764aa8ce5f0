// What every pane does: fetch its view when that is outdated, draw rows, and answer the keys that all panes share.

import type { Debugger, Place, Question } from '../../engine/debug/protocol/index.ts';
import type { Prompt } from '../dialogs/prompt.ts';
import { Interruption } from '../errands.ts';
import type { Point, Size } from '../geometry.ts';
import type { PaneId } from '../layout/panes.ts';
import type { Program } from '../program.ts';
import type { Remembered } from '../state/remembered.ts';
import { type Line, paragraph, type Tone } from '../text/line.ts';
import type { Match } from '../text/search.ts';
import { messageOf } from '../text/wording.ts';

/** All that a pane may ask of the screen around it. */
export interface PaneHost {
  readonly program: Program;
  readonly remembered: Pick<Remembered, 'history' | 'addToHistory' | 'hasProgram'>;
  /** The source cursor. */
  readonly cursor: Place | undefined;
  /** What has been evaluated in the REPL. */
  readonly entries: readonly string[];
  /** Takes the keys until it is answered. */
  prompt: Prompt | undefined;
  /** Differs when the latest answer's rows do. */
  readonly answerStamp: string;
  ask(question: Question): Promise<void>;
  hasFocus(pane: Pane): boolean;
  /** Whether the user has focused it since the layout was reset, in this session or an earlier one. */
  wasAskedFor(id: PaneId): boolean;
  focusOn(id: PaneId): void;
  /** Puts the source cursor on a place. */
  show(place: Pick<Place, 'file' | 'line'> & { column?: number }): Promise<void>;
  /** Opens a value in full. */
  view(subject: Subject): Promise<void>;
  say(text: string, tone?: Tone): void;
}

/** The thing under a pane's cursor. */
export interface Subject {
  readonly title: string;
  /** Stands for it in the selected frame. */
  readonly expression?: string;
  /** Its value, cut near that width. Without this, the expression is evaluated. */
  text?(width: number): Promise<string>;
}

export abstract class Pane {
  size: Size = { width: 0, height: 0 };
  private loadedFor: string | undefined;
  private failure: string | undefined;
  private isLoading = false;
  private errandDone: string | undefined;
  private shownVersion: number | undefined;

  constructor(protected readonly host: PaneHost) {}

  protected get program(): Program {
    return this.host.program;
  }

  protected get isFocused(): boolean {
    return this.host.hasFocus(this);
  }

  protected get shownFile(): string | undefined {
    const { cursor } = this.host;
    return cursor ? this.program.nameOf(cursor.file) : this.program.status.program;
  }

  /** It still shows an earlier moment or selection than the present one. */
  get isBehind(): boolean {
    return this.shownVersion !== undefined && this.shownVersion !== this.program.status.version;
  }

  get isOutdated(): boolean {
    return this.loadedFor !== this.dependencies().join();
  }

  /** Its view has arrived, and is not outdated. */
  get isFresh(): boolean {
    return !this.isLoading && !this.isOutdated;
  }

  async update(): Promise<void> {
    if (!this.isOutdated) return;
    this.loadedFor = this.dependencies().join();
    this.isLoading = true;
    const { version } = this.program.status;
    try {
      await this.load();
      this.failure = undefined;
    } catch (error) {
      this.failure = messageOf(error);
    }
    this.isLoading = false;
    this.shownVersion = version;
  }

  get hasErrand(): boolean {
    const { errand } = this;
    return errand !== undefined && errand !== this.errandDone;
  }

  async runErrand(session: Debugger): Promise<void> {
    const { errand } = this;
    try {
      await this.replay(session);
      this.failure = undefined;
    } catch (error) {
      if (error instanceof Interruption) throw error;
      this.failure = messageOf(error);
    }
    this.errandDone = errand;
  }

  rows(): readonly Line[] {
    return this.failure === undefined ? this.draw() : this.notice(this.failure);
  }

  /** The room that all of its content would take; none while it has nothing to show. */
  abstract demand(): Size | undefined;

  subject(): Subject | undefined {
    return undefined;
  }

  /** What to ask the run about the row under the cursor, if that is not the changes of its subject. */
  question(): Question | undefined {
    return undefined;
  }

  /** A few words for the right end of the top border. */
  caption(): string {
    return '';
  }

  /** Where in the pane the terminal's cursor belongs. */
  caret(): Point | undefined {
    return undefined;
  }

  /** Moves the cursor. An infinite distance means the first or last row. */
  abstract move(rows: number): void | Promise<void>;
  abstract click(point: Point, isDrag: boolean): void | Promise<void>;
  /** Goes to the next match. */
  abstract search(query: string, direction: 1 | -1): Match | undefined;

  /** Puts the cursor there, and does no more. */
  point(_point: Point): void {}

  scroll(rows: number): void | Promise<void> {
    return this.move(rows);
  }

  sideways(_direction: 1 | -1): void | Promise<void> {}

  activate(): void | Promise<void> {}

  /** The view is fetched again when any of these changes. */
  protected dependencies(): unknown[] {
    return [this.program.edition, this.size.width];
  }

  /** Stands for the part of the view that takes a replay to make, if there is one. `replay` fetches it in a lull. */
  protected get errand(): string | undefined {
    return undefined;
  }

  protected async replay(_session: Debugger): Promise<void> {}

  protected abstract load(): Promise<void>;
  protected abstract draw(): readonly Line[];

  protected notice(text: string): Line[] {
    return paragraph(text, 'faint', this.size.width - 2).map((line) => [{ text: ' ', tone: 'plain' }, ...line]);
  }
}
