// The REPL and output pane. What is typed is evaluated in the selected frame, or is the program's input while the
// program waits for some.

import type { Completions, Evaluation } from '../../../engine/debug/protocol/index.ts';
import { Confirmation, HistorySearch, type Key } from '../../dialogs/prompt.ts';
import { Suggestions } from '../../dialogs/suggestions.ts';
import { clamp, type Point, type Size } from '../../geometry.ts';
import { LineEditor } from '../../line-editor.ts';
import {
  fill,
  type Line,
  mark,
  paragraph,
  shade,
  slice,
  span,
  type Tone,
  textOf,
  widthOf,
  wrap,
} from '../../text/line.ts';
import { pretty } from '../../text/pretty.ts';
import { findIn, findMatch, type Match } from '../../text/search.ts';
import { ColouredText, colour } from '../../text/syntax.ts';
import { Pane } from '../pane.ts';
import { Transcript } from './transcript.ts';

const SCROLLBACK = 2000;
const RESULT_WIDTH = 2000;
const MOST_ENTRIES = 50;

const linesOf = (text: string, tone: Tone): Line[] =>
  text === ''
    ? []
    : text
        .replace(/\n$/, '')
        .split('\n')
        .map((row) => [span(row, tone)]);

export class ReplPane extends Pane {
  readonly transcript = new Transcript();
  /** The latest entries that were evaluated. */
  entries: readonly string[] = [];
  menu: Suggestions | undefined;
  private ownEditor: LineEditor | undefined;
  private completions: Completions | undefined;
  /** How many lines up from the end the user has scrolled. */
  private back = 0;
  /** The line that Enter goes to the source of, counted in the same way. */
  private chosen: number | undefined;
  /** For each row of output in view, its line. */
  private shown: { readonly index: number; readonly width: number }[] = [];
  private query = '';

  get editor(): LineEditor {
    this.ownEditor ??= new LineEditor(this.host.remembered.history);
    return this.ownEditor;
  }

  /** A signature, for the bottom row of the screen. */
  get hint(): Line | undefined {
    const signature = this.completions?.signature;
    return signature === undefined ? undefined : [span(' '), ...colour(signature, this.program.lexicon())];
  }

  /** The error that ended the program. */
  get fatalError(): string | undefined {
    return this.hasFailed ? this.transcript.lastReport : undefined;
  }

  override caption(): string {
    if (this.back > 0) return `↓ ${this.back}`;
    return this.takesInput ? 'the program waits for input; Ctrl-D ends it' : '';
  }

  demand(): Size {
    return { width: 72, height: this.transcript.lines.length + Number(this.editor.text !== '') };
  }

  override caret(): Point {
    const { x, y } = this.editor.position;
    const { first, left, count } = this.inputWindow();
    return { x: this.promptText.length + x - left, y: this.outputRows(this.size.height - count).length + y - first };
  }

  get hasChosen(): boolean {
    return this.chosen !== undefined && this.isFocused && this.editor.text === '';
  }

  move(rows: number): void {
    this.scroll(rows);
    this.chosen = this.back > 0 ? this.back : undefined;
  }

  override scroll(rows: number): void {
    this.back = clamp(this.back - rows, 0, this.transcript.lines.length - 1);
  }

  /** A positive distance is upwards. */
  choose(distance: 1 | -1): void {
    const { length } = this.transcript.lines;
    if (length === 0) throw new Error('there is no output yet');
    const chosen = Math.min((this.chosen ?? this.back - 1) + distance, length - 1);
    this.chosen = chosen < 0 ? undefined : chosen;
    if (chosen < this.back) this.back = Math.max(0, chosen);
    else if (length - 1 - chosen < (this.shown[0]?.index ?? 0)) this.back++;
  }

