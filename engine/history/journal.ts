// A host that logs the world's answers, and gives them again when a run goes through its past. Nothing reaches the
// world twice. With no world at all, it replays a trace.

import type { Answer, Completion, Host, Plain, Stream } from '../host/host.ts';
import type { Machine } from '../machine/machine.ts';
import { Divergence } from './divergence.ts';
import { type JournalEntry, Log } from './log.ts';
import { LoggedMemory, type MemoryLog } from './logged-memory.ts';

export { Divergence, type JournalEntry };

/** How far a run has come through the journal. */
export interface Bookmark {
  readonly entries: number;
  /** Characters of output, and their FNV-1a hash. */
  readonly written: number;
  readonly hash: number;
  readonly largeAllocations: number;
}

/** Thrown through the machine, which lets whatever `endsRun` pass. */
export class EndOfJournal extends Error {
  readonly endsRun = true;
}

export class Journal implements Host, MemoryLog {
  /** Sees all output, also that of the past. */
  onWrite: ((stream: Stream, text: string) => void) | undefined = undefined;
  /** The world is out of reach for now, as it is while a logged REPL entry runs again. */
  sealed = false;
  /** Output is not passed on, so a run that comes this way later is the first to show it. */
  isQuiet = false;
  /** At this tick an idle machine is told nothing, so that a replay can stop there. */
  holdAt = -1;
  written = 0;
  private machine: Machine | undefined = undefined;
  private memory: LoggedMemory | undefined = undefined;
  private position = 0;
  private hash = 0x811c9dc5 | 0;
  private sent = 0;
  private lastRequest = 0;
  private lastPoll = -1;

  constructor(
    readonly world: Host | undefined,
    readonly log: Log = new Log(),
    /** Where output goes when it first happens. */
    private readonly sink: Pick<Host, 'write'> | undefined = world,
  ) {}

  /** Makes this the journal of a machine's run. */
  attach(machine: Machine): void {
    this.machine = machine;
    this.memory = new LoggedMemory(machine, this);
    machine.memory = this.memory;
  }

  get next(): JournalEntry | undefined {
    return this.log.at(this.position);
  }

  get nextExhaustion(): JournalEntry | undefined {
    return this.log.exhaustions.find(({ position }) => position >= this.position)?.entry;
  }

  get isLive(): boolean {
    return this.position === this.log.length && this.world !== undefined && !this.sealed;
  }

  append(entry: JournalEntry): void {
    this.log.append(entry);
    this.position++;
  }

  pass(): void {
    this.position++;
  }

  get bookmark(): Bookmark {
    return {
      entries: this.position,
      written: this.written,
      hash: this.hash,
      largeAllocations: this.memory?.requests ?? 0,
    };
  }

  set bookmark({ entries, written, hash, largeAllocations }: Bookmark) {
    if (this.memory !== undefined) this.memory.requests = largeAllocations;
    this.position = entries;
    this.written = written;
    this.hash = hash;
  }

  /** Drops everything after the present, which then is the frontier. */
  dropFuture(): void {
    this.log.truncate(this.position);
    this.memory?.dropFuture();
    for (let id = 1; id <= this.lastRequest && this.world !== undefined; id++) this.world.cancel(id);
    this.sent = this.written;
    this.lastRequest = 0;
    this.lastPoll = -1;
  }

  /** A call on the side has put the tick back, so polls at the ticks that it used are new again. */
  rewindPolls(tick: number): void {
    this.lastPoll = Math.min(this.lastPoll, tick);
  }

  ask(operation: string, args: Plain[]): Answer {
    this.memory?.beforeEffect();
    const { tick, next } = this;
    if (next === undefined) {
      if (this.world === undefined || this.sealed) throw new EndOfJournal();
      const answer = this.world.ask(operation, args);
      this.append({ tick, operation, answer });
      return answer;
    }
    if (!('operation' in next) || next.operation !== operation || next.tick !== tick) {
      const recorded = 'operation' in next ? next.operation : 'the end of a wait';
      throw new Divergence(tick, `it asks for ${operation}, where the recording has ${recorded} at tick ${next.tick}`);
    }
    this.position++;
    return next.answer;
  }

  start(id: number, operation: string, args: Plain[]): void {
    if (id <= this.lastRequest) return;
    this.lastRequest = id;
    this.world?.start(id, operation, args);
  }

  cancel(id: number): void {
    this.world?.cancel(id);
  }

  poll(): Completion[] {
    const { tick, next, isIdle } = this;
    if (isIdle && tick === this.holdAt) return [];
    if (next !== undefined) {
      if ('completions' in next && next.tick === tick) {
        this.position++;
        return next.completions;
      }
      if (isIdle) throw new Divergence(tick, 'every thread waits, where the recording goes on');
      return [];
    }
    if (this.world === undefined || this.sealed) {
      if (isIdle) throw new EndOfJournal();
      return [];
    }
    // A busy machine polls once in a tick, so a second poll there is the past again.
    if (tick <= this.lastPoll && !isIdle) return [];
    this.lastPoll = tick;
    const completions = this.world.poll();
    if (completions.length > 0) this.append({ tick, completions });
    return completions;
  }

  async wait(milliseconds: number): Promise<void> {
    if (this.next === undefined) await this.world?.wait(milliseconds);
  }

  write(stream: Stream, text: string): void {
    this.memory?.beforeEffect();
    // Reports on standard error are the engine's own wording, which a later release may improve.
    if (stream === 'stdout') {
      for (let index = 0; index < text.length; index++)
        this.hash = Math.imul(this.hash ^ text.charCodeAt(index), 0x01000193);
    }
    this.written += text.length;
    this.onWrite?.(stream, text);
    if (this.written <= this.sent || this.isQuiet) return;
    this.sent = this.written;
    this.sink?.write(stream, text);
  }

  close(): void {
    this.world?.close();
    this.log.close();
  }

  private get tick(): number {
    return this.machine?.tick ?? 0;
  }

  private get isIdle(): boolean {
    const state = this.machine?.state;
    return state !== undefined && state.running.status !== 'running' && state.queueHead === state.queue.length;
  }
}
