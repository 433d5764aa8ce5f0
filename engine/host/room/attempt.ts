// Node's heap cannot be enlarged once it has started, nor everywhere its stack, and two starts would slow a short run.
// So the command first tries a run as it is. If that soon proves cramped, it starts again in a roomier process, which is
// given the same clock readings, entropy and input, and leaves out the output that has been seen. Once the program has
// done anything that cannot be done twice, it stays where it is.

import { statSync } from 'node:fs';
import { cpuSeconds } from '../clock.ts';
import { outgrowsHeap } from '../heap.ts';
import type { Plain } from '../host.ts';
import { collectorTime } from './collector-time.ts';
import { tenure } from './tenure.ts';

/** What the second process must know of the first. */
export interface Handover {
  /** Bytes, by descriptor. */
  readonly written: Record<number, number>;
  readonly readings: number[];
  readonly parent: number;
}

/** Ends this process with the status of the other, unless that cannot be started. */
export type Mover = (handover: Handover, input: AsyncIterable<Uint8Array> | undefined) => Promise<void>;

export interface Progress {
  /** Frames that have moved to the heap for want of stack. */
  readonly spilledFrames: number;
  /** Whether the moment at which input arrives can make no difference. */
  readonly isSequential: boolean;
  /** Whether nothing is under way outside the machine. */
  readonly isRepeatable: boolean;
}

const REPEATABLE =
  /^(system\.(now|entropy|getenv)|files\.(read|seek|close|exists|stat|realPath|directory)|stdin\.read)$/;
const MOST_READINGS = 1000;
const MOST_INPUT_BYTES = 2 ** 24;

/** A run moves once it has lost so many seconds to a small stack, and this share of its time. */
const LEAST_SPILLING = 0.08;
const SPILLING_SHARE = 0.15;
/** The same for the collector. A program that only builds its data at the start takes less. */
const LEAST_COLLECTING = 0.32;
const COLLECTING_SHARE = 0.4;
const DOUBTFUL_SHARE = 0.3;
/** Seconds of CPU time. A move throws away all that has been done, so the later it is, the greater must be the need. */
const LATEST_FOR_SPEED = 2.5;
const LATEST_FOR_SIZE = 5;
const LATEST_MOVE = 90;
const SETTLING_IN = 1;
const LARGE_PROCESS = 550 * 2 ** 20;
const LOSS_PER_FRAME = 75e-9;

class Attempt {
  /** Whether it may soon move, or has just done so, and wants to be reviewed often. */
  isInDoubt = false;
  private mover: Mover | undefined = undefined;
  private readonly written: Record<number, number> = { 1: 0, 2: 0 };
  private readonly readings: number[] = [];
  private readonly pieces: Uint8Array[] = [];
  private inputBytes = 0;
  private moreInput: (() => Promise<Uint8Array>) | undefined = undefined;
  private earlier: Handover | undefined = undefined;

  begin(mover: Mover): void {
    if (this.earlier === undefined) this.mover = mover;
  }

  settle(): void {
    this.mover = undefined;
    this.isInDoubt = false;
  }

  takeOver(handover: Handover): void {
    this.earlier = handover;
    this.isInDoubt = true;
  }

  noteOperation(operation: string, [path, mode = 'r']: readonly Plain[]): void {
    if (this.mover === undefined || REPEATABLE.test(operation)) return;
    const reads = operation === 'files.readAll' || (operation === 'files.open' && /^r[bt]?$/.test(String(mode)));
    if (!reads || !isOrdinaryPath(String(path))) this.settle();
  }

  noteInput(piece: Uint8Array, more: () => Promise<Uint8Array>): void {
    this.inputBytes += piece.length;
    if (this.inputBytes > MOST_INPUT_BYTES || process.stdin.isTTY) this.settle();
    if (this.mover === undefined) return;
    this.pieces.push(piece);
    this.moreInput = more;
  }

  /** Of the clock or of entropy. */
  reading(fresh: number): number {
    if (this.mover !== undefined && this.readings.push(fresh) > MOST_READINGS) this.settle();
    return this.earlier?.readings.shift() ?? fresh;
  }

  /** The part of some output that the first process has not written. */
  unseen(descriptor: number, bytes: Uint8Array): Uint8Array {
    const seen = (this.earlier?.written[descriptor] ?? 0) - this.written[descriptor];
    this.written[descriptor] += bytes.length;
    return seen > 0 ? bytes.subarray(seen) : bytes;
  }

  /** Between two turns of the machine. If it moves the run, it never resolves. */
  async review({ spilledFrames, isSequential, isRepeatable }: Progress): Promise<void> {
    // Whoever killed the first process meant the run.
    if (this.earlier !== undefined && process.ppid !== this.earlier.parent) process.kill(process.pid, 'SIGKILL');
    if (this.earlier !== undefined) this.isInDoubt &&= cpuSeconds() < SETTLING_IN;
    if (this.mover === undefined || !isRepeatable || (!isSequential && this.moreInput !== undefined)) return;
    const used = cpuSeconds();
    if (used > LATEST_MOVE) return this.settle();
    const { share, seconds } = collectorTime.loss(used);
    const isEarly = used < LATEST_FOR_SPEED;
    this.isInDoubt = isEarly && share >= DOUBTFUL_SHARE;
    const spills = isEarly && spilledFrames * LOSS_PER_FRAME >= Math.max(LEAST_SPILLING, SPILLING_SHARE * used);
    const collects = isEarly && share >= COLLECTING_SHARE && seconds >= LEAST_COLLECTING && !tenure.isLikely;
    const isLarge = used < LATEST_FOR_SIZE && !tenure.isOn && process.memoryUsage.rss() >= LARGE_PROCESS;
    if (!spills && !collects && !isLarge && !outgrowsHeap()) return;
    const { written, readings, moreInput } = this;
    await this.mover({ written, readings, parent: process.pid }, moreInput && this.wholeInput(moreInput));
    this.settle();
  }

  private async *wholeInput(more: () => Promise<Uint8Array>): AsyncIterable<Uint8Array> {
    yield* this.pieces;
    for (let piece = await more(); piece.length > 0; piece = await more()) yield piece;
  }
}

export const attempt = new Attempt();

/** Whether another process would find the same there: a plain file, or nothing. */
export function isOrdinaryPath(path: string): boolean {
  try {
    return !/^\/(dev|proc|sys)\//.test(path) && statSync(path, { throwIfNoEntry: false })?.isFile() !== false;
  } catch {
    return false;
  }
}
