// The Scheme pane: the s-expressions that the code at the source cursor compiles to, with the same expression lit.

import type { SexpView } from '../../engine/debug/protocol/index.ts';
import { clamp, findAround } from '../geometry.ts';
import { type Line, mark, slice, span } from '../text/line.ts';
import { ColouredText } from '../text/syntax.ts';
import { findIn } from '../text/wording.ts';
import { Pane } from './pane.ts';

export class SchemePane extends Pane {
  isExpanded = false;
  private text = new ColouredText('', this.program.lexicon('scheme'));
  private lit: SexpView['lit'];
  private top = 0;
  private left = 0;

  override caption(): string {
    return this.isExpanded ? 'macros expanded' : '';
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

  search(query: string, direction: 1 | -1): boolean {
    const { lines } = this.text;
    const row = findAround(lines.length, this.lit?.row ?? 0, direction, (index) => findIn(lines[index], query) >= 0);
    if (row === undefined) return false;
    const column = findIn(lines[row], query);
    this.light({ row, column, endRow: row, endColumn: column + query.length });
    return true;
  }

  protected override dependencies(): unknown[] {
    const { cursor } = this.host;
    return [this.program.edition, this.size.width, this.size.height, this.isExpanded, JSON.stringify(cursor)];
  }

  protected async load(): Promise<void> {
    const { cursor } = this.host;
    const { width, height } = this.size;
    const options = { width: width - 1, expanded: this.isExpanded, context: Math.ceil(height / 4) };
    const isCompiled = cursor && this.program.status.reason !== 'syntax-error';
    const view = isCompiled ? await this.program.session.sexp(cursor, options) : { lines: [] };
    this.text = new ColouredText(view.lines.join('\n'), this.program.lexicon('scheme'));
    this.light(view.lit);
  }

  protected draw(): Line[] {
    const { lit } = this;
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
      return [span(' '), ...slice(line, left, left + this.size.width)];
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
