// Writes a trace file. It takes the place of an older trace only once it can be opened, and of no other file.

import {
  closeSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { failureOf } from '../../host/system-errors.ts';
import { languageOfPath } from '../../source/languages.ts';
import type { Edit } from '../history.ts';
import { bytesOf, type JournalEntry } from '../log.ts';
import { compareMoments } from '../moment.ts';
import type { Ending } from './ending.ts';
import { encodePart, hasSignature, looksLikeTrace, type Mark, TraceError } from './format.ts';

const PART_BYTES = 2 ** 21;

export class TraceFile {
  private readonly descriptor: number;
  /** Undefined for a device or a pipe, which cannot be replaced and is written directly. */
  private temporary: string | undefined;
  /** Where the path leads, so that a symbolic link stays one. */
  private readonly target: string;
  private logged = 0;

  constructor(private readonly path: string) {
    checkTracePath(path);
    const existing = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    this.target = existing?.isFile() ? this.guarded(() => realpathSync(path)) : path;
    this.temporary = existing === undefined || existing.isFile() ? `${this.target}.${process.pid}.part` : undefined;
    this.descriptor = this.guarded(() => openSync(this.temporary ?? path, 'w'));
  }

  append(bytes: Uint8Array): void {
    this.guarded(() => writeFileSync(this.descriptor, bytes));
  }

  appendLog(entries: Iterable<JournalEntry>, tick: number): void {
    let some: JournalEntry[] = [];
    let bytes = 0;
    const flush = (upTo: number): void => {
      this.append(encodePart({ kind: 'log', tick: upTo, earlier: this.logged, entries: some }));
      this.logged += some.length;
      [some, bytes] = [[], 0];
    };
    for (const entry of entries) {
      if (bytes > PART_BYTES) flush(entry.tick);
      some.push(entry);
      bytes += bytesOf(entry);
    }
    flush(tick);
  }

  /** A mark after the ending belongs to a future that was dropped. */
  appendEnd(ending: Ending, edits: readonly Edit[], all: readonly Mark[]): void {
    const marks = all
      .filter(({ moment }) => compareMoments(moment, ending.moment) <= 0)
      .map(({ name, note, moment }) => ({ name, note, moment }));
    this.append(encodePart({ kind: 'end', ending, edits, marks, earlier: this.logged }));
  }

  publish(): void {
    const { temporary } = this;
    if (temporary === undefined) return;
    this.guarded(() => {
      fsyncSync(this.descriptor);
      renameSync(temporary, this.target);
    });
    this.temporary = undefined;
  }

  close(): void {
    closeSync(this.descriptor);
    if (this.temporary !== undefined) rmSync(this.temporary, { force: true });
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new TraceError(`cannot write ${this.path}: ${failureOf(error).error}`);
    }
  }
}

/** Throws unless the path is free, or holds a trace or an empty file such as `mktemp` leaves. */
export function checkTracePath(path: string): void {
  let start: Uint8Array | undefined;
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) start = startOf(path);
  } catch (error) {
    throw new TraceError(`cannot write ${path}: ${failureOf(error).error}`);
  }
  if (start === undefined || hasSignature(start) || (start.length === 0 && languageOfPath(path) === undefined)) return;
  throw new TraceError(`${path} exists and is not a trace, so it is left as it is; choose another name`);
}

/** False also for a file that cannot be read. */
export function isTraceFile(path: string): boolean {
  try {
    return looksLikeTrace(startOf(path), path);
  } catch {
    return false;
  }
}

function startOf(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const start = new Uint8Array(32);
    return start.subarray(0, readSync(descriptor, start, 0, start.length, 0));
  } finally {
    closeSync(descriptor);
  }
}
