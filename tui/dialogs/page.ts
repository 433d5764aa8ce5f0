// A dialog of text to read, search and copy.

import { clamp, type Size } from '../geometry.ts';
import { LineEditor } from '../line-editor.ts';
import { type Line, span, textOf } from '../text/line.ts';
import { findMatch, type Match, rankOf, withMatches } from '../text/search.ts';
import { grouped } from '../text/wording.ts';
import { type Dialog, distanceOf, typedIn } from './dialog.ts';
import { cancels, type Key, nothing, type Sequel } from './prompt.ts';

const CLOSING_KEYS = new Set(['q', 'Enter', '?', 'F1']);
const SEARCH_KEYS: Readonly<Record<string, 1 | -1>> = { n: 1, F3: 1, 'Ctrl-N': 1, N: -1, 'Shift-F3': -1, 'Ctrl-P': -1 };

export class Page implements Dialog {
  readonly fillsScreen: boolean;
  /** While a search is being typed. */
  editor: LineEditor | undefined;
  private accepted = '';
  private match: Match | undefined;
  private isCopied = false;
  private top = 0;
  private room: Size = { width: 72, height: 1 };
  private made = { key: '', query: '', lines: [] as readonly Line[] };

  /** `linesFor` may leave out what does not hold the query. */
  constructor(
    readonly title: string,
    private readonly linesFor: (width: number, query: string) => readonly Line[],
    private readonly options: { fillsScreen?: boolean; copy?: () => void } = {},
  ) {
    this.fillsScreen = options.fillsScreen ?? false;
  }

  footer(): Line {
    const { query, match, editor, lines } = this;
    const found = query && (match ? rankOf(match) : 'not found');
    if (editor) return [span('/', 'accent'), ...typedIn(editor), span(`  ${found}`, 'faint')];
    const last = Math.min(lines.length, this.top + this.room.height);
    const parts = [
      query && `/${query}  ${found} · n N`,
      lines.length > this.room.height && `${grouped(last)} of ${grouped(lines.length)} lines`,
      !query && '/ searches',
      this.options.copy && (this.isCopied ? 'copied' : 'y copies'),
      'Esc closes',
    ];
    return [span(parts.filter(Boolean).join(' · '), 'faint')];
  }

  rows(room: Size): readonly Line[] {
    this.room = room;
    const { lines, query } = this;
    this.top = clamp(this.top, 0, lines.length - room.height);
    return lines.slice(this.top, this.top + room.height).map((line) => withMatches(line, query));
  }

  press(key: Key): Sequel | undefined {
    const { height } = this.room;
    const letters: Record<string, number> = {
      j: 1,
      k: -1,
      Space: height,
      b: -height,
      g: -Infinity,
      Home: -Infinity,
      G: Infinity,
      End: Infinity,
    };
    if (this.editor) this.type(key, this.editor);
    else if (cancels(key) || CLOSING_KEYS.has(key.name)) return nothing;
    else if (key.name === '/') this.editor = new LineEditor();
    else if (key.name === 'y' && this.options.copy) {
      this.options.copy();
      this.isCopied = true;
    } else if (this.query && SEARCH_KEYS[key.name])
      this.search(this.lines, this.match?.index ?? -1, SEARCH_KEYS[key.name]);
    else
      this.top = clamp(this.top + (distanceOf(key, height) ?? letters[key.name] ?? 0), 0, this.lines.length - height);
    return undefined;
  }

  private get query(): string {
    return this.editor?.text ?? this.accepted;
  }

  private get lines(): readonly Line[] {
    const { query, made } = this;
    const key = `${this.room.width} ${query}`;
    if (key === made.key) return made.lines;
    this.made = { key, query, lines: this.linesFor(this.room.width, query) };
    if (query !== '') this.search(this.made.lines, -1, 1);
    return this.made.lines;
  }

  private type(key: Key, editor: LineEditor): void {
    if (key.name === 'Enter' || cancels(key)) {
      this.accepted = cancels(key) ? '' : editor.text;
      this.editor = undefined;
    } else editor.press(key);
  }

  private search(lines: readonly Line[], from: number, direction: 1 | -1): void {
    const { height } = this.room;
    this.match = findMatch(lines.map(textOf), this.query, from, direction);
    const index = this.match?.index ?? this.top;
    if (index < this.top || index >= this.top + height) this.top = Math.max(0, index - (height >> 1));
  }
}
