// What is going on around a read or a write: the run that tracks it, the open batch and the owning scope. The context
// is bound like a parameter, so errors, continuations and generators restore it. It counts only in the thread that
// made it, so a thread started inside an effect begins with none.

import { parameterValue } from '../../machine/control/dynamic.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { registerShape } from '../../values/shapes.ts';
import { Pair, Sym } from '../../values/value.ts';
import type { Derived, ReactiveNode, Scope } from './nodes.ts';

const KEY = Sym.of('%reactive-context');

/** One run of a computed or an effect. Two threads may each be running the same computed. */
export class Run {
  readonly sources: ReactiveNode[] = [];
  readonly seenVersions: number[] = [];
  hasEnded = false;

  constructor(
    readonly node: Derived,
    readonly stamp: number,
    readonly outer: Run | undefined,
    /** The run that tracks the read which started this one. */
    readonly reader: Run | undefined,
    /** It only serves to find out whether something has changed, so an error of its own is held back. */
    readonly isForCheck: boolean,
  ) {}

  track(source: ReactiveNode): void {
    if (source.readIn === this.stamp || this.hasEnded) return;
    source.readIn = this.stamp;
    this.sources.push(source);
    this.seenVersions.push(source.version);
  }
}

/** The effects that changes have reached, and that have yet to run. */
export class EffectQueue {
  readonly effects: Derived[] = [];
  isOpen = true;
}

export class Context {
  constructor(
    readonly thread: number,
    /** The innermost run. */
    readonly run: Run | undefined,
    /** That run, unless reads are untracked. */
    readonly tracker: Run | undefined,
    readonly batch: EffectQueue | undefined,
    readonly scope: Scope | undefined,
  ) {}
}

const NO_CONTEXT = new Context(-1, undefined, undefined, undefined, undefined);

export function contextOf(thread: Thread): Context {
  const context = parameterValue(thread.parameters, KEY) as Context | undefined;
  return context !== undefined && context.thread === thread.id ? context : NO_CONTEXT;
}

/** It replaces the context just outside, so that deep chains do not slow down the program's own parameters. */
export function enter(thread: Thread, context: Context): void {
  const { parameters } = thread;
  const outer = parameters instanceof Pair && (parameters.car as Pair).car === KEY ? parameters.cdr : parameters;
  thread.parameters = new Pair(new Pair(KEY, context), outer);
}

export function enterWith(thread: Thread, changes: Partial<Pick<Context, 'tracker' | 'batch' | 'scope'>>): void {
  const { run, tracker, batch, scope } = { ...contextOf(thread), ...changes };
  enter(thread, new Context(thread.id, run, tracker, batch, scope));
}

export function isRunningIn({ run: innermost }: Context, node: Derived): boolean {
  if (node.activeRuns === 0) return false;
  for (let run = innermost; run !== undefined; run = run.outer) if (run.node === node && !run.hasEnded) return true;
  return false;
}

registerShape('reactive-run', Run);
registerShape('reactive-queue', EffectQueue);
registerShape('reactive-context', Context);
