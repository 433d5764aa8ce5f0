// What makes the past reachable: snapshots to start from, the journal to replay with, and the REPL entries that
// changed the program. Snapshots are spaced by their own cost, and thinned to a memory budget.

import { clock } from '../host/clock.ts';
import { type Ballast, collectGarbage, settledBytes } from '../host/heap.ts';
import type { Machine } from '../machine/machine.ts';
import type { Bookmark, Journal } from './journal.ts';
import type { Moment } from './moment.ts';
import type { Selection } from './plain-data.ts';
import { Pruner } from './pruner.ts';
import { Snapshot } from './snapshot.ts';
import { SnapshotTaker } from './snapshot-taker.ts';
import { Transcript } from './transcript.ts';

export const DEFAULT_MEGABYTES = 256;
/** Snapshots may take this share of the running time. */
const TIME_SHARE = 0.04;
/** In milliseconds of running. */
const SHORTEST_GAP = 120;
/** A stretch that a search replays once tends to be replayed again, so its checkpoints lie closer. */
export const SEARCH_GAP = 15;
/**
 * The objects that one snapshot may save beyond that share, so that a large heap gets its first early in the run. It is
 * not a time, which a busy computer would let run out with the work nearly done.
 */
const ADVANCE = 120_000;
/** A heap of this size has too many. */
const MOST_FOR_ADVANCE = 48 * 2 ** 20;
const FRAMES_PER_MILLISECOND = 300;
const MOST_CHECKPOINTS = 400;
/** A replay of this many milliseconds makes a step back feel slow. */
const SLOW_REPLAY = 15;
/** What a snapshot near the cursor may take at least. It is taken once, and every later step back gains. */
const CURSOR_ALLOWANCE = 30_000;
/** The steps back that such a snapshot may take to pay for itself. */
const INSISTENCE = 20;
/** A slow turn of fewer ticks than this may hold one long call into the library. */
const FEW_TICKS = 10_000;
const MOST_SLOW_TURNS = 256;
/** The log's share of the budget. The rest of it goes to a file. */
const LOG_SHARE = 1 / 8;
const LEAST_GARBAGE = 32 * 2 ** 20;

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

export class History implements Ballast {
  transcript = new Transcript();
  onWrite: Journal['onWrite'] = undefined;
  /** How many of the edits lie behind the present. */
  editsDone = 0;
  readonly pruner: Pruner;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly taker: SnapshotTaker;
  /** Running time since the last checkpoint. */
  private uncovered = 0;
  private advance = ADVANCE;
  private readonly slowTurns: { readonly from: number; readonly to: number }[] = [];
  /** The snapshot that the present has grown from. Its objects are the program's. */
  private current: Snapshot | undefined = undefined;
  /** Those that the debugger may hold on to, though history has dropped them or never kept them. */
  private lent: { restored?: Snapshot; aside?: WeakRef<Snapshot> } = {};
  /** What the last collection left beyond what history knows of. */
  private unexplained = 0;
  /** Tries near the cursor to leave out, after one that found the heap too large. */
  private refusals = { count: 0, toSkip: 0 };

