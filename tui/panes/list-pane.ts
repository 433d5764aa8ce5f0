// A pane that is a list with a cursor. Only the rows in view are drawn, however long the list is.

import { clamp, findAround, type Point } from '../geometry.ts';
import { fill, type Line, shade, textOf } from '../text/line.ts';
import { findIn } from '../text/wording.ts';
import { Pane } from './pane.ts';

export abstract class ListPane<Item> extends Pane {
  protected items: readonly Item[] = [];
  protected cursor = 0;
  private top = 0;

  /** What the pane says when it has no items. */
  protected abstract readonly whenEmpty: string;
  protected abstract rowOf(item: Item): Line;

  protected get current(): Item | undefined {
    return this.items[Math.min(this.cursor, this.items.length - 1)];
  }

  move(rows: number): void {
    this.cursor = clamp(this.cursor + rows, 0, this.items.length - 1);
  }

  override scroll(rows: number): void {
    this.top = clamp(this.top + rows, 0, this.items.length - this.size.height);
    this.cursor = clamp(this.cursor, this.top, this.top + this.size.height - 1);
  }

  async click({ y }: Point, isDrag: boolean): Promise<void> {
    if (isDrag || this.top + y >= this.items.length) return;
    this.cursor = this.top + y;
    await this.activate();
  }

  search(query: string, direction: 1 | -1): boolean {
    const matches = (index: number) => findIn(textOf(this.rowOf(this.items[index])), query) >= 0;
    const found = findAround(this.items.length, this.cursor, direction, matches);
    this.cursor = found ?? this.cursor;
    return found !== undefined;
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

  private firstInView(): number {
    const { height } = this.size;
    return clamp(clamp(this.top, this.cursor - height + 1, this.cursor), 0, this.items.length - height);
  }
}
