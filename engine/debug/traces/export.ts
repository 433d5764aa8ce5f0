// Replays a trace and writes its calls, thread switches, locks and signal updates as events.
// Time is the tick; the Chrome format calls it microseconds.

import { type Code, Op } from '../../compiler/code.ts';
import type { SignalNode } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Probe, Sync, Tap } from '../../machine/probes/probe.ts';
import { Names } from '../../machine/reports/names.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Value } from '../../values/value.ts';
import type { Goal } from '../motion/goal.ts';
import { signalViews } from '../views/signals.ts';
import { threadNames } from '../views/threads.ts';
import { openReplay, playToEnd } from './replay.ts';

export type ExportFormat = 'chrome' | 'jsonl';

interface TraceEvent {
  readonly event: 'call' | 'return' | 'switch' | 'lock' | 'unlock' | 'signal' | 'error';
  readonly tick: number;
  readonly thread: number;
  readonly name: string;
  readonly place?: string;
  readonly value?: string;
}

const VALUE_WIDTH = 200;
const BUFFERED = 64 * 1024;

export async function exportTrace(
  tracePath: string,
  format: ExportFormat,
  write: (text: string) => void,
): Promise<void> {
  const run = await openReplay(tracePath, () => undefined);
  let buffer = format === 'chrome' ? '{"displayTimeUnit":"ms","traceEvents":[\n' : '';
  const put = (text: string): void => {
    buffer += text;
    if (buffer.length < BUFFERED) return;
    write(buffer);
    buffer = '';
  };
  const events = new EventGoal(run.machine, (event) =>
    put(format === 'chrome' ? `${JSON.stringify(forChrome(event))},\n` : `${JSON.stringify(event)}\n`),
  );
  await playToEnd(run, tracePath, [events]);
  events.finish();
  if (format === 'chrome') {
    const names = [...events.threads].map(([tid, name]) => ({
      ph: 'M',
      pid: 1,
      tid,
      name: 'thread_name',
      args: { name },
    }));
    put(`${names.map((record) => JSON.stringify(record)).join(',\n')}\n]}\n`);
  }
  write(buffer);
}

function forChrome({ event, tick, thread, name, place, value }: TraceEvent): object {
  const common = { pid: 1, tid: thread, ts: tick };
  if (event === 'call') return { ...common, ph: 'B', cat: 'call', name, args: { place } };
  if (event === 'return') return { ...common, ph: 'E', cat: 'call', name };
  return { ...common, ph: 'i', s: 't', cat: event, name: `${event} ${name}`, args: { place, value } };
}

class EventGoal implements Goal, Probe {
  readonly probes = [this];
  readonly needsDepth = true;
  readonly threads = new Map<number, string>([[1, 'main']]);
  private readonly calls = new Map<Thread, { readonly depth: number; readonly name: string }[]>();
  private readonly names = new WeakMap<object, string>();
  /** Events wait behind one whose lock has no name yet. Finding that takes a stack that is unwound. */
  private waiting: (() => TraceEvent)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly sink: (event: TraceEvent) => void,
  ) {}

  tapsIn({ kind, name = 'anonymous function', span, instructions, isLibrary }: Code): Tap[] {
    const { machine } = this;
    const returned = (depth: number): undefined => void this.returnTo(machine.thread, this.depthOf(depth));
    const taps = instructions.flatMap(({ op }, pc) => (op === Op.Call ? [{ pc, see: returned }] : []));
    const place = span.toString();
    const entered = (depth: number): undefined => {
      returned(depth - 1);
      this.callsOf(machine.thread).push({ depth: this.depthOf(depth), name });
      this.emit({ event: 'call', name, place });
    };
    if (kind === 'function' && !isLibrary) taps.push({ pc: 0, see: entered });
    return taps.map((tap) => ({ ...tap, after: true, operands: [] }));
  }

  watchesChange(): boolean {
    return true;
  }

  atInstruction(): undefined {
    for (const event of this.waiting.splice(0)) this.sink(event());
  }

  jumped(): void {
    const { thread } = this.machine;
    this.returnTo(thread, this.depthOf(thread.frame?.depth ?? 0));
  }

  atEvent({ event, incoming }: Thread): undefined {
    const { machine } = this;
    const [language] = machine.languages;
    const place = machine.callSite()?.toString();
    if (event !== 'change') this.emit({ event: 'error', name: language.describeError(incoming as Value), place });
    else {
      const node = incoming as SignalNode;
      const name = this.nameOf(node, () => signalViews(machine).find(({ id }) => id === node.id)?.name);
      this.emit({ event: 'signal', name, place, value: language.show(node.value as Value, VALUE_WIDTH) });
    }
  }

  switched(from: Thread): void {
    const { machine, threads } = this;
    this.atInstruction();
    if (from.hasEnded) this.returnTo(from, 0);
    if (!threads.has(machine.thread.id)) for (const [id, name] of threadNames(machine)) threads.set(id, name);
    if (from !== machine.thread) this.emit({ event: 'switch', name: threads.get(machine.thread.id) ?? 'thread' });
  }

  synced(event: Sync, lock: Value, { id }: Thread): void {
    if ((event !== 'lock' && event !== 'unlock') || typeof lock !== 'object' || lock === null) return;
    const { machine } = this;
    const { tick } = machine;
    const find = (): string => new Names(machine, (object) => object === lock).of(lock);
    this.waiting.push(() => ({ event, tick, thread: id, name: this.nameOf(lock, find) }));
    if (this.waiting.length === 1 && this.names.has(lock)) this.atInstruction();
    else machine.probes.alert();
  }

  finish(): void {
    for (const thread of this.calls.keys()) this.returnTo(thread, 0);
    this.atInstruction();
  }

  private nameOf(object: object, find: () => string | undefined): string {
    const name = this.names.get(object) ?? find() ?? 'unnamed';
    this.names.set(object, name);
    return name;
  }

  private callsOf(thread: Thread): { readonly depth: number; readonly name: string }[] {
    const calls = this.calls.get(thread) ?? [];
    this.calls.set(thread, calls);
    return calls;
  }

  private returnTo(thread: Thread, depth: number): void {
    const calls = this.callsOf(thread);
    for (let call = calls.at(-1); call !== undefined && call.depth > depth; call = calls.at(-1)) {
      calls.pop();
      this.emit({ event: 'return', name: call.name }, thread);
    }
  }

  /** A generator's frames count from those of its caller. */
  private depthOf(own: number): number {
    let depth = own;
    for (let { generator } = this.machine.thread; generator !== null; generator = generator.caller.generator) {
      depth += generator.caller.frame?.depth ?? 0;
    }
    return depth;
  }

  private emit({ event, ...details }: Omit<TraceEvent, 'tick' | 'thread'>, thread: Thread = this.machine.thread): void {
    const whole = { event, tick: this.machine.tick, thread: thread.id, ...details };
    if (this.waiting.length === 0) this.sink(whole);
    else this.waiting.push(() => whole);
  }
}
