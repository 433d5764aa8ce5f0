// Interrupts code that never looks at a clock. One of libuv's threads waits in `poll`, for a time or for the event loop
// to have work, and the system then writes its answer into memory that the running code reads. A worker could do the
// same, but takes five times as long to start as koffi, through which `poll` is called.

import { readSync, writeSync } from 'node:fs';
import { clock } from '../clock.ts';
import { ownFunctions } from '../foreign/koffi.ts';
import { PLATFORM } from '../platform.ts';
import { ownsProcess, tuneFor } from './tuning.ts';

const POLLIN = 1;
const NO_DESCRIPTOR = -1;
const CLOSE_ON_EXEC_AND_NEVER_BLOCK = 0o2004000;
const ONE = new Uint8Array(BigUint64Array.of(1n).buffer);
/** In milliseconds: how long output, or a recording's log, may stay in its buffer. */
export const ERRAND_DELAY = 200;
/** A thread that is told to stop waiting takes far less, unless it has not been able to begin. */
const MOST_DELAY = 50;

// A dial starts with two of C's `struct pollfd`: a descriptor, and a word whose halves hold the events that are asked
// for and those found. Whatever makes `poll` return, it overwrites the second half, and the word becomes positive.
const EVENT_LOOP = 0;
export const BELL = 1;
const RELEASE = 2;
export const FIRST_COUNTER = 4;
export const SILENT = -(2 ** 30) + POLLIN;

/** A counter that is kept as an offset from `SILENT` lies below the bell when it is negative, or when the bell rings. */
export function newDial(counters: number): Int32Array {
  const dial = new Int32Array(new SharedArrayBuffer(4 * (FIRST_COUNTER + counters))).fill(SILENT);
  dial[RELEASE + 1] = POLLIN;
  return dial;
}

interface Means {
  readonly eventLoop: number;
  /** Writing to this descriptor ends a wait. */
  readonly release: number;
  poll(dial: Int32Array, milliseconds: number): Promise<unknown>;
}

class Alarm {
  /** Whoever has set it, until it is silenced or cleared. */
  owner: object | undefined = undefined;
  /** Resolves once the end of the last wait has passed through the event loop, where it would ring the next. */
  settled: Promise<unknown> | undefined = undefined;
  private means: Means | null | undefined = undefined;
  /** The one that a thread is yet to be seen writing to. */
  private dial: Int32Array | undefined = undefined;
  private deadline = 0;
  private isReleased = false;

  get mayExist(): boolean {
    return ownsProcess() && PLATFORM.c.hasEventDescriptors === true && this.means !== null;
  }

  /** Whether there is an alarm to be had. Finding out takes some 15 ms. */
  prepare(): boolean {
    if (this.mayExist) this.means ??= findMeans();
    return this.mayExist;
  }

  /** It stays unset if an earlier wait will not end. */
  set(owner: object, dial: Int32Array, milliseconds: number, hearsEvents: boolean): void {
    const { means } = this;
    if (!means || !this.endWait(means)) return;
    dial[EVENT_LOOP] = hearsEvents ? means.eventLoop : NO_DESCRIPTOR;
    dial[RELEASE] = means.release;
    this.settled = means.poll(dial, Math.ceil(milliseconds));
    this.deadline = clock() + milliseconds;
    this.dial = dial;
    this.owner = owner;
  }

  /** Something has been put off to the end of the turn. */
  hurry(): void {
    const { owner, dial } = this;
    if (owner === undefined || dial?.[BELL] !== SILENT || this.deadline < clock() + ERRAND_DELAY) return;
    this.set(owner, dial, ERRAND_DELAY, dial[EVENT_LOOP] !== NO_DESCRIPTOR);
  }

  silence(dial: Int32Array): void {
    if (dial[BELL] === SILENT) return;
    dial[BELL] = SILENT;
    if (dial !== this.dial) return;
    this.dial = undefined;
    // A process that has been stopped and continued goes on waiting after it has answered.
    this.clear();
  }

  clear(): void {
    this.owner = undefined;
    if (!this.means || this.isReleased) return;
    writeSync(this.means.release, ONE);
    this.isReleased = true;
  }

  private endWait({ release }: Means): boolean {
    this.clear();
    for (const limit = clock() + MOST_DELAY; this.dial !== undefined; this.silence(this.dial)) {
      if (Atomics.wait(this.dial, BELL, SILENT, 0.02) === 'timed-out' && clock() > limit) return false;
    }
    readSync(release, new Uint8Array(ONE.length));
    this.isReleased = false;
    return true;
  }
}

export const alarm = new Alarm();

function findMeans(): Means | null {
  const isLittleEndian = ONE[0] === 1;
  if (!isLittleEndian) return null;
  try {
    const own = ownFunctions();
    const eventLoop = own.func('int uv_backend_fd(void *)')(own.func('void *uv_default_loop()')());
    const poll = own.func('int poll(void *, unsigned long, int)');
    const release = own.func('int eventfd(unsigned int, int)')(0, CLOSE_ON_EXEC_AND_NEVER_BLOCK);
    if (release < 0) return null;
    // The process cannot exit while the thread waits.
    process.on('exit', () => alarm.clear());
    tuneFor('quiet event loop');
    const start = (dial: Int32Array, time: number) =>
      new Promise((resolve) => poll.async(dial, 2, time, () => resolve(dial)));
    return { eventLoop, release, poll: start };
  } catch {
    return null;
  }
}
