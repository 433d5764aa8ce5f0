// The algorithms of the reactive graph: marking downstream, checking upstream, and keeping the edges. None of them
// recurses or runs program code; they tell the Scheme side which node to run next.

import type { Machine } from '../../machine/machine.ts';
import { registerShape } from '../../values/shapes.ts';
import { Sym } from '../../values/value.ts';
import { type Context, type EffectQueue, isRunningIn, type Run } from './context.ts';
import { Derived, type ReactiveNode } from './nodes.ts';

const STATE_KEY = Sym.of('%reactive');

/** Only counters: a node that the program has dropped is not kept alive here. */
class Graph {
  nodeCount = 0;
  stamps = 0;
  /** Below a node that was marked in this epoch, every effect is already queued, so marking can stop there. */
  epoch = 1;
  /** Queues belong to threads, so a change by another thread begins an epoch. */
  lastWriter = 0;
}

export function graphOf({ state: { store } }: Machine): Graph {
  let graph = store.get(STATE_KEY) as Graph | undefined;
  if (graph === undefined) {
    graph = new Graph();
    store.set(STATE_KEY, graph);
  }
  return graph;
}

export function usesSignals(machine: Machine): boolean {
  return machine.state.store.has(STATE_KEY);
}

export function markDownstream(graph: Graph, changed: ReactiveNode, writer: number, queue: EffectQueue): void {
  if (graph.lastWriter !== writer) graph.epoch++;
  graph.lastWriter = writer;
  const pending = [changed];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const observer of node.observers) {
      if (observer.isStale && observer.markedIn === graph.epoch) continue;
      observer.isStale = true;
      observer.markedIn = graph.epoch;
      (observer.kind === 'effect' ? queue.effects : pending).push(observer);
    }
  }
}

/** The first source that is not as the node saw it. */
function changedSource({ sources, seenVersions }: Derived): ReactiveNode | undefined {
  for (let index = 0; index < sources.length; index++) {
    if (sources[index].isStale || sources[index].version !== seenVersions[index]) return sources[index];
  }
  return undefined;
}

/**
 * A search upstream of one stale node for what must run. Sources are looked at in the order they were read, and the
 * search stops at the first that has changed, because the next run may not read the others.
 */
export class Check {
  private readonly path: Derived[];
  /** For each node on the path, how many of its sources have been found unchanged. */
  private readonly progress = [0];

  constructor(
    target: Derived,
    private readonly stamp: number,
  ) {
    this.path = [target];
    target.checkedIn = stamp;
  }

  /** The next node to run, the target last of all; nothing if the target is up to date. */
  next(context: Context): Derived | undefined {
    const { path, progress } = this;
    while (path.length > 0) {
      const node = path[path.length - 1];
      const source = node.isStale ? this.staleSource(node, context) : undefined;
      if (source !== undefined) {
        source.checkedIn = this.stamp;
        path.push(source);
        progress.push(0);
        continue;
      }
      path.pop();
      progress.pop();
      if (node.isStale && mustRun(node)) return node;
      node.isStale = false;
    }
    return undefined;
  }

  private staleSource({ sources, seenVersions }: Derived, context: Context): Derived | undefined {
    const last = this.progress.length - 1;
    for (; this.progress[last] < sources.length; this.progress[last]++) {
      const source = sources[this.progress[last]];
      if (source.isStale && source instanceof Derived) {
        // One that this search or this thread is already inside counts as changed.
        return source.checkedIn === this.stamp || isRunningIn(context, source) ? undefined : source;
      }
      if (source.version !== seenVersions[this.progress[last]]) return undefined;
    }
    return undefined;
  }
}

/** Looks at every source again, as another thread may have set one meanwhile, and notes the cause. */
function mustRun(node: Derived): boolean {
  const source = changedSource(node);
  if (source !== undefined) node.cause = source.lastChange;
  return source !== undefined || node.version === 0;
}

/** Gives the node the sources that the run read. It stays stale if one of them has changed since. */
export function endRun(graph: Graph, run: Run): void {
  const { node, sources, seenVersions } = run;
  if (run.hasEnded) return;
  run.hasEnded = true;
  node.activeRuns = Math.max(0, node.activeRuns - 1);
  if (node.isDisposed) return;
  let isSame = sources.length === node.sources.length;
  let depth = 0;
  for (let index = 0; index < sources.length; index++) {
    isSame &&= sources[index] === node.sources[index];
    depth = Math.max(depth, sources[index].depth + 1);
  }
  if (!isSame) subscribe(node, sources);
  node.depth = depth;
  node.seenVersions = seenVersions;
  node.isStale = changedSource(node) !== undefined;
  if (node.isStale) graph.epoch++;
}

function subscribe(node: Derived, sources: ReactiveNode[]): void {
  for (const source of node.sources) source.observers.delete(node);
  for (const source of sources) source.observers.add(node);
  node.sources = sources;
}

export function disconnect(node: ReactiveNode): void {
  node.isDisposed = true;
  node.isStale = false;
  if (node instanceof Derived) {
    subscribe(node, []);
    node.seenVersions = [];
    return;
  }
  for (const observer of node.observers) {
    const { sources, seenVersions } = observer;
    // A change that the observer has yet to act on is not forgotten.
    const stays = (_: unknown, at: number): boolean => sources[at] !== node || seenVersions[at] !== node.version;
    observer.sources = sources.filter(stays);
    observer.seenVersions = seenVersions.filter(stays);
  }
  node.observers.clear();
}

registerShape('reactive-graph', Graph);
registerShape('reactive-check', Check);
