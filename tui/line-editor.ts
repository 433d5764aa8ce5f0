// Editable text with the usual line-editing keys and a history, for the REPL and every prompt.

import type { Point } from './geometry.ts';
import { characters, span, widthOf } from './text/line.ts';

const WORD_BEFORE = /[\p{L}\p{N}_]*[^\p{L}\p{N}_]*$/u;
const WORD_AFTER = /^[^\p{L}\p{N}_]*[\p{L}\p{N}_]*/u;
/** Enough text to hold any one word or character, so that a key costs the same in a long paste. */
const NEARBY = 200;

export class LineEditor {
  text = '';
  /** A UTF-16 offset. */
  cursor = 0;
  private killed = '';
  /** How many entries back in the history the text comes from, and what was typed before going there. */
  private recalled = 0;
  private draft = '';

  constructor(private readonly history: readonly string[] = []) {}

  get before(): string {
    return this.text.slice(0, this.cursor);
  }

  /** The cursor's row of the text, and its column in cells. */
  get position(): Point {
    const rows = this.before.split('\n');
    return { x: widthOf([span(rows[rows.length - 1])]), y: rows.length - 1 };
  }

  /** Whether the text comes from the history. */
  get isRecalled(): boolean {
    return this.recalled > 0;
  }

  set(text: string): void {
    this.text = text;
    this.cursor = text.length;
  }

  /** Empties the editor for the next entry. */
  take(): string {
    const { text } = this;
    this.set('');
    this.recalled = 0;
    return text;
  }

  /** Puts text in place of that many characters before the cursor. */
  insert(text: string, replaces = 0): void {
    this.text = this.text.slice(0, this.cursor - replaces) + text + this.text.slice(this.cursor);
    this.cursor += text.length - replaces;
  }

  /** Extends the word before the cursor as far as all candidates agree. */
  complete(candidates: readonly string[], replaces: number): void {
    let common = candidates[0] ?? '';
    for (const candidate of candidates) while (!candidate.startsWith(common)) common = common.slice(0, -1);
    if (common.length >= replaces) this.insert(common, replaces);
  }

  /** Says whether the key is one of editing. */
  press({ name, text }: { name: string; text?: string }): boolean {
    const target = this.destination(name);
    const doomed = this.deletion(name);
    if (text !== undefined) this.insert(text);
    else if (target !== undefined) this.cursor = target;
    else if (doomed !== undefined) this.deleteTo(doomed);
    else if (name === 'Ctrl-Y') this.insert(this.killed);
    else if (name === 'Up' || name === 'Ctrl-P') this.up();
    else if (name === 'Down' || name === 'Ctrl-N') this.down();
    else return false;
    return true;
  }

  private destination(key: string): number | undefined {
    const before = this.before.slice(-NEARBY);
    const after = this.text.slice(this.cursor, this.cursor + NEARBY);
    switch (key) {
      case 'Left':
      case 'Ctrl-B':
        return this.cursor - (characters(before).at(-1)?.length ?? 0);
      case 'Right':
      case 'Ctrl-F':
        return this.cursor + (characters(after)[0]?.length ?? 0);
      case 'Alt-b':
      case 'Alt-Left':
      case 'Ctrl-Left':
        return this.cursor - (WORD_BEFORE.exec(before)?.[0].length ?? 0);
      case 'Alt-f':
      case 'Alt-Right':
      case 'Ctrl-Right':
        return this.cursor + (WORD_AFTER.exec(after)?.[0].length ?? 0);
      case 'Home':
      case 'Ctrl-A':
        return this.rowStart(this.cursor);
      case 'End':
      case 'Ctrl-E':
        return this.rowEnd(this.cursor);
      default:
        return undefined;
    }
  }

  private deletion(key: string): number | undefined {
    const motions: Record<string, string> = {
      Backspace: 'Left',
      Delete: 'Right',
      'Ctrl-D': 'Right',
      'Ctrl-W': 'Alt-b',
      'Alt-Backspace': 'Alt-b',
      'Alt-d': 'Alt-f',
      'Ctrl-U': 'Home',
      'Ctrl-K': 'End',
    };
    return this.destination(motions[key]);
  }

  private deleteTo(offset: number): void {
    const [start, end] = [Math.min(offset, this.cursor), Math.max(offset, this.cursor)];
    if (end - start > 1) this.killed = this.text.slice(start, end);
    this.cursor = end;
    this.insert('', end - start);
  }

  private rowStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf('\n') + 1;
  }

  private rowEnd(offset: number): number {
    return `${this.text}\n`.indexOf('\n', offset);
  }

  private up(): void {
    const start = this.rowStart(this.cursor);
    if (start === 0) this.recall(this.recalled + 1);
    else this.cursor = Math.min(start - 1, this.rowStart(start - 1) + this.cursor - start);
  }

  private down(): void {
    const end = this.rowEnd(this.cursor);
    if (end === this.text.length) this.recall(this.recalled - 1);
    else this.cursor = Math.min(this.rowEnd(end + 1), end + 1 + this.cursor - this.rowStart(this.cursor));
  }

  private recall(back: number): void {
    if (back < 0 || back > this.history.length) return;
    if (this.recalled === 0) this.draft = this.text;
    this.recalled = back;
    this.set(back === 0 ? this.draft : this.history[this.history.length - back]);
  }
}
