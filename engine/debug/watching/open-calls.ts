// Pairs chosen calls with their ends. A call has returned when a value reaches a frame below it, so one that ended in
// tail calls has the result of the last of them. Each thread and each generator has a stack of its own.

import { type Code, Op } from '../../compiler/code.ts';
import { isInside, isUncaught } from '../../machine/control/control.ts';
import { Caught, type Generator } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Continuation } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Value } from '../../values/value.ts';
import type { Goal } from '../motion/goal.ts';

/** `left` is by a continuation; `stopped` is with its thread. A call that is `running` was so when the replay ended. */
export type Ending = 'returned' | 'raised' | 'left' | 'stopped' | 'running';

export interface OpenCall {
  readonly tick: number;
  readonly depth: number;
}

/** An error that its handler has not dealt with yet. */
interface Raise extends OpenCall {
  readonly value: Value;
  readonly isUncaught: boolean;
}

class Stack<Call> {
  readonly calls: Call[] = [];
  raises: Raise[] = [];

  constructor(
    readonly thread: Thread,
    readonly generator: Generator | null,
  ) {}
}

export class OpenCalls<Call extends OpenCall> implements Goal, Probe {
  readonly probes = [this];
  readonly needsDepth = true;
  count = 0;
  private readonly stacks = new Map<object, Stack<Call>>();
  private stack!: Stack<Call>;
  /** A value that reaches a frame less deep than this ends something. */
  private threshold = 0;

  /** The calls that were open where each was captured. */
  private readonly within = new WeakMap<Continuation, readonly Call[]>();

  /**
   * `ended` may run inside a tap. With true, the observer is shown the next instruction. With `mayBeReentered`, which
   * hears of each call that a continuation holds, such a call ends again each time that it is re-entered.
   */
  constructor(
    private readonly machine: Machine,
    private readonly ended: (call: Call, ending: Ending, value: Value | undefined) => boolean | undefined,
    private readonly mayBeReentered?: (call: Call) => void,
  ) {}

  /** The newest open call of the running stack. */
  get newest(): Call | undefined {
    const { calls } = this.stack;
    return calls.length === 0 ? undefined : calls[calls.length - 1];
  }

  open(call: Call): void {
    this.stack.calls.push(call);
    this.count++;
    if (call.depth > this.threshold) this.threshold = call.depth;
  }

  /** Ends those that are still open. */
  finish(): void {
    // No replay may have begun.
    if (this.count === 0) return;
    for (const stack of [this.stack, ...this.stacks.values()]) {
      const raise = stack.raises.at(-1);
      this.endAll(stack, raise?.isUncaught ? raise : undefined, 'running');
    }
  }

  begins(): void {
    this.follow();
  }

  tapsIn({ instructions }: Code): Tap[] {
    const see = (depth: number, value: Value): boolean => depth < this.threshold && this.returnTo(depth, value);
    return instructions.flatMap(({ op, to }, pc) => (op === Op.Call ? [{ pc, after: true, operands: [to], see }] : []));
  }

  captured(continuation: Continuation): void {
    if (this.mayBeReentered === undefined) return;
    this.within.set(continuation, [...this.stack.calls]);
    this.stack.calls.forEach(this.mayBeReentered);
  }

  atEvent({ event, incoming, frame }: Thread): undefined {
    if (event === 'change') return;
    const { machine } = this;
    const raise = { tick: machine.tick, value: incoming as Value, isUncaught: isUncaught(machine) };
    let depth = frame?.depth ?? 0;
    // It may leave the generators that it is raised in, and so the calls that resumed them.
    for (let { generator } = machine.thread; ; generator = generator.caller.generator) {
      const stack = generator === machine.thread.generator ? this.stack : this.stacks.get(generator ?? machine.thread);
      stack?.raises.push({ ...raise, depth });
      if (generator === null) break;
      depth = generator.caller.frame?.depth ?? 0;
    }
    this.setThreshold();
  }

  returned(value: Value): void {
    this.alert(this.returnTo(0, value));
  }

  jumped(continuation: Continuation | undefined, value: Value | undefined): void {
    const from = this.stack;
    this.follow();
    if (continuation === undefined) return;
    const { stack } = this;
    for (let left = from.generator; left !== null && !isInside(continuation, left); left = left.caller.generator) {
      const inner = this.stacks.get(left);
      if (inner !== undefined) this.endAll(inner, inner.raises.at(-1), 'left');
    }
    const depth = continuation.frame?.depth ?? 0;
    const raise = stack.raises.findLast((each) => each.depth >= depth || value instanceof Caught);
    const held = this.within.get(continuation);
    const closed = held?.filter((call) => !stack.calls.includes(call)) ?? [];
    const isLeft = (call: Call): boolean =>
      call.depth > depth || (held === undefined ? call.tick > continuation.tick : !held.includes(call));
    for (let call = this.newest; call && isLeft(call); call = this.newest) {
      const isRaised = raise !== undefined && raise.tick >= call.tick;
      this.alert(this.end(stack, isRaised ? 'raised' : 'left', isRaised ? raise.value : undefined));
    }
    stack.raises = stack.raises.filter((each) => each.depth < depth);
    for (const call of closed) this.open(call);
    // A call that ended in the capture has no frame left, and returns at once.
    if (closed.length > 0 && value !== undefined) this.alert(this.returnTo(depth, value));
    this.setThreshold();
  }

  switched(from: Thread): void {
    this.follow();
    if (!from.hasEnded) return;
    for (const stack of this.stacks.values()) {
      if (stack.thread === from && stack.generator?.status !== 'suspended')
        this.endAll(stack, stack.raises.at(-1), 'stopped');
    }
  }

  private follow(): void {
    const { thread } = this.machine;
    const old: Stack<Call> | undefined = this.stack;
    if (old !== undefined && old.calls.length > 0) this.stacks.set(old.generator ?? old.thread, old);
    const owner = thread.generator ?? thread;
    this.stack = this.stacks.get(owner) ?? new Stack(thread, thread.generator);
    this.stacks.delete(owner);
    this.setThreshold();
  }

  private returnTo(depth: number, value: Value): boolean {
    const { stack } = this;
    const { calls, raises } = stack;
    let alerts = false;
    while (calls.length > 0 && calls[calls.length - 1].depth > depth)
      alerts = this.end(stack, 'returned', value) || alerts;
    while (raises.length > 0 && raises[raises.length - 1].depth >= depth) raises.pop();
    this.setThreshold();
    return alerts;
  }

  private endAll(stack: Stack<Call>, raise: Raise | undefined, otherwise: Ending): void {
    for (let call = stack.calls.at(-1); call !== undefined; call = stack.calls.at(-1)) {
      const isRaised = raise !== undefined && raise.tick >= call.tick;
      this.alert(this.end(stack, isRaised ? 'raised' : otherwise, isRaised ? raise.value : undefined));
    }
    if (stack !== this.stack) this.stacks.delete(stack.generator ?? stack.thread);
  }

  private end({ calls }: Stack<Call>, ending: Ending, value: Value | undefined): boolean {
    this.count--;
    return this.ended(calls.pop() as Call, ending, value) === true;
  }

  private setThreshold(): void {
    const { calls, raises } = this.stack;
    this.threshold = calls.length === 0 ? 0 : calls[calls.length - 1].depth;
    if (raises.length > 0) this.threshold = Math.max(this.threshold, raises[raises.length - 1].depth + 1);
  }

  private alert(isWanted: boolean): void {
    if (isWanted) this.machine.probes.alert();
  }
}
