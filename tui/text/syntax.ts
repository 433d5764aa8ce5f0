// Syntax colours from a language's lexicon. A text is scanned only as far as it has been looked at.

import { type Lexicon, type Token, tokensOf } from '../../engine/debug/protocol/index.ts';
import { type Line, type Span, span, type Tone } from './line.ts';

const CONSTANTS = new Set(['true', 'false', 'nil', 'null']);

export class ColouredText {
  readonly lines: readonly string[];
  private readonly text: string;
  private readonly tokens: Generator<Token, undefined>;
  private readonly named: { name: string; offset: number }[][] = [];
  private rowStart = 0;
  private readonly coloured: Span[][] = [[]];
  private scanned = 0;
  private usual: number | undefined;

  constructor(
    text: string,
    private readonly lexicon: Lexicon,
  ) {
    this.text = text.replaceAll('\r\n', '\n');
    this.lines = this.text.replace(/\n$/, '').split('\n');
    this.tokens = tokensOf(this.text, lexicon);
  }

  /** The width that nearly all of its lines keep to. */
  get usualWidth(): number {
    this.usual ??= this.lines.map(({ length }) => length).sort((a, b) => a - b)[Math.floor(this.lines.length * 0.95)];
    return this.usual;
  }

  /** Rows count from 0. */
  row(index: number): Line {
    while (this.coloured.length <= index + 1 && this.scanned < this.text.length) this.scanToken();
    return this.coloured[index] ?? [];
  }

  /** The names in a row's code, with their UTF-16 offsets. */
  names(index: number): { name: string; offset: number }[] {
    this.row(index);
    return this.named[index] ?? [];
  }

  private scanToken(): void {
    const token = this.tokens.next().value;
    this.append(this.text.slice(this.scanned, token?.start), 'plain');
    if (token === undefined) return;
    const tone = this.toneOf(token);
    if (token.kind === 'name' && (tone === 'plain' || tone === 'call')) {
      const row = this.coloured.length - 1;
      this.named[row] ??= [];
      this.named[row].push({ name: token.text, offset: token.start - this.rowStart });
    }
    this.append(token.text, tone);
  }

  private toneOf({ kind, text, start, isKeyword }: Token): Tone {
    if (kind !== 'name') return kind === 'sign' ? 'plain' : kind;
    if (CONSTANTS.has(text)) return 'number';
    if (isKeyword) return 'keyword';
    return this.text[this.lexicon.isPrefix ? start - 1 : start + text.length] === '(' ? 'call' : 'plain';
  }

  private append(text: string, tone: Tone): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) {
        this.coloured.push([]);
        this.rowStart = ++this.scanned;
      }
      const row = this.coloured[this.coloured.length - 1];
      if (part !== '') row.push(span(row.at(-1)?.tone === tone ? row.pop()?.text + part : part, tone));
      this.scanned += part.length;
    }
  }
}

/** One line of code, or a printed value. */
export function colour(text: string, lexicon: Lexicon): Line {
  return new ColouredText(text.replaceAll('\n', '\\n'), lexicon).row(0);
}
