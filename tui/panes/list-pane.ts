// A pane that is a list with a cursor. Only the rows in view are drawn, however long the list is.

import { clamp, type Point, type Size } from '../geometry.ts';
import { fill, type Line, shade, textOf } from '../text/line.ts';
import { findMatch, type Match } from '../text/search.ts';
import { Pane } from './pane.ts';

export abstract class ListPane<Item> extends Pane {
  protected items: readonly Item[] = [];
  protected cursor = 0;
  protected wantedWidth = 32;
  private top = 0;

  /** What the pane says when it has no items. */
  protected abstract readonly whenEmpty: string;
  protected abstract rowOf(item: Item): Line;

  protected get current(): Item | undefined {
    return this.items[Math.min(this.cursor, this.items.length - 1)];
  }

  demand(): Size | undefined {
    return { width: this.wantedWidth, height: Math.max(1, this.items.length) };
  }

  move(rows: number): void {
    this.cursor = clamp(this.cursor + rows, 0, this.items.length - 1);
  }

  override scroll(rows: number): void {
    this.top = clamp(this.top + rows, 0, this.items.length - this.size.height);
    this.cursor = clamp(this.cursor, this.top, this.top + this.size.height - 1);
  }

  override point({ y }: Point): void {
    this.move(this.top + y - this.cursor);
  }

  async click({ y }: Point, isDrag: boolean): Promise<void> {
    if (isDrag || this.top + y >= this.items.length) return;
    this.cursor = this.top + y;
    await this.activate();
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const found = findMatch(
      this.items.map((item) => textOf(this.rowOf(item))),
      query,
      this.cursor,
      direction,
    );
    this.cursor = found?.index ?? this.cursor;
    return found;
  }

  override caption(): string {
    const below = this.items.length - this.firstInView() - this.size.height;
    return below > 0 ? `↓ ${below}` : '';
  }

  protected draw(): Line[] {
    if (this.items.length === 0) return this.notice(this.whenEmpty);
    this.move(0);
    this.top = this.firstInView();
    return this.items.slice(this.top, this.top + this.size.height).map((item, index) => {
      const row = this.rowOf(item);
      return this.isFocused && this.top + index === this.cursor ? shade(fill(row, this.size.width), 'selected') : row;
    });
  }

  protected centre(): void {
    if (this.cursor < this.top || this.cursor >= this.top + this.size.height - 1)
      this.top = this.cursor - (this.size.height >> 1);
  }

  private firstInView(): number {
    const { height } = this.size;
    return clamp(clamp(this.top, this.cursor - height + 1, this.cursor), 0, this.items.length - height);
  }
}
