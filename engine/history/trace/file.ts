// Writes a trace file. It takes the place of an older one only once it can be opened.

import { closeSync, fsyncSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { failureOf } from '../../host/system-errors.ts';
import type { JournalEntry } from '../journal.ts';
import { encodePart, looksLikeTrace, TraceError } from './format.ts';

const ENTRIES_PER_PART = 20_000;

export class TraceFile {
  private readonly descriptor: number;
  /** Undefined for a device or a pipe, which cannot be replaced and is written directly. */
  private temporary: string | undefined;

  constructor(private readonly path: string) {
    const existing = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    this.temporary = existing === undefined || existing.isFile() ? `${path}.${process.pid}.part` : undefined;
    this.descriptor = this.guarded(() => openSync(this.temporary ?? path, 'w'));
  }

  append(bytes: Uint8Array): void {
    this.guarded(() => writeFileSync(this.descriptor, bytes));
  }

  appendLog(entries: readonly JournalEntry[], tick: number): void {
    for (let start = 0; start === 0 || start < entries.length; start += ENTRIES_PER_PART) {
      const end = start + ENTRIES_PER_PART;
      this.append(encodePart({ kind: 'log', tick: entries[end]?.tick ?? tick, entries: entries.slice(start, end) }));
    }
  }

  publish(): void {
    const { temporary } = this;
    if (temporary === undefined) return;
    this.guarded(() => {
      fsyncSync(this.descriptor);
      renameSync(temporary, this.path);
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

/** False also for a file that cannot be read. */
export function isTraceFile(path: string): boolean {
  try {
    const descriptor = openSync(path, 'r');
    const start = new Uint8Array(32);
    readSync(descriptor, start, 0, start.length, 0);
    closeSync(descriptor);
    return looksLikeTrace(start, path);
  } catch {
    return false;
  }
}
