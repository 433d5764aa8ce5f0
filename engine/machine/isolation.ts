// A call made on the side, for a procedural macro or the debugger. It gets a thread of its own, the program's other
// threads stand still, and the tick is put back afterwards.

import type { Global } from '../compiler/scope.ts';
import { ErrorObject } from '../values/errors.ts';
import { Str } from '../values/str.ts';
import type { Cell, Value } from '../values/value.ts';
import { isInside } from './control/control.ts';
import type { Machine } from './machine.ts';
import type { Continuation } from './procedures.ts';
import type { Realm } from './threads/realm.ts';
import { Thread } from './threads/thread.ts';

export type IsolatedResult =
  { readonly kind: 'value'; readonly value: Value } | { readonly kind: 'error'; readonly raised: Value };

/** Looks at the interrupt that a bounded call may use up: some seconds of work. */
const BOUND = 100_000;

/** The continuations that end where a call on the side does. */
const capturedAside = new WeakSet<Continuation>();

export class Isolation {
  /** Its thread has called a continuation of the program, and has not come back. */
  isAway = false;
  readonly thread: Thread;
  /** Whether the program has yet to finish. */
  readonly interrupts: boolean;
  /** Called before anything that exists is changed: a variable, or something unknown. It keeps code in the stepper. */
  beforeChange: ((variable: Cell | Global | undefined) => void) | undefined = undefined;
  private readonly heldBack: Thread[] = [];
  private readonly lastOutsider: number;
  private readonly putBack: () => void;

  constructor(
    private readonly machine: Machine,
    procedure: Value,
    args: Value[],
    realm: Realm | undefined = machine.state.running.realm,
  ) {
    const { state, observer, isolation, tick, tickLimit } = machine;
    const { main, running, outcome, preemptAt, pollAt, turnStart } = state;
    const { ticks } = running;
    // Once the program has finished there is nothing to disturb, and a REPL's threads must go on between entries.
    this.interrupts = outcome?.reason !== 'finished';
    this.lastOutsider = this.interrupts ? state.threadCount : 0;
    const { queue, queueHead } = state;
    const waiting = queue.slice(queueHead);
    this.thread = new Thread(0, false, machine.libraries.thunkOf(procedure, args), running.parameters, realm);
    this.thread.quiet = true;
    this.thread.status = 'running';
    Object.assign(state, { main: this.thread, running: this.thread, outcome: undefined, preemptAt: Infinity });
    Object.assign(machine, { thread: this.thread, observer: undefined, isolation: this });
    const putProbesBack = machine.probes.setAside();
    this.putBack = () => {
      putProbesBack();
      Object.assign(state, { main, running, outcome, preemptAt, pollAt, turnStart });
      Object.assign(machine, { thread: running, observer, isolation, tickLimit });
      running.ticks = ticks;
      // The very same array, so that a call that changed nothing leaves no difference behind.
      if (state.queue.length === waiting.length && state.queue.every((thread, place) => thread === waiting[place])) {
        queue.length = queueHead + waiting.length;
        Object.assign(state, { queue, queueHead });
      }
      machine.tick = tick;
    };
  }

  captured(continuation: Continuation): void {
    if (!this.isAway) capturedAside.add(continuation);
  }

  continuesWith(continuation: Continuation): void {
    const { thread, machine } = this;
    const { generator } = continuation;
    // One that stays within a running generator comes back when that yields.
    if (machine.thread !== thread || (generator !== null && isInside(thread, generator))) return;
    this.isAway = !capturedAside.has(continuation);
  }

  holdBackOthers(): void {
    const { state } = this.machine;
    const ready = state.queue.slice(state.queueHead);
    const isOutsider = (thread: Thread): boolean => thread !== this.thread && thread.id <= this.lastOutsider;
    for (const thread of ready) if (isOutsider(thread)) this.heldBack.push(thread);
    state.queue = ready.filter((thread) => !isOutsider(thread));
    state.queueHead = 0;
  }

  runBounded(): IsolatedResult {
    let looks = 0;
    const pause = this.machine.run(Infinity, () => ++looks > BOUND);
    return this.finish(pause === 'waiting' ? 'it would have to wait' : 'it did not finish');
  }

  /** Gives the machine back to the program. `reason` is the error if the call has not ended. */
  finish(reason: string): IsolatedResult {
    const { machine, thread } = this;
    const { state } = machine;
    const ending = state.outcome?.reason;
    const { status, result } = thread;
    if (!thread.hasEnded) machine.scheduler.end(thread, 'terminated');
    // A thread that was pre-empted here is a new one, and waits its turn behind the program's.
    if (state.running !== thread && state.running.status === 'running') machine.scheduler.start(state.running);
    state.queue = [...this.heldBack.filter(({ hasEnded }) => !hasEnded), ...state.queue.slice(state.queueHead)];
    state.queueHead = 0;
    this.putBack();
    if (state.queue.length > state.queueHead && state.preemptAt === Infinity) state.preemptAt = machine.tick + 1;
    if (status === 'done') return { kind: 'value', value: result };
    if (status === 'failed') return { kind: 'error', raised: result };
    const message = ending === 'deadlock' ? 'it would wait for ever' : ending === 'exit' ? 'it called exit' : reason;
    return { kind: 'error', raised: new ErrorObject(new Str(`evaluation stopped: ${message}`), [], 'limit') };
  }
}
