// What makes the past reachable: snapshots to start from, the journal to replay with, and the REPL entries that
// changed the program. Snapshots are spaced by their own cost, and thinned to a memory budget.

import { clock } from '../host/clock.ts';
import type { Machine } from '../machine/machine.ts';
import type { Bookmark, Journal } from './journal.ts';
import type { Moment } from './moment.ts';
import type { Selection } from './plain-data.ts';
import { Snapshot } from './snapshot.ts';
import { SnapshotTaker } from './snapshot-taker.ts';
import { Transcript } from './transcript.ts';

export const DEFAULT_MEGABYTES = 256;
/** Snapshots may take this share of the running time. */
const TIME_SHARE = 0.05;
/** In milliseconds of running. */
const SHORTEST_GAP = 80;
/** What one snapshot may take beyond that share, so that a large heap gets its first early in the run. */
const ADVANCE = 100;
const FRAMES_PER_MILLISECOND = 1000;
const MOST_CHECKPOINTS = 400;

/** A REPL entry that changed the program. It is evaluated again whenever a run arrives at its moment. */
export interface Edit {
  readonly moment: Moment;
  readonly selection: Selection;
  readonly text: string;
  /** Where the entry's value is stored, if it is an assignment by handle. */
  readonly route?: Route;
}

/** A variable's name or an expression, and then the position of a member in each value on the way. */
export interface Route {
  readonly scope: 'local' | 'global' | 'expression';
  readonly text: string;
  readonly members: readonly number[];
}

export interface Checkpoint {
  readonly snapshot: Snapshot;
  readonly bookmark: Bookmark;
  readonly transcript: Transcript;
  readonly editsDone: number;
}

export class History {
  transcript = new Transcript();
  onWrite: Journal['onWrite'] = undefined;
  /** How many of the edits lie behind the present. */
  editsDone = 0;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly taker: SnapshotTaker;
  /** Running time since the last checkpoint. */
  private uncovered = 0;
  private advance = ADVANCE;

  constructor(
    private readonly machine: Machine,
    readonly journal: Journal,
    readonly edits: Edit[],
    private readonly budget: number,
  ) {
    this.taker = new SnapshotTaker(machine, budget / 2);
    journal.onWrite = (stream, text) => {
      this.onWrite?.(stream, text);
      this.transcript.add(stream, text);
    };
    this.checkpoints.push(this.checkpoint(Snapshot.take(machine)));
  }

  /** Everything from this tick on can be reached. */
  get firstTick(): number {
    return this.checkpoints[0].snapshot.tick + 1;
  }

  get bytes(): number {
    const kept = new Set(this.checkpoints.flatMap(({ snapshot, transcript }) => [...snapshot.layers, transcript]));
    return [...kept].reduce((sum, part) => sum + part.bytes, this.journal.bytes);
  }

  checkpoint(snapshot: Snapshot): Checkpoint {
    const { journal, transcript, editsDone } = this;
    return { snapshot, bookmark: journal.bookmark, transcript: transcript.copy(), editsDone };
  }

  restore({ snapshot, bookmark, transcript, editsDone }: Checkpoint): void {
    snapshot.restore();
    this.taker.restored(snapshot);
    this.journal.bookmark = bookmark;
    this.transcript = transcript.copy();
    this.editsDone = editsDone;
    this.uncovered = 0;
  }

  /** The newest checkpoint that lies before every moment of this tick. */
  before(tick: number): Checkpoint {
    return this.lastBefore(tick, () => true) ?? this.checkpoints[0];
  }

  lastBefore(tick: number, accepts: (checkpoint: Checkpoint) => boolean): Checkpoint | undefined {
    const { checkpoints } = this;
    return checkpoints.findLast((each) => (each.snapshot.tick < tick || each === checkpoints[0]) && accepts(each));
  }

  holds(object: object): boolean {
    return this.checkpoints.some(({ snapshot }) => snapshot.holds(object));
  }

  /** The machine has run from that tick for so many milliseconds. */
  ran(fromTick: number, milliseconds: number): void {
    const passedOne = this.before(this.machine.tick).snapshot.tick > fromTick;
    this.uncovered = passedOne ? 0 : this.uncovered + milliseconds;
    this.taker.ran(milliseconds);
    const allowance = this.uncovered * TIME_SHARE;
    // A deep stack is costly to save, and is often gone a moment later.
    const stackCost = (this.machine.thread.frame?.depth ?? 0) / FRAMES_PER_MILLISECOND;
    if (this.uncovered < SHORTEST_GAP || allowance < Math.max(this.taker.expectedCost, stackCost)) return;
    const start = clock();
    // Giving up costs time too, so each try may take half as long again as the last.
    this.add(allowance * 1.5 + this.advance);
    if (clock() - start > allowance * 3) this.advance = 0;
  }

  /** The user is about to look around here, so a checkpoint is worth about what getting here has cost. */
  nearCursor(): void {
    if (this.uncovered > this.taker.expectedCost / 2) this.add(Math.max(SHORTEST_GAP, this.uncovered * 2));
  }

  /** The present becomes the end of history. */
  dropFuture(): void {
    this.edits.length = this.editsDone;
    this.dropCheckpointsFrom(this.machine.tick);
    this.journal.dropFuture();
    this.machine.scheduler.restartRequests();
  }

  addEdit(edit: Edit): void {
    this.edits.push(edit);
    this.editsDone = this.edits.length;
    this.dropCheckpointsFrom(edit.moment.tick);
  }

  private dropCheckpointsFrom(tick: number): void {
    while (this.checkpoints.length > 1 && (this.checkpoints.at(-1) as Checkpoint).snapshot.tick >= tick)
      this.checkpoints.pop();
  }

  private add(allowance: number): void {
    const { checkpoints, machine } = this;
    if (this.budget === 0) return;
    const place = checkpoints.indexOf(this.before(machine.tick + 1));
    if (checkpoints[place].snapshot.tick === machine.tick) return;
    const snapshot = this.taker.take(allowance);
    if (snapshot === undefined) return;
    checkpoints.splice(place + 1, 0, this.checkpoint(snapshot));
    this.uncovered = 0;
    this.thin();
  }

  private thin(): void {
    const { checkpoints, journal } = this;
    while (
      journal.bytes > this.budget / 2 &&
      checkpoints.length > 1 &&
      checkpoints[1].snapshot.tick <= this.machine.tick
    ) {
      checkpoints.shift();
      journal.forget(checkpoints[0].bookmark.entries);
    }
    while (checkpoints.length > 2 && (checkpoints.length > MOST_CHECKPOINTS || this.bytes > this.budget)) {
      checkpoints.splice(this.leastMissed(), 1);
    }
  }

  /** The checkpoint whose loss opens the smallest gap for its distance from the present. */
  private leastMissed(): number {
    const now = this.machine.tick;
    const ticks = this.checkpoints.map(({ snapshot }) => snapshot.tick);
    const harm = (place: number): number => {
      const after = ticks[place + 1] ?? Math.max(now, ticks[place]);
      return ticks[place] === now ? Infinity : (after - ticks[place - 1]) / Math.abs(now - ticks[place]);
    };
    let best = 1;
    for (let place = 2; place < ticks.length; place++) if (harm(place) < harm(best)) best = place;
    return best;
  }
}
