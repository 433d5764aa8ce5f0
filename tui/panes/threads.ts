// The Threads pane: each thread, promise and pool job, with what it holds and what it waits for.

import { type ThreadView, whyNoStack } from '../../engine/debug/protocol/index.ts';
import type { Size } from '../geometry.ts';
import { blank, fill, type Line, paragraph, span, type Tone } from '../text/line.ts';
import { placeBeside } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

/** A thread's own row, or a row of the detail that did not fit on it. */
type Item = { readonly thread: ThreadView; readonly detail?: Line; readonly hasRoom?: boolean };

const STATE_TONES: Readonly<Record<string, Tone>> = {
  running: 'good',
  ready: 'plain',
  done: 'faint',
  terminated: 'faint',
  failed: 'bad',
};
const STATE_WIDTH = 9;
const CRAMPED = 40;
const USUAL_DETAIL = 40;
const MOST_DETAIL_ROWS = 4;
/** Among more threads than this, a detail gets one row, as wrapping them all would be slow. */
const MOST_WRAPPED = 100;

export class ThreadsPane extends ListPane<Item> {
  protected readonly whenEmpty = 'No threads.';
  private count = 0;
  private wantedRows = 0;
  private nameWidth = 0;
  private selected: number | undefined;

  override demand(): Size | undefined {
    return this.count > 1 ? { width: this.wantedWidth, height: this.wantedRows } : undefined;
  }

  override async activate(): Promise<void> {
    const thread = this.current?.thread;
    if (!thread) return;
    if (thread.id < 0) throw new Error(whyNoStack(thread));
    this.program.accept(await this.program.session.select({ kind: 'thread', id: thread.id, frame: 0 }));
  }

  protected async load(): Promise<void> {
    const threads = await this.program.session.threads();
    const { width } = this.size;
    const longest = threads.reduce((most, { name }) => Math.max(most, name.length), 0);
    // Source is on its way to this file.
    const { place: present, program } = this.program.status;
    const placeWidth = ({ place }: ThreadView) => placeBeside(present?.file ?? program, place).length;
    const widthOf = (thread: ThreadView) => placeWidth(thread) + Math.min(thread.detail.length, USUAL_DETAIL);
    this.count = threads.length;
    const details = threads.filter(({ detail }, index) => detail !== '' && detail !== threads[index - 1]?.detail);
    this.wantedRows = details.reduce((rows, { detail }) => rows + Math.ceil(detail.length / USUAL_DETAIL), this.count);
    this.wantedWidth = longest + STATE_WIDTH + 8 + threads.reduce((most, each) => Math.max(most, widthOf(each)), 0);
    this.nameWidth = Math.min(longest, Math.max(8, width - STATE_WIDTH - 10));
    this.items = threads.flatMap((thread, index): Item[] => {
      const used = this.nameWidth + STATE_WIDTH + 7 + placeWidth(thread);
      if (thread.detail === '' || used + thread.detail.length <= width) return [{ thread, hasRoom: true }];
      if (thread.detail === threads[index - 1]?.detail)
        return [{ thread: { ...thread, detail: 'the same' }, hasRoom: true }];
      if (threads.length > MOST_WRAPPED) return [{ thread }, { thread, detail: [span(thread.detail, 'value')] }];
      const rows = paragraph(thread.detail.slice(0, width * MOST_DETAIL_ROWS), 'value', width - 5);
      return [{ thread }, ...rows.slice(0, MOST_DETAIL_ROWS).map((detail) => ({ thread, detail }))];
    });
    const { kind, id } = this.program.status.selection;
    const selected = kind === 'thread' ? id : undefined;
    if (this.program.isRunning) return;
    if (selected !== this.selected) {
      this.cursor = Math.max(
        0,
        this.items.findIndex(({ thread }) => thread.id === selected),
      );
    }
    this.selected = selected;
  }

  protected rowOf({ thread, detail, hasRoom }: Item): Line {
    if (detail) return [blank(5), ...detail];
    const isSelected = thread.id === this.selected && !this.program.isRunning;
    return [
      span(isSelected ? ' ▶ ' : '   ', 'warning'),
      ...fill([span(thread.name, isSelected ? 'accent' : 'strong')], this.nameWidth),
      span(`  ${thread.state.padEnd(STATE_WIDTH - 1)} `, STATE_TONES[thread.state] ?? 'warning'),
      span(placeBeside(this.shownFile, thread.place, this.size.width < CRAMPED), 'faint'),
      span(hasRoom && thread.detail ? `  ${thread.detail}` : '', 'value'),
    ];
  }
}
