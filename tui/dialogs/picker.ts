// Dialogs to choose from: a list that typing narrows, and a short menu whose rows have keys.

import { clamp, type Size } from '../geometry.ts';
import { LineEditor } from '../line-editor.ts';
import { clip, fill, type Line, shade, span, spread } from '../text/line.ts';
import { closest } from '../text/search.ts';
import { keyLabel } from '../text/wording.ts';
import { type Dialog, distanceOf, typedIn } from './dialog.ts';
import { cancels, type Key, nothing, type Sequel } from './prompt.ts';

export interface Choice {
  readonly name: string;
  /** In a menu, its key. */
  readonly detail: string;
  readonly choose: Sequel;
}

const PICKER_ROWS = 14;

/** That many rows, with the cursor's among them. */
function windowOf(rows: readonly Line[], cursor: number, { width, height }: Size): Line[] {
  const top = Math.max(0, cursor - height + 1);
  return Array.from({ length: height }, (_, index) => {
    const row = rows[top + index];
    return row && top + index === cursor ? shade(fill(row, width), 'selected') : (row ?? []);
  });
}

export class Picker implements Dialog {
  readonly editor = new LineEditor();
  readonly width = 72;
  private cursor = 0;

  constructor(
    readonly title: string,
    private readonly choices: readonly Choice[],
  ) {}

  footer(): Line {
    return [
      span(`${this.matches().length} of ${this.choices.length} · type to filter · Enter goes · Esc closes`, 'faint'),
    ];
  }

  rows({ width, height }: Size): Line[] {
    const rows = this.matches()
      .slice(0, this.cursor + PICKER_ROWS)
      .map(({ name, detail }) =>
        spread(clip([span(` ${name}`)], width - detail.length - 3), [span(`${detail} `, 'faint')], width),
      );
    const room = { width, height: Math.min(height - 1, PICKER_ROWS, this.choices.length) };
    return [[span(' > ', 'accent'), ...typedIn(this.editor)], ...windowOf(rows, this.cursor, room)];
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
    return closest(this.choices, this.editor.text, ({ name }) => name);
  }
}

export class Menu implements Dialog {
  readonly width: number;
  private readonly keyWidth: number;
  private cursor = 0;

  constructor(
    readonly title: string,
    private readonly choices: readonly Choice[],
  ) {
    this.keyWidth = Math.max(...choices.map(({ detail }) => detail.length));
    this.width = Math.max(36, ...choices.map(({ name }) => name.length + this.keyWidth + 4));
  }

  footer(): Line {
    return [span('a key, or ↑ ↓ Enter · Esc closes', 'faint')];
  }

  rows({ width, height }: Size): Line[] {
    const rows = this.choices.map(({ name, detail }) => [
      span(` ${detail.padEnd(this.keyWidth)}  `, 'accent'),
      span(name),
    ]);
    return windowOf(rows, this.cursor, { width, height: Math.min(height, rows.length) });
  }

  press(key: Key): Sequel | undefined {
    if (cancels(key)) return nothing;
    if (key.name === 'Enter') return this.choices[this.cursor].choose;
    const distance = distanceOf(key, this.choices.length) ?? { j: 1, k: -1 }[key.name] ?? 0;
    this.cursor = clamp(this.cursor + distance, 0, this.choices.length - 1);
    return (
      this.choices.find(({ detail }) => detail === keyLabel(key.name))?.choose ??
      (key.name === 'q' ? nothing : undefined)
    );
  }
}