  /** Beside the text, a click only gives the pane the focus. */
  async click({ x, y }: Point, isDrag: boolean): Promise<void> {
    const row = this.shown[y];
    if (row && !isDrag && x <= row.width && this.transcript.offsetOf(row.index) !== undefined)
      await this.goTo(row.index);
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const newestFirst = this.transcript.lines.map(textOf).reverse();
    const found = findMatch(newestFirst, query, this.query === query ? this.back : -1, direction);
    this.query = query;
    this.back = found?.index ?? this.back;
    this.chosen = found?.index;
    return found;
  }

  /** Says whether the key was one of editing. */
  edit(key: { name: string; text?: string }): boolean {
    if (this.hasChosen && (key.name === 'Up' || key.name === 'Down')) this.choose(key.name === 'Up' ? 1 : -1);
    else if (this.editor.press(key)) this.edited();
    else return false;
    return true;
  }

  type(text: string): void {
    this.editor.insert(text);
    this.edited();
  }

  clear(): void {
    this.editor.take();
    this.edited();
  }

  async complete(): Promise<void> {
    const { editor } = this;
    if (/(^|\n)\s*$/.test(editor.before)) return this.type('  ');
    const { candidates, replaces } = await this.program.session.complete(editor.before);
    if (candidates.length === 0) return this.host.say('no completions', 'faint');
    const start = editor.cursor - replaces;
    editor.complete(candidates, replaces);
    if (candidates.length > 1)
      this.menu = new Suggestions(
        candidates.map((text) => ({ text })),
        editor.before.slice(start),
      );
  }

  /** Says whether the key was for the menu of completions. Any other closes it. */
  answerMenu(key: Key): boolean {
    const { menu } = this;
    if (menu?.press(key, this.editor)) return true;
    this.menu = undefined;
    return menu !== undefined && key.name === 'Esc';
  }

  searchHistory(): void {
    this.host.prompt = new HistorySearch(this.host.remembered.history, (entry) => this.editor.set(entry));
  }

  async endInput(): Promise<void> {
    if (this.editor.text !== '') this.edit({ name: 'Delete' });
    else if (this.takesInput) await this.program.session.provideInput('');
    else if (this.host.remembered.hasProgram) this.host.focusOn('source');
  }

  override async activate(): Promise<void> {
    const { editor, program } = this;
    if (this.hasChosen) return this.goTo(this.transcript.lines.length - 1 - (this.chosen ?? 0));
    this.edited();
    if (this.takesInput) {
      const text = editor.take();
      this.transcript.add(text.split('\n').map((row) => [span(row, 'string')]));
      return program.session.provideInput(`${text}\n`);
    }
    if (program.isRunning) throw new Error('the program is running: Ctrl-C pauses it');
    const text = editor.take();
    if (text.trim() !== '') await this.evaluate(text, false);
  }

  protected override dependencies(): unknown[] {
    const typed = this.isFocused && !this.program.isBusy ? this.editor.before.slice(-200) : '';
    return [this.program.edition, this.wantedLines, typed];
  }

  protected async load(): Promise<void> {
    const { session, isBusy } = this.program;
    const wantsHint = this.isFocused && !isBusy && this.editor.text !== '';
    const [output, completions] = await Promise.all([
      session.output(this.wantedLines),
      wantsHint ? session.complete(this.editor.before).catch(() => undefined) : undefined,
    ]);
    this.transcript.setOutput(output);
    this.completions = completions;
  }

  protected draw(): Line[] {
    const { first, left, count } = this.inputWindow();
    const { width, height } = this.size;
    if (!this.isFocused && this.editor.text === '') {
      // An error's message matters more than the end of its stack.
      const report = this.back === 0 && this.fatalError ? paragraph(this.fatalError, 'bad', width - 1) : [];
      this.shown = [];
      const rows = report.length > height ? report.map((row) => [span(' '), ...row]) : this.outputRows(height);
      return rows.length > 0 ? rows : this.notice('Output appears here. ! evaluates in the selected frame.');
    }
    const text = new ColouredText(this.editor.text, this.program.lexicon());
    const input = Array.from({ length: count }, (_, index) => [
      span(first + index === 0 ? this.promptText : '… '.padStart(this.promptText.length), 'accent'),
      ...slice(text.row(first + index), left, left + width),
    ]);
    return [...this.outputRows(height - count), ...input];
  }

