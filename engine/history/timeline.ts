// Which thread ran when, and where things happened, in a fixed number of buckets that widen as the run goes on.

import type { TimelineView } from './plain-data.ts';

type Mark = TimelineView['marks'][number]['kind'];

const BUCKETS = 1024;
const MOST_LANES = 256;
const MARKS: readonly Mark[] = ['output', 'stop', 'error'];

export class Timeline {
  private width = 1;
  /** The bucket in which the last turn ended. */
  private newest = 0;
  private readonly lanes: Uint8Array[] = [];
  private readonly marks = new Map<Mark, Uint8Array>(MARKS.map((kind) => [kind, new Uint8Array(BUCKETS)]));

  ran(thread: number, from: number, to: number): void {
    if (thread > MOST_LANES) return;
    this.lanes[thread] ??= new Uint8Array(BUCKETS);
    const lane = this.lanes[thread];
    // Threads may switch millions of times a second, and then mostly within one bucket.
    const start = this.newest * this.width;
    if (from >= start && to < start + this.width) lane[this.newest] = 1;
    else {
      this.newest = this.bucketOf(to);
      lane.fill(1, this.bucketOf(from), this.newest + 1);
    }
  }

  mark(kind: Mark, tick: number): void {
    const bucket = this.bucketOf(tick);
    (this.marks.get(kind) as Uint8Array)[bucket] = 1;
  }

  dropAfter(tick: number): void {
    const first = this.bucketOf(tick) + 1;
    for (const row of this.rows()) row.fill(0, first);
  }

  view(columns: number, tick: number, lastTick: number, names: ReadonlyMap<number, string>): TimelineView {
    const ticksPerColumn = (lastTick + 1) / columns;
    const spread = (row: Uint8Array): boolean[] =>
      Array.from({ length: columns }, (_, column) => {
        const first = Math.floor(column * ticksPerColumn);
        const last = Math.max(first, Math.ceil((column + 1) * ticksPerColumn) - 1);
        return row.subarray(Math.floor(first / this.width), Math.floor(last / this.width) + 1).includes(1);
      });
    const columnOf = (at: number): number => Math.min(columns - 1, Math.ceil(at / ticksPerColumn));
    const marks = [...this.marks].flatMap(([kind, row]) => {
      const used = [...row].flatMap((isSet, bucket) => (isSet ? [columnOf(bucket * this.width)] : []));
      return [...new Set(used)].map((column) => ({ column, kind }));
    });
    const lanes = this.lanes.flatMap((row, thread) => ({
      thread,
      name: names.get(thread) ?? `thread ${thread}`,
      busy: spread(row),
    }));
    return { lanes, marks, column: columnOf(tick), lastTick };
  }

  private rows(): Uint8Array[] {
    return [...this.lanes.flatMap((row) => [row]), ...this.marks.values()];
  }

  private bucketOf(tick: number): number {
    if (tick >= this.width * BUCKETS) this.widen(tick);
    return Math.floor(tick / this.width);
  }

  /** It leaves the walk over the buckets to built-ins, since V8 would take longer to compile a loop than that runs. */
  private widen(tick: number): void {
    let factor = 2;
    while (tick >= this.width * factor * BUCKETS) factor *= 2;
    this.width *= factor;
    for (const row of this.rows()) {
      for (let start = row.indexOf(1); start >= 0; ) {
        const gap = row.indexOf(0, start);
        const end = gap < 0 ? BUCKETS : gap;
        row.fill(0, start, end).fill(1, Math.floor(start / factor), Math.ceil(end / factor));
        start = row.indexOf(1, end);
      }
    }
  }
}
