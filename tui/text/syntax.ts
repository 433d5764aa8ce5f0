// Syntax colours from a language's lexicon. A text is scanned only as far as it has been looked at.

import type { Lexicon } from '../../engine/debug/protocol/index.ts';
import { type Line, type Span, span, type Tone } from './line.ts';

const CONSTANTS = new Set(['true', 'false', 'nil', 'null']);

interface Scanner {
  /** Its groups are a comment, a string, a number and a name. */
  readonly token: RegExp;
  readonly name: RegExp;
  readonly keywords: ReadonlySet<string>;
}

const scanners = new WeakMap<Lexicon, Scanner>();

function scannerOf(lexicon: Lexicon): Scanner {
  const { comment, string, number, name, keywords } = lexicon;
  const scanner = scanners.get(lexicon) ?? {
    token: new RegExp([comment, string, number, name].map(({ source }) => `(${source})`).join('|'), 'g'),
    name: new RegExp(name, 'g'),
    keywords: new Set(keywords.split(/\s+/)),
  };
  scanners.set(lexicon, scanner);
  return scanner;
}

export class ColouredText {
  readonly lines: readonly string[];
  private readonly text: string;
  private readonly scanner: Scanner;
  private readonly coloured: Span[][] = [[]];
  private scanned = 0;
  private usual: number | undefined;

  constructor(
    text: string,
    private readonly lexicon: Lexicon,
  ) {
    this.text = text.replaceAll('\r\n', '\n');
    this.lines = this.text.replace(/\n$/, '').split('\n');
    this.scanner = scannerOf(lexicon);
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
    const found = [];
    let offset = 0;
    for (const { text, tone } of this.row(index)) {
      if (tone === 'plain' || tone === 'call') {
        for (const match of text.matchAll(this.scanner.name)) {
          found.push({ name: match[0], offset: offset + match.index });
        }
      }
      offset += text.length;
    }
    return found;
  }

  private scanToken(): void {
    const { token } = this.scanner;
    token.lastIndex = this.scanned;
    const match = token.exec(this.text);
    this.append(this.text.slice(this.scanned, match?.index), 'plain');
    if (match) this.append(match[0], this.toneOf(match));
    this.scanned = match ? match.index + match[0].length : this.text.length;
  }

  private toneOf({ 1: comment, 2: string, 3: number, 4: name, index }: RegExpExecArray): Tone {
    if (comment) return 'comment';
    if (string) return 'string';
    if (number || CONSTANTS.has(name)) return 'number';
    if (this.scanner.keywords.has(name)) return 'keyword';
    return this.text[this.lexicon.isPrefix ? index - 1 : index + name.length] === '(' ? 'call' : 'plain';
  }

  private append(text: string, tone: Tone): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.coloured.push([]);
      if (part !== '') this.coloured[this.coloured.length - 1].push(span(part, tone));
    }
  }
}

/** One line of code, or a printed value. */
export function colour(text: string, lexicon: Lexicon): Line {
  return new ColouredText(text.replaceAll('\n', '\\n'), lexicon).row(0);
}
