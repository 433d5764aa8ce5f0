// A box that covers the middle of the screen. While one is up, it gets every key.

import type { Size } from '../geometry.ts';
import type { LineEditor } from '../line-editor.ts';
import { type Line, span } from '../text/line.ts';
import type { Key, Sequel } from './prompt.ts';

export interface Dialog {
  readonly title: string;
  /** Takes pastes. */
  readonly editor?: LineEditor;
  /** Of its rows, if it needs less than the usual. */
  readonly width?: number;
  readonly fillsScreen?: boolean;
  footer(): Line;
  /** At most as many rows as there is room for. */
  rows(room: Size): readonly Line[];
  /** Gives a sequel if the key closes the dialog. */
  press(key: Key): Sequel | undefined;
}

export function distanceOf({ name }: Key, page: number): number | undefined {
  const distances: Record<string, number> = { Up: -1, 'Ctrl-P': -1, Down: 1, 'Ctrl-N': 1, PgUp: -page, PgDn: page };
  return distances[name];
}

/** What is being typed, with a block for the caret. */
export function typedIn({ before, text, cursor }: LineEditor): Line {
  return [span(before), span(text[cursor] ?? ' ', 'plain', 'tab'), span(text.slice(cursor + 1))];
}
