// One replay in search of an answer's rows. It counts them all, and only those of one page get a text.

import type { Moment } from '../../history/moment.ts';
import { spanOf } from '../../machine/control/stack.ts';
import type { Span } from '../../source/source.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { threadNames } from '../views/threads.ts';

export interface Row {
  readonly moment: Moment;
  readonly span: Span | undefined;
  readonly threadId: number;
  readonly thread: string;
  text: string;
  plotted: number | undefined;
  /** Its text has yet to be completed, as a call's is by its result. */
  isOpen: boolean;
  call?: { readonly isTail: boolean; hasCallees: boolean; endTick: number | undefined };
}

/** What a question looks for. */
export interface RowSource {
  readonly noun: readonly [one: string, many: string];
  /** It gives all its rows in one search, in an order of its own. */
  readonly isListed?: boolean;
  search(page: Page): Promise<void>;
}

/** Which rows a search is for. */
export interface Stretch {
  /** The start of history, or the tick of an earlier row. */
  readonly fromTick: number;
  /** Rows before this tick are not counted. */
  readonly firstTick: number;
  readonly skip: number;
  readonly size: number;
  readonly until: Moment;
  /** If there is one, it is told every row's tick, and the search goes on to the end for that. */
  readonly tally?: { add(tick: number): void };
}

const DONE: Halt = { reason: 'goto', message: 'the page is full' };

export class Page {
  readonly rows: Row[] = [];
  /** No more rows will come. */
  isExhausted = false;
  private seen = 0;
  private openRows = 0;

  constructor(
    private readonly run: Run,
    readonly stretch: Stretch,
    private readonly names: Map<number, string> = new Map(),
  ) {}

  get isDone(): boolean {
    const { tally, size } = this.stretch;
    return this.openRows === 0 && (this.isExhausted || (tally === undefined && this.rows.length >= size));
  }

  /** The next row in the order of time is at this tick. True if it is wanted, and must then be added. */
  count(tick: number): boolean {
    const { firstTick, tally, skip, size } = this.stretch;
    if (tick < firstTick) return false;
    tally?.add(tick);
    const index = this.seen++ - skip;
    return index >= 0 && index < size;
  }

  /** The moment that the machine stands at. */
  here(text: string, plotted?: number): Row {
    const { machine, execution, newestActivation } = this.run;
    const { id } = machine.thread;
    const span = newestActivation && spanOf(newestActivation[0]);
    return { moment: execution.moment, span, threadId: id, thread: this.nameOf(id), text, plotted, isOpen: false };
  }

  /** For a moment that the machine has just passed. */
  putAt(row: Pick<Row, 'moment' | 'span' | 'threadId' | 'text'>): void {
    this.put({ ...row, thread: this.nameOf(row.threadId), plotted: undefined, isOpen: false });
  }

  add(text: string, plotted?: number): Row {
    return this.put(this.here(text, plotted));
  }

  open(text: string, plotted?: number): Row {
    return this.put({ ...this.here(text, plotted), isOpen: true });
  }

  put(row: Row): Row {
    this.rows.push(row);
    if (row.isOpen) this.openRows++;
    return row;
  }

  /** True if the search can end now, for which the observer must be shown an instruction. */
  close(row: Row): boolean {
    if (row.isOpen) this.openRows--;
    row.isOpen = false;
    return this.isDone;
  }

  async scan(goals: readonly Goal[], fromTick: number = this.stretch.fromTick): Promise<void> {
    const stop = (): Halt | undefined => (this.isDone ? DONE : undefined);
    await this.run.execution.scan([...goals, { atInstruction: stop, atEvent: stop }], fromTick, this.stretch.until);
  }

  private nameOf(id: number): string {
    if (!this.names.has(id)) for (const [each, name] of threadNames(this.run.machine)) this.names.set(each, name);
    return this.names.get(id) ?? `thread ${id}`;
  }
}
