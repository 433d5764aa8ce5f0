// An answer keeps no rows but a few pages. It knows how many lie in each stretch of ticks, and replays one for a page.

import { type Moment, startOfTick } from '../../history/moment.ts';
import { Cancelled } from '../motion/execution.ts';
import { placeOf } from '../place.ts';
import type { AnswerRow } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { Page, type Row, type RowSource, type Stretch } from './page.ts';

export const PAGE_SIZE = 100;
const BUCKETS = 4096;
const KEPT_PAGES = 50;

/** How many rows lie in each of some equal stretches of the run, and the tick of the last one there. */
class Tally {
  total = 0;
  readonly width: number;
  readonly counts = new Float64Array(BUCKETS);
  readonly lastTicks = new Float64Array(BUCKETS);

  constructor(lastTick: number) {
    this.width = Math.ceil((lastTick + 2) / BUCKETS);
  }

  add(tick: number): void {
    const bucket = Math.floor(tick / this.width);
    this.total++;
    this.counts[bucket]++;
    if (tick > this.lastTicks[bucket]) this.lastTicks[bucket] = tick;
  }

  /** The first bucket that `isBeyond`, given the rows up to its end; the rows before it, and the last one's tick. */
  find(isBeyond: (bucket: number, rows: number) => boolean): { bucket: number; before: number; tick: number } {
    let [bucket, before, tick] = [0, 0, 0];
    for (; bucket < BUCKETS - 1 && !isBeyond(bucket, before + this.counts[bucket]); bucket++) {
      before += this.counts[bucket];
      tick = Math.max(tick, this.lastTicks[bucket]);
    }
    return { bucket, before, tick };
  }
}

export class Rows {
  state: 'searching' | 'complete' | 'cancelled' = 'searching';
  readonly until: Moment;
  private readonly tally: Tally;
  private readonly pages = new Map<number, readonly Row[]>();
  private readonly names = new Map<number, string>();
  private reached = 0;

  constructor(
    private readonly run: Run,
    private readonly source: RowSource,
  ) {
    this.until = run.execution.horizon;
    this.tally = new Tally(this.until.tick);
  }

  get total(): number {
    const found = this.pages.get(0)?.length ?? 0;
    return this.source.isListed || found < PAGE_SIZE ? found : this.tally.total;
  }

  get progress(): number {
    if (this.state === 'complete') return 1;
    if (this.state === 'searching') this.reached = this.run.machine.tick / Math.max(1, this.until.tick);
    return Math.min(1, this.source.isListed ? 0 : this.reached);
  }

  get summary(): string {
    const { total, state } = this;
    const counted = `${total} ${this.source.noun[total === 1 ? 0 : 1]}`;
    const { firstTick } = this.run.history;
    const since = firstTick > 1 ? ` since tick ${firstTick}, where history begins` : '';
    return `${counted}${since}${state === 'complete' ? '' : state === 'searching' ? ' so far' : ' until it was cancelled'}`;
  }

  /** Counts every row, and keeps the first page. The machine is left anywhere. */
  async search(): Promise<void> {
    const { run, tally, until } = this;
    const stretch = { fromTick: run.history.firstTick, firstTick: 0, skip: 0, size: PAGE_SIZE, until, tally };
    const page = new Page(run, stretch, this.names);
    this.pages.set(0, page.rows);
    try {
      await this.source.search(page);
      this.state = 'complete';
    } catch (error) {
      this.reached = this.progress;
      this.state = 'cancelled';
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      for (const row of page.rows) page.close(row);
      if (this.source.isListed) for (const { moment } of page.rows) tally.add(moment.tick);
    }
  }

  /** Those of the hundred rows from this number on that are at hand, as far as there is no gap. */
  atHand(first: number): Row[] {
    if (this.source.isListed) return (this.pages.get(0) ?? []).slice(first - 1, first - 1 + PAGE_SIZE);
    const page = Math.floor((first - 1) / PAGE_SIZE);
    const rows = this.pages.has(page) ? [page, page + 1].flatMap((each) => this.pages.get(each) ?? []) : [];
    return rows.slice((first - 1) % PAGE_SIZE).slice(0, PAGE_SIZE);
  }

  has(first: number, count: number): boolean {
    return this.atHand(first).length >= Math.min(count, this.total - first + 1);
  }

  /** Replays for the pages that hold these rows. */
  async fetch(first: number, count: number): Promise<void> {
    const last = Math.min(first + count - 1, this.total);
    for (let page = Math.floor((first - 1) / PAGE_SIZE); page * PAGE_SIZE < last; page++) {
      if (this.pages.has(page)) continue;
      const wanted = page * PAGE_SIZE;
      const { before, stretch } = this.stretchFrom((_, rows) => rows > wanted);
      const size = Math.min(PAGE_SIZE, this.total - wanted);
      const { rows } = await this.searchIn({ ...stretch, skip: wanted - before, size, until: this.until });
      if (rows.length < size) throw new Error('those rows are no longer in history');
      if (this.pages.size >= KEPT_PAGES) this.pages.delete([...this.pages.keys()][1]);
      this.pages.set(page, rows);
    }
  }

  /** How many rows there are up to the end of a tick. It may replay. */
  async countUpTo(tick: number): Promise<number> {
    const wanted = Math.floor(tick / this.tally.width);
    const { before, stretch } = this.stretchFrom((bucket) => bucket >= wanted);
    if (!(this.tally.lastTicks[wanted] > tick)) return before + (this.tally.counts[wanted] ?? 0);
    let count = before;
    const tally = {
      add(each: number): void {
        if (each <= tick) count++;
      },
    };
    await this.searchIn({
      ...stretch,
      skip: 0,
      size: 0,
      until: this.run.execution.within(startOfTick(tick + 1)),
      tally,
    });
    return count;
  }

  byColumn(columns: number, lastTick: number): number[] {
    const counts: number[] = new Array(columns).fill(0);
    const { tally } = this;
    tally.counts.forEach((count, bucket) => {
      counts[Math.min(columns - 1, Math.ceil((tally.lastTicks[bucket] * columns) / (lastTick + 1)))] += count;
    });
    return counts;
  }

  private stretchFrom(isBeyond: Parameters<Tally['find']>[0]): {
    before: number;
    stretch: Pick<Stretch, 'fromTick' | 'firstTick'>;
  } {
    const { bucket, before, tick } = this.tally.find(isBeyond);
    const fromTick = Math.max(tick, this.run.history.firstTick);
    return { before, stretch: { fromTick, firstTick: bucket * this.tally.width } };
  }

  private async searchIn(stretch: Stretch): Promise<Page> {
    const page = new Page(this.run, stretch, this.names);
    await this.source.search(page);
    for (const row of page.rows) page.close(row);
    return page;
  }
}

export function viewOfRow({ moment, span, thread, text, plotted, isOpen }: Row, number: number): AnswerRow {
  const place = span && placeOf(span);
  return {
    number,
    tick: moment.tick,
    file: place?.file ?? '',
    line: place?.line ?? 0,
    place,
    thread,
    text,
    plotted,
    isOpen,
  };
}