  private get hasFailed(): boolean {
    const { reason, exitStatus } = this.program.status;
    return reason === 'ended' && Boolean(exitStatus);
  }

  private get takesInput(): boolean {
    return this.program.status.waitsForInput && this.program.isRunning;
  }

  private get promptText(): string {
    return this.takesInput ? ' input> ' : ' > ';
  }

  /** The whole scrollback is fetched only while the user can reach it. */
  private get wantedLines(): number {
    return this.back > 0 || this.hasFailed || (this.isFocused && !this.program.isRunning)
      ? SCROLLBACK
      : this.size.height * 2 + 4;
  }

  private edited(): void {
    this.back = 0;
    this.chosen = undefined;
    this.query = '';
    this.menu = undefined;
  }

  private async goTo(line: number): Promise<void> {
    const offset = this.transcript.offsetOf(line);
    if (offset === undefined) throw new Error('the program did not print that line');
    await this.program.travel((session) => session.goToOutput(offset));
    this.edited();
    this.host.focusOn('source');
  }

  private async evaluate(text: string, fork: boolean): Promise<void> {
    const { program, editor } = this;
    const result = await program.inTurn(
      () => program.session.evaluate(text, { fork, width: RESULT_WIDTH }),
      'evaluating',
    );
    if (!result) return;
    if (result.outcome === 'incomplete') return editor.set(`${text}\n${editor.text}`);
    this.host.remembered.addToHistory(text);
    if (result.outcome === 'would-fork') {
      const question = 'This changes the past, and drops the history after this moment. Go on?';
      this.host.prompt = new Confirmation(question, () => this.evaluate(text, true));
      return;
    }
    this.entries = [...this.entries, text].slice(-MOST_ENTRIES);
    this.transcript.add([...this.echo(text), ...linesOf(result.output, 'plain'), ...this.answer(result)]);
    await program.catchUp();
  }

  private echo(text: string): Line[] {
    const code = new ColouredText(text, this.program.lexicon());
    return code.lines.map((_, row) => [span(row === 0 ? '> ' : '… ', 'faint'), ...code.row(row)]);
  }

  private answer({ outcome, text }: Evaluation): Line[] {
    if (outcome === 'value') return pretty(text, this.program.lexicon(), this.size.width - 2);
    return outcome === 'error' ? linesOf(text, 'bad') : [];
  }

  /** The part of the text being typed that is in view. */
  private inputWindow(): { first: number; count: number; left: number } {
    const { x, y } = this.editor.position;
    const count = Math.min(this.editor.text.split('\n').length, Math.max(1, this.size.height - 1));
    const room = this.size.width - this.promptText.length;
    return { first: Math.max(0, y - count + 1), count, left: Math.max(0, x - room + 2) };
  }

  private outputRows(height: number): Line[] {
    const { lines } = this.transcript;
    const chosen = this.hasChosen ? lines.length - 1 - (this.chosen ?? 0) : undefined;
    const rows: { line: Line; index: number }[] = [];
    for (let index = Math.max(0, lines.length - 1 - this.back); index >= 0 && rows.length < height; index--) {
      if (index >= lines.length) break;
      const at = this.query ? findIn(textOf(lines[index]), this.query) : -1;
      const line = at < 0 ? lines[index] : mark(lines[index], at, at + this.query.length, 'match');
      rows.unshift(...wrap(line, this.size.width - 1).map((row) => ({ line: [span(' '), ...row], index })));
    }
    const inView = rows.slice(Math.max(0, rows.length - height));
    this.shown = inView.map(({ line, index }) => ({ index, width: widthOf(line) }));
    return inView.map(({ line, index }) => (index === chosen ? shade(fill(line, this.size.width), 'selected') : line));
  }
}
