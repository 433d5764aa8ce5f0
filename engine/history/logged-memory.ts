// Running out of memory depends on the collector and the computer, so it is logged as the world's answers are. In the
// past the log alone decides.

import { heapOverflow, heapShortage } from '../host/heap.ts';
import type { Plain } from '../host/host.ts';
import type { Machine, Pause } from '../machine/machine.ts';
import { Fatal, MemoryGuard, outOfMemory, type Turn } from '../machine/memory.ts';
import { callMoment } from './call-moment.ts';
import { Divergence } from './divergence.ts';
import { EXHAUSTED, type JournalEntry } from './log.ts';
import { compareMoments, type Moment } from './moment.ts';

const REFUSED = 'memory.refused';
/** How many looks a run that is out of memory may wait for its next tick, where a replay can stop exactly. */
const GRACE = 8;

/** What the guard needs of the journal. */
export interface MemoryLog {
  readonly next: JournalEntry | undefined;
  readonly nextExhaustion: JournalEntry | undefined;
  readonly written: number;
  /** Whether the run may learn new things from the world here. */
  readonly isLive: boolean;
  append(entry: JournalEntry): void;
  pass(): void;
}

/** The start of a tick; or, where no tick came, the program's call into the library and the output by then. */
interface Exhaustion {
  readonly hint: string;
  readonly call?: Pick<Moment, 'depth' | 'pc'>;
  readonly written?: number;
}

export class LoggedMemory extends MemoryGuard {
  /** Large allocations so far. A refusal names one by its number. */
  requests = 0;
  private furthest = { tick: 0, requests: 0 };
  private shortage: string | undefined = undefined;

  constructor(
    machine: Machine,
    private readonly log: MemoryLog,
  ) {
    super(machine);
  }

  dropFuture(): void {
    this.furthest = { tick: this.machine.tick, requests: this.requests };
  }

  override refusal(bytes: number): string | undefined {
    const { log, machine } = this;
    if (this.isAside || machine.glances.isLooking) return super.refusal(bytes);
    const request = ++this.requests;
    const isNew = request > this.furthest.requests;
    if (isNew) this.furthest.requests = request;
    if (isNew && log.isLive) {
      const hint = super.refusal(bytes);
      if (hint !== undefined) this.note(REFUSED, { hint, request });
      return hint;
    }
    const refusal = contentOf(log.next, REFUSED);
    if (refusal?.request === request) {
      log.pass();
      return String(refusal.hint);
    }
    this.makeRoom(bytes);
    return undefined;
  }

  override betweenTurns(): void {
    if (this.isAside) super.betweenTurns();
    else if (this.log.isLive && this.machine.tick >= this.furthest.tick) this.shortage = heapShortage(0, this.ballast);
    else this.makeRoom(0);
  }

  /** Library code that ran out of memory does no more to the world in a replay than it did then. */
  beforeEffect(): void {
    const due = this.dueInCall();
    if (due === undefined) return;
    this.log.pass();
    throw new Fatal(outOfMemory(due.hint));
  }

  protected override take(turn: Turn, tickLimit: number, interrupt: () => boolean): Pause {
    if (this.isAside) return turn(tickLimit, interrupt);
    const { shortage } = this;
    this.shortage = undefined;
    try {
      const early = shortage === undefined ? undefined : this.exhaust(turn, tickLimit, shortage);
      return early ?? this.follow(turn, tickLimit, interrupt);
    } finally {
      this.furthest.tick = Math.max(this.furthest.tick, this.machine.tick);
    }
  }

  /** Runs to a place that a replay can find, and raises the error there. It gives a pause that comes first. */
  private exhaust(turn: Turn, tickLimit: number, hint: string): Pause | undefined {
    const { machine } = this;
    for (let looks = 0; ; ) {
      const pause = turn(Math.min(tickLimit, machine.tick + 1), () => ++looks > GRACE);
      if (machine.tick >= tickLimit || (pause !== 'limit' && pause !== 'interrupted')) return pause;
      if (!this.canRaise) continue;
      const call = pause === 'interrupted' && callMoment(machine);
      this.note(
        EXHAUSTED,
        call ? { hint, call: { depth: call.depth, pc: call.pc }, written: this.log.written } : { hint },
      );
      this.raise(hint);
      return undefined;
    }
  }

  private follow(turn: Turn, tickLimit: number, interrupt: () => boolean): Pause {
    const { machine, log } = this;
    for (let entry = log.nextExhaustion; entry !== undefined; entry = log.nextExhaustion) {
      const { hint, call } = exhaustionOf(entry);
      const { tick } = entry;
      const pause = turn(
        Math.min(tickLimit, call ? tick + 1 : tick),
        () => this.dueInCall() !== undefined || interrupt(),
      );
      if (pause === 'interrupted' && call !== undefined && this.dueInCall() !== undefined) {
        if (compareMoments(callMoment(machine), { ...call, tick }) < 0) {
          if (interrupt()) return pause;
          continue;
        }
      } else if (pause !== 'limit' || machine.tick >= tickLimit) return pause;
      if (log.nextExhaustion !== entry) continue;
      if (contentOf(log.next, EXHAUSTED) === undefined || !this.canRaise)
        throw new Divergence(machine.tick, 'the recording runs out of memory here');
      log.pass();
      this.raise(hint);
    }
    return turn(tickLimit, interrupt);
  }

  private dueInCall(): Exhaustion | undefined {
    const { next, written } = this.log;
    if (next?.tick !== this.machine.tick || contentOf(next, EXHAUSTED) === undefined) return undefined;
    const due = exhaustionOf(next);
    return written >= (due.written ?? Infinity) ? due : undefined;
  }

  /** A REPL entry, a macro's transformer or a run whose log says nothing of memory, which is judged as a plain run is. */
  private get isAside(): boolean {
    return this.machine.isolation !== undefined || this.machine.options.edition === 1;
  }

  private makeRoom(bytes: number): void {
    const overflow = heapOverflow(bytes, this.ballast);
    if (overflow !== undefined) throw new Divergence(this.machine.tick, overflow);
  }

  private note(operation: string, value: Plain): void {
    this.log.append({ tick: this.machine.tick, operation, answer: { value } });
  }
}

function contentOf(entry: JournalEntry | undefined, operation: string): Record<string, unknown> | undefined {
  if (entry === undefined || !('operation' in entry) || entry.operation !== operation) return undefined;
  return Object('value' in entry.answer ? entry.answer.value : undefined);
}

/** A trace may hold anything. */
function exhaustionOf(entry: JournalEntry): Exhaustion {
  const { hint, call, written } = contentOf(entry, EXHAUSTED) ?? {};
  const { depth, pc } = Object(call);
  return {
    hint: String(hint),
    ...(call ? { call: { depth: Number(depth), pc: Number(pc) }, written: Number(written) } : {}),
  };
}
