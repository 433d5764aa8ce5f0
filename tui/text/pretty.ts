// Lays out a printed value in rows, by its brackets. What fits stays on one row, short items fill their rows, and
// anything else gets a row for each part. It needs only a lexicon, so it serves every language.

import type { Lexicon } from '../../engine/debug/protocol/index.ts';
import { cellsIn, type Line, wrap } from './line.ts';
import { ColouredText } from './syntax.ts';

/** A stretch of the text, with the bracketed groups in it. */
interface Item {
  readonly start: number;
  end: number;
  readonly groups: Group[];
}

interface Group {
  /** The offsets of its brackets. A value that was cut short may lack the second. */
  readonly open: number;
  close: number;
  readonly items: Item[];
}

const SHORT_ITEM = 16;
const DEEPEST = 200;

function parse(text: string, { string, isPrefix }: Lexicon): Item {
  const tokens = new RegExp(`${string.source}|#\\\\.|[()[\\]{}]|${isPrefix ? ' ' : ', '}`, 'g');
  const newItem = (start: number): Item => ({ start, end: text.length, groups: [] });
  const root: Group = { open: -1, close: text.length, items: [newItem(0)] };
  const open = [root];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    const group = open[open.length - 1];
    const item = group.items[group.items.length - 1];
    if ('([{'.includes(token)) {
      const inner = { open: index, close: text.length, items: [newItem(index + 1)] };
      item.groups.push(inner);
      open.push(inner);
    } else if (group !== root && ')]}'.includes(token)) {
      [item.end, group.close] = [index, index];
      open.pop();
    } else if (group !== root && (token === ' ' || token === ', ')) {
      item.end = index + token.length - 1;
      group.items.push(newItem(index + token.length));
    }
  }
  return root.items[0];
}

class Layout {
  readonly rows = [''];

  constructor(
    private readonly text: string,
    private readonly isPrefix: boolean,
    private readonly width: number,
  ) {}

  item({ start, end, groups }: Item, indent: number, depth: number): void {
    let from = start;
    for (const group of this.fits(start, end) || depth > DEEPEST ? [] : groups) {
      if (group.close - group.open < SHORT_ITEM) continue;
      this.write(from, group.open + 1);
      this.group(group, indent, depth);
      from = group.close;
    }
    this.write(from, end);
  }

  /** Scheme's parts hang from the first; the other languages' stand between brackets on rows of their own. */
  private group({ items }: Group, indent: number, depth: number): void {
    const inner = Math.min(this.isPrefix ? this.column : indent + 2, this.width >> 1);
    const fills = items.every(({ start, end }) => end - start <= SHORT_ITEM);
    for (const [index, item] of items.entries()) {
      if (index > 0 && fills && this.fits(item.start - 1, item.end)) this.write(item.start - 1, item.start);
      else if (index > 0 || !this.isPrefix) this.rows.push(' '.repeat(inner));
      this.item(item, inner, depth + 1);
    }
    if (!this.isPrefix) this.rows.push(' '.repeat(indent));
  }

  private get column(): number {
    return cellsIn(this.rows[this.rows.length - 1]);
  }

  private fits(start: number, end: number): boolean {
    return end - start <= this.width && this.column + cellsIn(this.text.slice(start, end)) <= this.width;
  }

  private write(start: number, end: number): void {
    const isStartOfRow = this.rows[this.rows.length - 1].trim() === '';
    const piece = this.text.slice(start, end);
    this.rows[this.rows.length - 1] += isStartOfRow ? piece.trimStart() : piece;
  }
}

export function pretty(text: string, lexicon: Lexicon, width: number): Line[] {
  const layout = new Layout(text, lexicon.isPrefix, width);
  layout.item(parse(text, lexicon), 0, 0);
  // A string that is too long for a row is broken where it has a newline.
  const broken = layout.rows.map((row) =>
    row.length > width ? row.replace(/\\./g, (pair) => (pair === '\\n' ? `${pair}\n` : pair)) : row,
  );
  const coloured = new ColouredText(broken.map((row) => row.trimEnd()).join('\n'), lexicon);
  return coloured.lines.flatMap((_, index) => wrap(coloured.row(index), width));
}
