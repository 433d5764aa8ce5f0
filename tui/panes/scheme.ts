// The Scheme pane: the s-expressions that the code at the source cursor compiles to, with the same expression lit.

import type { SexpView } from '../../engine/debug/protocol/index.ts';
import { clamp, type Size } from '../geometry.ts';
import { type Line, mark, slice, span } from '../text/line.ts';
import { findIn, findMatch, type Match } from '../text/search.ts';
import { ColouredText } from '../text/syntax.ts';
import { Pane } from './pane.ts';

export class SchemePane extends Pane {
  isExpanded = false;
  private isUnfolded = false;
  private within: readonly string[] = [];
  private text = new ColouredText('', this.program.lexicon('scheme'));
  private lit: SexpView['lit'];
  private top = 0;
  private left = 0;

  override caption(): string {
    const notes = [
      this.isExpanded && 'macros expanded',
      this.isUnfolded && 'unfolded',
      this.within.length > 0 && `in ${this.within.join(' › ')}`,
    ];
    return notes.filter(Boolean).join(' · ');
  }

  /** A Scheme program is its own compiled form, so there the pane waits to be asked for. */
  demand(): Size | undefined {
    const { cursor, entries } = this.host;
    const isNews = (cursor || entries.length > 0) && (this.program.language.name !== 'scheme' || this.isExpanded);
    return isNews ? { width: 48, height: 12 } : undefined;
  }

  toggleFolding(): void {
    this.isUnfolded = !this.isUnfolded;
  }

  move(rows: number): void {
    this.top = clamp(this.top + rows, 0, this.text.lines.length - this.size.height);
  }

  override sideways(direction: 1 | -1): void {
    this.left = Math.max(0, this.left + direction * 8);
  }

  override activate(): void {
    this.isExpanded = !this.isExpanded;
  }

  click(): void {}

  search(query: string, direction: 1 | -1): Match | undefined {
    const { lines } = this.text;
    const found = findMatch(lines, query, this.lit?.row ?? 0, direction);
    if (found === undefined) return undefined;
    const column = findIn(lines[found.index], query);
    this.light({ row: found.index, column, endRow: found.index, endColumn: column + query.length });
    return found;
  }

  protected override dependencies(): unknown[] {
    const { cursor } = this.host;
    return [
      this.program.edition,
      this.size.width,
      this.size.height,
      this.isExpanded,
      this.isUnfolded,
      JSON.stringify(cursor),
      this.host.entries.length,
    ];
  }

  protected async load(): Promise<void> {
    const { cursor } = this.host;
    const { width, height } = this.size;
    const options = {
      width: width - 1,
      height,
      expanded: this.isExpanded,
      unfolded: this.isUnfolded,
      context: Math.ceil(height / 2),
    };
    const { session, status } = this.program;
    const isCompiled = cursor && status.reason !== 'syntax-error';
    const view = await (isCompiled ? session.sexp(cursor, options) : session.sexpOfEntries(this.host.entries, options));
    this.within = view.within ?? [];
    this.text = new ColouredText(view.lines.join('\n'), this.program.lexicon('scheme'));
    this.light(view.lit);
  }

  protected draw(): Line[] {
    const { lit } = this;
    if (!this.host.cursor && this.host.entries.length === 0) return this.notice('Each entry appears here, compiled.');
    const shown = this.text.lines.slice(this.top, this.top + this.size.height);
    // Indentation that all rows in view share gives way to their ends.
    const indentation = Math.min(...shown.map((text) => text.search(/\S|$/)));
    const overflow = Math.max(...shown.map(({ length }) => length)) + 1 - this.size.width;
    const left = Math.max(this.left, Math.min(indentation, overflow));
    return shown.map((text, index) => {
      const row = this.top + index;
      let line = this.text.row(row);
      if (lit && row >= lit.row && row <= lit.endRow && (row === lit.row || lit.endRow - lit.row < 4)) {
        const start = row === lit.row ? lit.column : text.search(/\S/);
        line = mark(line, start, row === lit.endRow ? lit.endColumn : text.length, 'lit');
      }
      const isCut = text.search(/\S|$/) < left;
      return [span(isCut ? '‹' : ' ', 'faint'), ...slice(line, left, left + this.size.width)];
    });
  }

  private light(lit: SexpView['lit']): void {
    const { width, height } = this.size;
    this.lit = lit;
    this.top = lit ? lit.row - Math.max(0, (height - (lit.endRow - lit.row + 1)) >> 1) : 0;
    this.left = lit && lit.column > width - 12 ? lit.column - (width >> 2) : 0;
    this.move(0);
  }
}