  constructor(
    private readonly machine: Machine,
    readonly journal: Journal,
    readonly edits: Edit[],
    private readonly budget: number,
  ) {
    this.taker = new SnapshotTaker(machine, budget * (1 - LOG_SHARE));
    this.pruner = new Pruner(machine);
    journal.log.allowance = budget * LOG_SHARE;
    machine.memory.ballast = this;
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

  /** What it takes in memory, with the objects that only its snapshots keep alive. */
  get bytes(): number {
    const lent = [this.lent.restored, this.lent.aside?.deref()].flatMap((snapshot) => snapshot?.layers ?? []);
    return this.bytesWith(lent);
  }

  private bytesWith(others: readonly Snapshot[]): number {
    const { checkpoints, journal, taker } = this;
    const layers = new Set([...others, ...checkpoints.flatMap(({ snapshot }) => snapshot.layers)]);
    const shared = this.current?.layers ?? [];
    let bytes = journal.log.bytes + taker.bytes;
    for (const layer of layers) bytes += layer.bytes + (shared.includes(layer) ? 0 : layer.objectBytes);
    return checkpoints.reduce((sum, { transcript }) => sum + transcript.bytes, bytes);
  }

  /** The program needs the room. All of the past stays within reach, by a longer replay. */
  shed(): void {
    this.checkpoints.length = 1;
    this.taker.forgetBase();
    this.current = undefined;
  }

  /** The present, to come back to. History does not keep it. */
  checkpointAside(): Checkpoint {
    const snapshot = this.taker.takeAside();
    this.lent.aside = new WeakRef(snapshot);
    return this.checkpoint(snapshot);
  }

  checkpoint(snapshot: Snapshot): Checkpoint {
    const { journal, transcript, editsDone } = this;
    return { snapshot, bookmark: journal.bookmark, transcript: transcript.copy(), editsDone };
  }

  restore({ snapshot, bookmark, transcript, editsDone }: Checkpoint): void {
    snapshot.restore();
    this.machine.translations.keepOnly((code) => snapshot.hasCode(code));
    this.taker.restored(snapshot);
    this.journal.bookmark = bookmark;
    this.transcript = transcript.copy();
    this.editsDone = editsDone;
    this.uncovered = 0;
    this.current = snapshot;
    this.lent.restored = snapshot;
    this.collectLostFuture(snapshot);
  }

  /** A replay makes its objects anew, and V8 would let several generations of them pile up before it looked. */
  private collectLostFuture({ layers }: Snapshot): void {
    const settled = settledBytes();
    if (settled < LEAST_GARBAGE) return;
    const expected = layers.reduce((sum, { objectBytes }) => sum + objectBytes, this.bytes);
    if (settled - expected - this.unexplained < Math.max(LEAST_GARBAGE, expected / 2)) return;
    collectGarbage();
    this.unexplained = settledBytes() - expected;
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
  ran(fromTick: number, milliseconds: number, isSearch: boolean = false): void {
    // One from another replay holds other objects than those that a search follows.
    const passedOne = !isSearch && this.before(this.machine.tick).snapshot.tick > fromTick;
    this.uncovered = passedOne ? 0 : this.uncovered + milliseconds;
    this.taker.ran(milliseconds);
    if (milliseconds > SLOW_REPLAY / 2 && this.machine.tick - fromTick < FEW_TICKS) {
      if (this.slowTurns.push({ from: fromTick, to: this.machine.tick }) > MOST_SLOW_TURNS) this.slowTurns.shift();
    }
    this.forgetIfLogIsFull();
    // No replay starts from the end.
    if (this.machine.state.outcome !== undefined) return;
    this.pruner.ran(milliseconds);
    const allowance = this.uncovered * TIME_SHARE * (isSearch ? 2 : 1);
    if (this.uncovered < (isSearch ? SEARCH_GAP : SHORTEST_GAP) || allowance < this.expectedCost) return;
    const start = clock();
    // Giving up costs time too, so each try may take half as long again as the last.
    this.add(allowance * 1.5, settledBytes() < MOST_FOR_ADVANCE ? this.advance : 0);
    if (clock() - start > allowance * 3) this.advance = 0;
  }

  /** Of a snapshot now. A deep stack is costly to save, and is often gone a moment later. */
  private get expectedCost(): number {
    return Math.max(this.taker.expectedCost, (this.machine.thread.frame?.depth ?? 0) / FRAMES_PER_MILLISECOND);
  }

  /** Whether a few of these ticks have been seen to take long. */
  isSlowBetween(fromTick: number, toTick: number): boolean {
    return this.slowTurns.some(({ from, to }) => from <= toTick && to >= fromTick);
  }

  /** The user is about to look around here. Without `insists`, a checkpoint must be cheap for the replay that it saves. */
  nearCursor(insists: boolean): boolean {
    const { taker, refusals, uncovered } = this;
    const isWorthIt =
      uncovered > this.expectedCost / 2 ||
      (insists && uncovered > Math.max(SLOW_REPLAY, taker.expectedCost / INSISTENCE));
    if (!isWorthIt || refusals.toSkip-- > 0) return false;
    const settled = settledBytes();
    this.add(Math.max(CURSOR_ALLOWANCE, uncovered * 4));
    // V8 would collect after so much work anyway, and then in one of the steps that are to be quick.
    if (settled > 0 && settledBytes() - settled > LEAST_GARBAGE / 2) collectGarbage();
    refusals.count = taker.wasTooLarge ? refusals.count + 1 : 0;
    refusals.toSkip = taker.wasTooLarge ? 4 ** refusals.count : 0;
    return true;
  }

  get isSlowToReplay(): boolean {
    return this.uncovered > SLOW_REPLAY / 2;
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

  private add(allowance: number, freeObjects?: number): void {
    const { checkpoints, machine } = this;
    if (this.budget === 0) return;
    const place = checkpoints.indexOf(this.before(machine.tick + 1));
    if (checkpoints[place].snapshot.tick === machine.tick) return;
    const snapshot = this.taker.take(allowance, freeObjects);
    if (snapshot === undefined) return;
    this.current = snapshot;
    checkpoints.splice(place + 1, 0, this.checkpoint(snapshot));
    this.uncovered = 0;
    this.thin();
  }

  /** Only where the log cannot go to a file. */
  private forgetIfLogIsFull(): void {
    const { checkpoints, machine } = this;
    const { log } = this.journal;
    while (log.cannotSpill && log.bytes > this.budget / 2 && checkpoints[1]?.snapshot.tick <= machine.tick) {
      checkpoints.shift();
      log.forget(checkpoints[0].bookmark.entries);
    }
  }

  private thin(): void {
    const { checkpoints } = this;
    while (checkpoints.length > 2 && (checkpoints.length > MOST_CHECKPOINTS || this.bytesWith([]) > this.budget)) {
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
