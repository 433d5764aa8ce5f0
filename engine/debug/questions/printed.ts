// `printed`: lines of output, each at the statement that wrote it. A line that several statements wrote is at the one
// that completed the text that was asked for.

import type { Code } from '../../compiler/code.ts';
import type { Stream } from '../../host/host.ts';
import type { Primitive } from '../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Tap } from '../../machine/probes/probe.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { sitesAfterEffects } from '../watching/after-calls.ts';
import { Page, type Row, type RowSource } from './page.ts';

const LONGEST_LINE = 500;

/** Brings the machine to the user's statement after a write that `wants` has asked for. */
abstract class Writes implements Goal, Probe {
  readonly probes = [this];
  readonly needsDepth = true;
  private writer: Thread | undefined = undefined;
  private writerDepth = 0;
  private callerDepth = 0;
  private isDue = false;
  /** The report of an uncaught error is written after its thread's last statement, so it stands at the error. */
  private readonly failures = new WeakMap<Thread, Row>();

  constructor(
    protected readonly run: Run,
    protected readonly page: Page,
  ) {}

  tapsIn(code: Code): Tap[] {
    const { machine } = this.run;
    const see = (depth: number): boolean => {
      if (this.writer === undefined) return false;
      this.isDue ||= this.writer === machine.thread && depth <= this.writerDepth;
      return this.isDue;
    };
    return sitesAfterEffects(machine, code).map((pc) => ({ pc, operands: [], see }));
  }

  tapOn({ takesMachine }: Primitive): PrimitiveTap | undefined {
    if (!takesMachine) return undefined;
    return (depth) => {
      this.callerDepth = depth;
    };
  }

  wrote(stream: Stream, text: string): void {
    if (!this.wants(stream, text) || this.writer !== undefined) return;
    const { thread } = this.run.machine;
    const failure = thread.failure === text ? this.failures.get(thread) : undefined;
    if (failure !== undefined) this.place(failure);
    else Object.assign(this, { writer: thread, writerDepth: this.callerDepth });
  }

  atInstruction(): Halt | undefined {
    return this.isDue ? this.placeHere() : undefined;
  }

  atEvent(thread: Thread): Halt | undefined {
    if (thread.event !== 'change' && thread.failure === undefined) this.failures.set(thread, this.page.here(''));
    return this.writer === thread ? this.placeHere() : undefined;
  }

  /** For what was written by a thread that never came back to a statement. */
  ends(): void {
    if (this.writer !== undefined) this.placeHere();
  }

  protected abstract wants(stream: Stream, text: string): boolean;

  /** Everything that has been wanted since the last call was written here. */
  protected abstract place(at: Row): Halt | undefined;

  private placeHere(): Halt | undefined {
    this.writer = undefined;
    this.isDue = false;
    return this.place(this.page.here(''));
  }
}

interface Line {
  text: string;
  /** Its end, in which a match may have begun. */
  tail: string;
  isMatched: boolean;
  row: Row | undefined;
}

const newLine = (): Line => ({ text: '', tail: '', isMatched: false, row: undefined });

class Lines extends Writes {
  private readonly lines: Record<Stream, Line> = { stdout: newLine(), stderr: newLine() };
  private unplaced: Line[] = [];
  private hasBegun = false;

  constructor(
    run: Run,
    page: Page,
    private readonly wanted: string,
  ) {
    super(run, page);
  }

  /** A replay may start in the middle of a line. */
  begins(): void {
    if (this.hasBegun) return;
    this.hasBegun = true;
    for (const { stream, text } of this.run.history.transcript.lastLines(1)) {
      const rest = text.slice(text.lastIndexOf('\n') + 1);
      if (stream === 'log') continue;
      if (rest !== text) this.lines[stream] = newLine();
      if (rest !== '') this.extend(this.lines[stream], rest);
    }
  }

  protected wants(stream: Stream, text: string): boolean {
    for (let start = 0; start < text.length; ) {
      const end = text.indexOf('\n', start);
      const line = this.lines[stream];
      if (this.extend(line, text.slice(start, end < 0 ? undefined : end)) && this.page.count(this.run.machine.tick))
        this.unplaced.push(line);
      if (end < 0) break;
      if (line.row !== undefined) this.page.close(line.row);
      this.lines[stream] = newLine();
      start = end + 1;
    }
    return this.unplaced.length > 0 || this.page.isDone;
  }

  protected place(at: Row): undefined {
    for (const line of this.unplaced.splice(0)) {
      line.row = this.page.put({ ...at, text: line.text, isOpen: Object.values(this.lines).includes(line) });
    }
  }

  /** True if the line has come to match. */
  private extend(line: Line, piece: string): boolean {
    const { wanted } = this;
    if (line.text.length < LONGEST_LINE) {
      const whole = line.text + piece.slice(0, LONGEST_LINE + 1);
      line.text = whole.length >= LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole;
      if (line.row !== undefined) line.row.text = line.text;
    }
    if (line.isMatched) return false;
    const end = line.tail + piece;
    line.isMatched = end.includes(wanted);
    line.tail = end.slice(-wanted.length);
    return line.isMatched;
  }
}

export function printed(run: Run, text: string = ''): RowSource {
  return { noun: ['line', 'lines'], search: (page) => page.scan([new Lines(run, page, text)]) };
}

/** The write of one character, counted through both streams. */
class Character extends Writes {
  at: Row | undefined = undefined;

  constructor(
    run: Run,
    page: Page,
    private readonly index: number,
  ) {
    super(run, page);
  }

  protected wants(): boolean {
    return this.at === undefined && this.run.history.journal.bookmark.written > this.index;
  }

  protected place(at: Row): undefined {
    this.at = this.page.put(at);
  }
}

/** Where the output at this offset of the present transcript was written. */
export async function findWrite(run: Run, offset: number): Promise<Row> {
  const { history, execution } = run;
  let index = history.journal.bookmark.written;
  for (const { stream, text, offset: start = 0 } of history.transcript.lastLines(Infinity)) {
    if (stream !== 'log') index -= Math.max(0, text.length - Math.max(0, offset - start));
    else if (start <= offset && offset < start + text.length)
      throw new Error('the debugger wrote that, not the program');
  }
  const checkpoint = history.lastBefore(execution.moment.tick, ({ bookmark }) => bookmark.written <= index);
  if (checkpoint === undefined) throw new Error('that was written before the start of history');
  // The checkpoint before that one lies before the whole of the write's tick.
  const fromTick = history.before(checkpoint.snapshot.tick).snapshot.tick + 1;
  const page = new Page(run, { fromTick, firstTick: 0, skip: 0, size: 1, until: execution.horizon });
  const character = new Character(run, page, index);
  await page.scan([character]);
  if (character.at === undefined) throw new Error('the program has not written that');
  return character.at;
}
