// Parses a file that may hold several syntax errors, with the parser that a run uses. After each error the statement
// around it is overwritten with spaces and the file is parsed again, so offsets never move. Indentation says how far a
// statement reaches, since its brackets are often what is wrong.

import type { Form } from '../compiler/form.ts';
import { parseProgram } from '../languages/program.ts';
import type { Language } from '../machine/language.ts';
import { LIMITS } from '../source/limits.ts';
import type { Lexicon } from '../source/notation.ts';
import { Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { tokensOf } from '../source/tokens.ts';
import { type Balance, balanceOf } from './tokens.ts';

export interface Parsed {
  readonly original: Source;
  /** What the forms were read from. */
  readonly mended: Source;
  readonly forms: Form[];
  /** These and the gaps are places in the original. */
  readonly errors: readonly SourceError[];
  /** What was left out. */
  readonly gaps: readonly Span[];
}

/** Lines, from the first up to and without the last. */
type Region = readonly [first: number, end: number];

const CONTINUES = /^(?:[)\]{},]|(?:else|catch|finally|until)\b)/;
const PARSES_PER_ERROR = 3;

export function parseWithRecovery(original: Source, language: Language): Parsed {
  const errors: SourceError[] = [];
  const gaps: Span[] = [];
  let mended = original;
  let lines: Lines | undefined;
  let last: Region | undefined;
  const parses = Math.min(LIMITS.syntaxErrors * PARSES_PER_ERROR, (LIMITS.sourceBytes * 2) / original.text.length);
  for (let count = 0; count < parses && errors.length < LIMITS.syntaxErrors; count++) {
    let error: SourceError;
    try {
      return { original, mended, forms: parseProgram(language, mended), errors, gaps };
    } catch (thrown) {
      if (!(thrown instanceof SourceError)) throw thrown;
      error = thrown;
    }
    lines ??= new Lines(original, language.notation.lexicon);
    error = lines.blame(error);
    const { start, end } = error.span;
    const cause = last !== undefined && lines.touches(last, start) ? last : undefined;
    if (cause === undefined) errors.push(new SourceError(error.message, new Span(original, start, end)));
    const lacksEnd = start === end && /^expected .;./.test(error.message) && /\s/.test(mended.text[start] ?? '');
    if (lacksEnd && cause === undefined) lines.overwrite(start, ';');
    else {
      last = lines.statementAt(start, cause);
      gaps.push(lines.blank(last));
    }
    mended = new Source(original.name, lines.text, original.language);
  }
  const place = errors.reduce((latest, { span }) => Math.max(latest, span.start), 0);
  errors.push(new SourceError('too many syntax errors; the rest is not checked', new Span(original, place, place)));
  const nothing = new Source(original.name, '', original.language);
  return { original, mended: nothing, forms: [], errors, gaps: [new Span(original, 0, original.text.length)] };
}

const isBalanced = ({ open, strays }: Balance): boolean => open.length === 0 && strays === 0;

/** The text being mended, by the original's lines, which count from 1. */
class Lines {
  text: string;

  constructor(
    private readonly source: Source,
    private readonly lexicon: Lexicon,
  ) {
    this.text = source.text;
  }

  overwrite(start: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(start + text.length);
  }

  blank(region: Region): Span {
    const [start, end] = region.map((line) => this.source.lineStart(line));
    this.overwrite(start, this.text.slice(start, end).replace(/[^\n]/g, ' '));
    return new Span(this.source, start, end);
  }

  /** Whether an error here is only the hole that leaving out the region made. */
  touches([first, end]: Region, offset: number): boolean {
    const [from, to] = [this.source.lineStart(first), this.source.lineStart(end)];
    if (offset <= to) return this.text.slice(offset, from).trim() === '';
    return this.text.slice(to, offset).trim() === '' && CONTINUES.test(this.code(end));
  }

