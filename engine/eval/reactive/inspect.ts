// The graph for the debugger, and why a node ran. The graph keeps no list of its nodes, so they are found from the
// program's variables and then along the edges. A stale node is shown as it is.

import type { SignalGraph, SignalState } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure } from '../../machine/procedures.ts';
import { Names } from '../../machine/reports/names.ts';
import { findReachable } from '../../machine/reports/reachable.ts';
import type { Span } from '../../source/source.ts';
import type { Value } from '../../values/value.ts';
import { usesSignals } from './graph.ts';
import { type Change, Derived, ReactiveNode, signalNodeOf } from './nodes.ts';

const VALUE_WIDTH = 60;
const MOST_NODES = 50_000;
/** Steps shown at each end of a long chain of causes. */
const MOST_STEPS = 20;

const isNode = (object: object): object is ReactiveNode => object instanceof ReactiveNode;

function connectedTo(start: Iterable<ReactiveNode>): Set<ReactiveNode> {
  const nodes = new Set(start);
  for (const node of nodes) {
    if (nodes.size >= MOST_NODES) break;
    if (node instanceof Derived) for (const source of node.sources) nodes.add(source);
    for (const observer of node.observers) nodes.add(observer);
  }
  return nodes;
}

/** A node that no variable holds goes by its function's name, if the program gave that one. */
function fallbackName(node: ReactiveNode): string {
  const code = node instanceof Derived && node.procedure instanceof Closure ? node.procedure.code : undefined;
  return (code?.isLibrary === false && code.name) || `${node.kind}#${node.id}`;
}

/** Every node that can be found, oldest first, each with a name that no other has. */
function namedNodes(machine: Machine): Map<ReactiveNode, string> {
  if (!usesSignals(machine)) return new Map();
  const names = new Names(machine, isNode);
  const found = connectedTo([...[...names.objects()].filter(isNode), ...findReachable(machine, isNode)]);
  const nodes = [...found].sort((a, b) => a.id - b.id);
  names.searchClosures(nodes.flatMap((node) => (node instanceof Derived ? [node.procedure] : [])));
  const wanted = nodes.map((node) => names.find(node) ?? fallbackName(node));
  const uses = new Map<string, number>();
  for (const name of wanted) uses.set(name, (uses.get(name) ?? 0) + 1);
  return new Map(nodes.map((node, at) => [node, uses.get(wanted[at]) === 1 ? wanted[at] : `${wanted[at]}#${node.id}`]));
}

function stateOf(node: ReactiveNode, liveThreads: ReadonlySet<number>): SignalState['state'] {
  if (node.isDisposed) return 'disposed';
  if (!(node instanceof Derived)) return 'clean';
  if (node.activeRuns > 0 && liveThreads.has(node.runner)) return 'running';
  return node.isStale || (node.hasFailed && node.kind === 'computed') ? 'stale' : 'clean';
}

function valueText(machine: Machine, node: ReactiveNode): string {
  if (node instanceof Derived && node.hasFailed) return '(failed)';
  return node.value === undefined ? '' : machine.languages[0].show(node.value, VALUE_WIDTH);
}

function listSignals(machine: Machine): SignalState[] {
  const nodes = namedNodes(machine);
  const liveThreads = new Set([...machine.state.threads].map(({ id }) => id));
  return [...nodes].map(([node, name]) => ({
    id: node.id,
    name,
    kind: node.kind,
    value: valueText(machine, node),
    state: stateOf(node, liveThreads),
    runs: node.runs,
    sources:
      node instanceof Derived ? [...new Set(node.sources)].filter((each) => nodes.has(each)).map(({ id }) => id) : [],
    place: node.place,
  }));
}

function findNode(nodes: ReadonlyMap<ReactiveNode, string>, wanted: string | number): ReactiveNode | undefined {
  const text = String(wanted);
  const exact = [...nodes].find(([node, name]) => name === text || String(node.id) === text.replace(/^#/, ''));
  if (exact !== undefined) return exact[0];
  const alike = [...nodes].filter(([, name]) => name.startsWith(`${text}#`) || name.endsWith(`.${text}`));
  if (alike.length <= 1) return alike[0]?.[0];
  const choices = alike.slice(0, 5).map(([, name]) => name);
  throw new Error(`${text} could be ${choices.join(', ')}${alike.length > choices.length ? ', …' : ''}`);
}

const at = (span: Span | undefined): string => (span === undefined ? '' : ` at ${span}`);

class Explanation {
  constructor(
    private readonly machine: Machine,
    private readonly names: ReadonlyMap<ReactiveNode, string>,
  ) {}

  of(node: ReactiveNode): string[] {
    const name = this.name(node);
    if (!(node instanceof Derived)) {
      if (node.lastChange !== undefined) return this.chain(node.lastChange);
      return [`${name} has been ${this.value(node.value)} since it was made${at(node.place)}`];
    }
    if (node.runs === 0) return [`${name} has not run: nothing has read it since it was made${at(node.place)}`];
    const isRunning = node.activeRuns > 0;
    const ran = `${name} ${isRunning ? 'is running' : 'ran'} (run ${node.runs})`;
    const lines =
      node.cause === undefined
        ? [`${ran} because it was ${node.kind === 'effect' ? 'made' : 'read'}; no change has reached it`]
        : [...this.chain(node.cause), `${ran} because ${this.name(node.cause.node)} changed`];
    if (node.hasFailed && !isRunning) lines.push(`${name} failed in that run`);
    if (node.isStale && !isRunning) lines.push(`${name} is stale: something that it depends on has been set since`);
    return lines;
  }

  private chain(last: Change): string[] {
    const changes: Change[] = [];
    for (let change: Change | undefined = last; change !== undefined; change = change.cause) changes.push(change);
    changes.reverse();
    const steps = (part: Change[]): string[] => part.map((change) => this.step(change));
    const hidden = changes.length - 2 * MOST_STEPS;
    if (hidden <= 1) return steps(changes);
    return [...steps(changes.slice(0, MOST_STEPS)), `… ${hidden} more`, ...steps(changes.slice(-MOST_STEPS))];
  }

  private step({ node, before, after, place, setter }: Change): string {
    const name = this.name(node);
    if (after === undefined) return `${name} failed`;
    if (before === undefined) return `${name} became ${this.value(after)}`;
    const movement = `from ${this.value(before)} to ${this.value(after)}`;
    if (node.kind !== 'signal') return `${name} went ${movement}`;
    return `${name} was set ${movement}${setter === undefined ? '' : ` by ${this.name(setter)}`}${at(place)}`;
  }

  private name(node: ReactiveNode): string {
    return this.names.get(node) ?? fallbackName(node);
  }

  private value(value: Value | undefined): string {
    return value === undefined ? '' : this.machine.languages[0].show(value, VALUE_WIDTH);
  }
}

function explainSignal(machine: Machine, nameOrId: string | number): string[] | undefined {
  const nodes = namedNodes(machine);
  const node = findNode(nodes, nameOrId);
  return node && new Explanation(machine, nodes).of(node);
}

function nodeNamed(machine: Machine, wanted: string): ReactiveNode | undefined {
  const isIt = ([node, name]: [ReactiveNode, string]) => name === wanted || wanted.endsWith(`#${node.id}`);
  return [...namedNodes(machine)].find(isIt)?.[0];
}

export const signalGraph: SignalGraph = {
  nodeOf: signalNodeOf,
  list: listSignals,
  named: nodeNamed,
  explain: explainSignal,
};
