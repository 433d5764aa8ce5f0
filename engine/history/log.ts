// The journal's entries, in pages. Beyond an allowance the oldest pages move to a temporary file, from which a replay
// reads them back one at a time.

import { closeSync, readSync, writeFileSync } from 'node:fs';
import type { Answer, Completion, Plain } from '../host/host.ts';
import { nodeModule } from '../host/node-modules.ts';
import { openScratchFile } from '../host/scratch-file.ts';
import { LIMITS } from '../source/limits.ts';

export type JournalEntry =
  | { readonly tick: number; readonly operation: string; readonly answer: Answer }
  | { readonly tick: number; readonly completions: Completion[] };

/** The operation that stands for running out of memory. Nothing asks for it, so a replay must see it coming. */
export const EXHAUSTED = 'memory.exhausted';

interface Page {
  /** The position of its first entry. */
  readonly first: number;
  bytes: number;
  /** Undefined while they are in the file. */
  entries: JournalEntry[] | undefined;
  stored?: { readonly offset: number; readonly length: number };
}

const BYTES_PER_ENTRY = 120;
const PAGE_BYTES = 2 ** 20;

export class Log {
  /** The position after the newest entry. */
  length = 0;
  /** What it takes in memory, and may. */
  bytes = 0;
  allowance = Infinity;
  /** The temporary file cannot be made, or is full. */
  cannotSpill = false;
  exhaustions: { readonly position: number; readonly entry: JournalEntry }[] = [];
  private pages: Page[] = [];
  private open: { readonly page: Page; readonly entries: JournalEntry[] } | undefined = undefined;
  private file: number | undefined = undefined;
  private fileLength = 0;

  /** The position of the oldest entry that has not been let go. */
  get first(): number {
    return this.pages[0]?.first ?? this.length;
  }

  at(position: number): JournalEntry | undefined {
    if (position >= this.length) return undefined;
    const { open } = this;
    const near = open?.entries[position - open.page.first];
    if (near !== undefined) return near;
    const page = this.pages.findLast(({ first }) => first <= position) as Page;
    this.open = { page, entries: this.entriesOf(page) };
    return this.open.entries[position - page.first];
  }

  *[Symbol.iterator](): Iterator<JournalEntry> {
    for (const page of this.pages) yield* this.entriesOf(page);
  }

  append(entry: JournalEntry): void {
    let page = this.pages.at(-1);
    if (page?.entries === undefined || page.bytes >= PAGE_BYTES) {
      this.spill();
      page = { first: this.length, bytes: 0, entries: [] };
      this.pages.push(page);
    }
    if ('operation' in entry && entry.operation === EXHAUSTED) this.exhaustions.push({ position: this.length, entry });
    const bytes = bytesOf(entry);
    page.entries?.push(entry);
    page.bytes += bytes;
    this.bytes += bytes;
    this.length++;
  }

  /** Drops the entries from a position on. */
  truncate(position: number): void {
    if (position >= this.length) return;
    const index = this.pages.findLastIndex(({ first }) => first <= position);
    const page = this.pages[index];
    const kept = this.entriesOf(page).slice(0, position - page.first);
    this.keep(this.pages.slice(0, index));
    this.length = page.first;
    this.exhaustions = this.exhaustions.filter((each) => each.position < this.length);
    for (const entry of kept) this.append(entry);
  }

  /** Lets go of the pages that end before a position. */
  forget(position: number): void {
    this.keep(this.pages.filter((_, index) => (this.pages[index + 1]?.first ?? this.length) > position));
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.cannotSpill = true;
  }

  private keep(pages: Page[]): void {
    this.pages = pages;
    this.open = undefined;
    this.bytes = pages.reduce((sum, { entries, bytes }) => sum + (entries === undefined ? 0 : bytes), 0);
  }

  private entriesOf({ entries, stored }: Page): JournalEntry[] {
    if (stored === undefined) return entries as JournalEntry[];
    const bytes = Buffer.allocUnsafeSlow(stored.length);
    readSync(this.file as number, bytes, 0, stored.length, stored.offset);
    return nodeModule('v8').deserialize(bytes);
  }

  private spill(): void {
    if (this.bytes <= this.allowance) return;
    for (const page of this.pages) {
      if (this.cannotSpill || this.bytes <= this.allowance) return;
      if (page.entries === undefined) continue;
      const bytes = nodeModule('v8').serialize(page.entries);
      try {
        this.file ??= openScratchFile();
        writeFileSync(this.file, bytes);
      } catch {
        this.cannotSpill = true;
        return;
      }
      page.stored = { offset: this.fileLength, length: bytes.length };
      page.entries = undefined;
      this.bytes -= page.bytes;
      this.fileLength += bytes.length;
      this.cannotSpill = this.fileLength > LIMITS.logFileMegabytes * 2 ** 20;
    }
  }
}

export function bytesOf(entry: JournalEntry): number {
  const answers = 'answer' in entry ? [entry.answer] : entry.completions.map(({ answer }) => answer);
  return answers.reduce((sum, answer) => sum + ('value' in answer ? plainBytes(answer.value) : 0), BYTES_PER_ENTRY);
}

function plainBytes(plain: Plain): number {
  if (typeof plain === 'string' || plain instanceof Uint8Array) return plain.length;
  if (typeof plain !== 'object' || plain === null) return 8;
  return Object.values(plain).reduce<number>((sum, item) => sum + plainBytes(item), 16);
}