  /** A parser that runs into the end of the text may have passed the fault long before. */
  blame(error: SourceError): SourceError {
    if (!error.incomplete) return error;
    for (let first = 1; first <= this.source.lineCount; ) {
      let end = first + 1;
      while (end <= this.source.lineCount && !(this.indent(end) === 0 && this.startsStatement(end))) end++;
      if (error.span.start < this.source.lineStart(end) || end > this.source.lineCount) break;
      const culprit = this.balance([first, end]).open.at(-1);
      if (culprit !== undefined && !isBalanced(this.balance([first, this.source.lineAt(error.span.start)]))) {
        const what = culprit.kind === 'string' ? 'string' : `\`${culprit.text}\``;
        const place = new Span(this.source, culprit.start, culprit.start + 1);
        return new SourceError(`this ${what} is never closed`, place);
      }
      first = end;
    }
    return error;
  }

  /** The lines of the statement at an offset; or, if leaving out `inner` was not enough, of the one around that. */
  statementAt(offset: number, inner: Region | undefined): Region {
    const { lineCount } = this.source;
    let line = this.source.lineAt(offset);
    while (line > 1 && this.code(line) === '') line--;
    let first = line;
    // A part of a list is no statement: leaving it out would change what the rest means.
    let depth = this.lexicon.isPrefix ? 0 : this.indent(line);
    if (inner !== undefined) depth = Math.max(0, Math.min(depth, this.source.lineText(inner[0]).search(/\S|$/) - 1));
    for (; first > 1 && !(this.indent(first) <= depth && this.startsStatement(first)); first--) {
      depth = Math.min(depth, this.indent(first));
    }
    depth = this.indent(first);
    let end = line + 1;
    const isInside = (at: number): boolean =>
      this.indent(at) > depth || (this.indent(at) === depth && CONTINUES.test(this.code(at)));
    while (end <= lineCount && isInside(end)) end++;
    return isBalanced(this.balance([first, end])) ? [first, end] : this.byBrackets([first, end]);
  }

  /** Where indentation misleads but the file's brackets pair up, the least stretch that cuts no pair. */
  private byBrackets(region: Region): Region {
    const whole: Region = [1, this.source.lineCount + 1];
    if (!isBalanced(this.balance(whole))) return region;
    const [from, to] = region.map((line) => this.source.lineStart(line));
    let [first, end] = region;
    const open: number[] = [];
    for (const { kind, text, start } of tokensOf(this.text, this.lexicon)) {
      if (kind === 'sign' && '([{'.includes(text)) open.push(start);
      if (kind !== 'sign' || !')]}'.includes(text)) continue;
      const opener = open.pop() as number;
      if (opener < from && start >= from && start < to) first = this.source.lineAt(opener);
      if (opener >= from && opener < to && start >= to) end = this.source.lineAt(start) + 1;
    }
    return [first, end];
  }

  private balance([first, end]: Region): Balance {
    return balanceOf(tokensOf(this.text, this.lexicon, this.source.lineStart(first), this.source.lineStart(end)));
  }

  private raw(line: number): string {
    return this.text.slice(this.source.lineStart(line), this.source.lineStart(line + 1));
  }

  /** The line without its comments and margins. */
  private code(line: number): string {
    const text = this.raw(line);
    if (text.search(this.lexicon.comment) < 0) return text.trim();
    const tokens = [...tokensOf(text, this.lexicon)].filter(({ kind }) => kind !== 'comment');
    return tokens.map((token) => token.text).join(' ');
  }

  /** Infinity for a line without code. */
  private indent(line: number): number {
    return this.code(line) === '' ? Infinity : this.raw(line).search(/\S/);
  }

  private startsStatement(line: number): boolean {
    const code = this.code(line);
    if (code === '' || CONTINUES.test(code)) return false;
    if (this.lexicon.isPrefix) return code.startsWith('(');
    let before = line - 1;
    while (before > 0 && this.code(before) === '') before--;
    return before === 0 || /(?:[;{}:]|\*\/)$/.test(this.code(before).slice(-2));
  }
}
