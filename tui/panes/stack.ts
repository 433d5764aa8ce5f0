// The Stack pane: the frames of the selected thread or continuation, newest first.

import type { FrameView, Question, StackRow } from '../../engine/debug/protocol/index.ts';
import type { Size } from '../geometry.ts';
import { clip, type Line, span, spread } from '../text/line.ts';
import { counted, placeBeside, shortPlace } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

type Item = FrameView | { readonly index: number; readonly note: string; readonly isDropped?: boolean };

const WIDEST = 64;
const RUNNING_ROWS = 4;

function itemsOf(row: StackRow): Item[] {
  const { index } = row;
  if ('folded' in row) return [{ index, note: `… ${counted(row.folded, 'more frame')}` }];
  const { usedAt } = row.place;
  const own: Item[] = usedAt ? [row, { index, note: `in the macro used at ${shortPlace(usedAt)}` }] : [row];
  return row.tailCalledFrom
    ? [...own, { index, note: `↑ by tail calls from ${row.tailCalledFrom}`, isDropped: true }]
    : own;
}

export class StackPane extends ListPane<Item> {
  private followed = '';

  protected get whenEmpty(): string {
    const { state, selection, thread } = this.program.status;
    const isElsewhere = state === 'stopped' && selection.kind === 'thread' && selection.id !== thread.id;
    return isElsewhere ? "This thread is not in the program's own code." : 'No frames.';
  }

  override demand(): Size | undefined {
    if (this.items.length === 0 && !this.host.remembered.hasProgram) return undefined;
    // The depth of a running program would shake the borders.
    return { width: this.wantedWidth, height: this.program.isRunning ? RUNNING_ROWS : Math.max(1, this.items.length) };
  }

  override async activate(): Promise<void> {
    const item = this.current;
    if (item && 'note' in item && item.isDropped) await this.sideways(1);
    else if (item) this.program.accept(await this.program.session.select({ frame: item.index }));
  }

  /** A function that has called itself in tail position has no note to open. */
  override async sideways(direction: 1 | -1): Promise<void> {
    if (direction < 0 || !this.current) return;
    this.program.accept(await this.program.session.select({ frame: this.current.index }));
    await this.host.ask({ kind: 'dropped' });
  }

  override question(): Question | undefined {
    const item = this.current;
    if (!item || 'note' in item) return undefined;
    return item.name === 'top level' ? { kind: 'callees' } : { kind: 'calls', function: item.name };
  }

  protected override dependencies(): unknown[] {
    return [this.program.edition];
  }

  protected async load(): Promise<void> {
    const { session, showsInternals, status } = this.program;
    this.items = (await session.stack({ library: showsInternals })).flatMap(itemsOf);
    const lengthOf = (item: Item) =>
      'name' in item ? item.name.length + item.args.length + shortPlace(item.place).length : 0;
    this.wantedWidth = Math.min(WIDEST, 8 + Math.max(0, ...this.items.map(lengthOf)));
    // Loading the same stack again must not take back a move of the user's.
    const followed = JSON.stringify([status.tick, status.place, status.selection, this.items.length]);
    if (followed === this.followed) return;
    this.followed = followed;
    this.cursor = Math.max(
      0,
      this.items.findLastIndex((item) => 'name' in item && item.index <= status.selection.frame),
    );
  }

  protected rowOf(item: Item): Line {
    if ('note' in item) return [span(`${item.isDropped ? ' ▸ ' : '   '}${item.note}`, 'faint')];
    const { width } = this.size;
    const isSelected = item.index === this.program.status.selection.frame;
    const place = `${placeBeside(this.shownFile, item.place, width < 36)} `;
    const call = [
      span(isSelected ? ' ▶ ' : '   ', 'warning'),
      span(item.name, item.isLibrary ? 'faint' : isSelected ? 'accent' : 'call'),
      span(item.args && `(${item.args})`),
    ];
    return spread(clip(call, width - place.length - 1), [span(place, 'faint')], width);
  }
}
