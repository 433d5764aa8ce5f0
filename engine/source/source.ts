// Source text and places in it. A span is two offsets; lines and columns are computed only when shown.

import type { LanguageName } from './languages.ts';

export type { LanguageName };

/** Lines and columns count from 1; a column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export class Source {
  private starts: number[] | undefined = undefined;

  constructor(
    /** The path as the user gave it, or a label such as `<repl>`. */
    readonly name: string,
    /** Decoded text whose lines end in a plain line feed. */
    readonly text: string,
    readonly language: LanguageName,
    /** Library code counts no ticks, is never pre-empted, and is hidden from stepping and stacks. */
    readonly isLibrary: boolean = false,
  ) {}

  get lineCount(): number {
    return this.lineStarts().length;
  }

  lineStart(line: number): number {
    return this.lineStarts()[line - 1] ?? this.text.length;
  }

  lineText(line: number): string {
    const start = this.lineStart(line);
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }

  lineAt(offset: number): number {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low + 1;
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    const start = this.lineStart(line);
    const secondHalves = this.text.slice(start, offset).match(/[\udc00-\udfff]/g)?.length ?? 0;
    return { line, column: offset - start - secondHalves + 1 };
  }

  private lineStarts(): number[] {
    if (this.starts === undefined) {
      this.starts = [0];
      for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) this.starts.push(at + 1);
    }
    return this.starts;
  }
}

export class Span {
  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
  ) {}

  get line(): number {
    return this.source.lineAt(this.start);
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  contains(other: Span): boolean {
    return this.source === other.source && this.start <= other.start && other.end <= this.end;
  }

  /** `FILE:LINE:COLUMN` */
  toString(): string {
    const { line, column } = this.source.positionAt(this.start);
    return `${this.source.name}:${line}:${column}`;
  }
}

/** A part of a macro's template, in one expansion. */
export class TemplateSpan extends Span {
  /** The outermost use, which its author wrote. */
  readonly use: Span;

  constructor({ source, start, end }: Span, use: Span) {
    super(source, start, end);
    this.use = use instanceof TemplateSpan ? use.use : use;
  }
}

/** What to say after a place, since a template's alone does not tell which use is meant. */
export function macroNoteOf(span: Span): string {
  return span instanceof TemplateSpan ? `, in the macro used at ${span.use}` : '';
}
