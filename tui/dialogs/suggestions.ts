// Words that may go where the caret is, in a box beside it. Tab puts each in turn into the text.

import type { Framed } from '../components/scene.ts';
import type { Size } from '../geometry.ts';
import type { LineEditor } from '../line-editor.ts';
import { cellsIn, fill, shade, span } from '../text/line.ts';
import type { Key } from './prompt.ts';

export interface Suggestion {
  readonly text: string;
  readonly key?: string;
  readonly detail?: string;
}

const DIRECTIONS: Readonly<Record<string, 1 | -1>> = {
  Tab: 1,
  Down: 1,
  'Ctrl-N': 1,
  'Shift-Tab': -1,
  Up: -1,
  'Ctrl-P': -1,
};

export class Suggestions {
  /** Of the one that is in the text, if the user has chosen any. */
  index: number | undefined;

  /** `inserted` is what stands before the caret, for a suggestion to replace. */
  constructor(
    readonly items: readonly Suggestion[],
    public inserted: string,
    private readonly litAtFirst?: number,
  ) {}

  /** Says whether the key is one that chooses. */
  press({ name }: Key, editor: LineEditor): boolean {
    const direction = DIRECTIONS[name];
    const { length } = this.items;
    if (direction === undefined || length === 0) return false;
    const from = this.index ?? (name === 'Tab' ? undefined : this.litAtFirst) ?? (direction > 0 ? -1 : 0);
    this.index = (from + direction + length) % length;
    const { text } = this.items[this.index];
    editor.insert(text, this.inserted.length);
    this.inserted = text;
    return true;
  }

  draw({ width: most, height }: Size): Framed {
    const { items } = this;
    const lit = this.index ?? this.litAtFirst;
    const widthOf = (part: keyof Suggestion) =>
      items.reduce((widest, item) => Math.max(widest, item[part] ? cellsIn(item[part]) + 2 : 0), 0);
    const [textWidth, keyWidth] = [widthOf('text'), widthOf('key')];
    const width = Math.min(most, textWidth + keyWidth + widthOf('detail') - 2);
    const count = items.length > height ? height - 1 : height;
    const top = Math.max(0, (lit ?? 0) - count + 1);
    const rows = items.slice(top, top + count).map(({ text, key = '', detail = '' }, index) => {
      const parts = [
        span(text + ' '.repeat(textWidth - cellsIn(text))),
        span(key.padEnd(keyWidth), 'accent'),
        span(detail, 'faint'),
      ];
      const row = fill(detail === '' && key === '' ? [span(text)] : parts, width);
      return top + index === lit ? shade(row, 'selected') : row;
    });
    const more = items.length - top - count;
    return { width, rows: items.length > height ? [...rows, [span(more > 0 ? `↓ ${more}` : '', 'faint')]] : rows };
  }
}
