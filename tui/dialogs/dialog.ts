// Boxes that cover the middle of the screen: a page of text to read, and a list to pick from by typing.

import { clamp, type Size } from '../geometry.ts';
import { LineEditor } from '../line-editor.ts';
import { fill, type Line, shade, span, spread } from '../text/line.ts';
import { cancels, type Key, nothing, type Sequel } from './prompt.ts';

export interface Dialog {
  readonly title: string;
  readonly editor?: LineEditor;
  footer(): string;
  /** At most as many rows as there is room for. */
  rows(room: Size): readonly Line[];
  /** Gives a sequel if the key closes the dialog. */
  press(key: Key): Sequel | undefined;
}

function distanceOf({ name }: Key, page: number): number | undefined {
  const distances: Record<string, number> = { Up: -1, 'Ctrl-P': -1, Down: 1, 'Ctrl-N': 1, PgUp: -page, PgDn: page };
  return distances[name];
}

export class Page implements Dialog {
  private top = 0;
  private height = 1;
  private length = 0;

  constructor(
    readonly title: string,
    private readonly linesFor: (width: number) => readonly Line[],
  ) {}

  footer(): string {
    const position = `${Math.min(this.length, this.top + this.height)} of ${this.length} lines`;
    return this.length > this.height ? `${position} · ↑ ↓ Space scroll · Esc closes` : 'Esc closes';
  }

  rows({ width, height }: Size): readonly Line[] {
    const lines = this.linesFor(width);
    [this.length, this.height] = [lines.length, height];
    this.top = clamp(this.top, 0, lines.length - height);
    return lines.slice(this.top, this.top + height);
  }

  press(key: Key): Sequel | undefined {
    const letters: Record<string, number> = { j: 1, k: -1, Space: this.height, g: -this.length, G: this.length };
    const distance = distanceOf(key, this.height) ?? letters[key.name];
    if (distance === undefined) return nothing;
    this.top += distance;
    return undefined;
  }
}

export interface Choice {
  readonly name: string;
  readonly detail: string;
  readonly choose: Sequel;
}

/** Lower is better: a name that starts with the query, one that contains it, one that has its letters in order. */
function rank(name: string, query: string): number | undefined {
  if (name.includes(query)) return name === query ? 0 : name.startsWith(query) ? 1 : 2;
  let at = 0;
  for (const letter of query) {
    at = name.indexOf(letter, at) + 1;
    if (at === 0) return undefined;
  }
  return 3;
}

const PICKER_ROWS = 14;

export class Picker implements Dialog {
  readonly editor = new LineEditor();
  private cursor = 0;

  constructor(
    readonly title: string,
    private readonly choices: readonly Choice[],
  ) {}

  footer(): string {
    return `${this.matches().length} of ${this.choices.length} · type to filter · Enter goes · Esc closes`;
  }

  rows({ width, height }: Size): Line[] {
    const count = Math.min(height - 1, PICKER_ROWS, this.choices.length);
    const top = Math.max(0, this.cursor - count + 1);
    const matches = this.matches();
    const rows = Array.from({ length: count }, (_, index): Line => {
      const choice = matches[top + index];
      if (!choice) return [];
      const row = spread([span(` ${choice.name}`)], [span(`${choice.detail} `, 'faint')], width);
      return top + index === this.cursor ? shade(fill(row, width), 'selected') : row;
    });
    const { before, text, cursor } = this.editor;
    return [
      [span(' > ', 'accent'), span(before), span(text[cursor] ?? ' ', 'plain', 'tab'), span(text.slice(cursor + 1))],
      ...rows,
    ];
  }

  press(key: Key): Sequel | undefined {
    if (cancels(key)) return nothing;
    if (key.name === 'Enter') return this.matches()[this.cursor]?.choose;
    const distance = distanceOf(key, PICKER_ROWS);
    if (distance !== undefined) this.cursor = clamp(this.cursor + distance, 0, this.matches().length - 1);
    else if (this.editor.press(key)) this.cursor = 0;
    return undefined;
  }

  private matches(): Choice[] {
    const query = this.editor.text.toLowerCase();
    const ranks = this.choices.map(({ name }) => rank(name.toLowerCase(), query));
    return [0, 1, 2, 3].flatMap((wanted) => this.choices.filter((_, index) => ranks[index] === wanted));
  }
}
