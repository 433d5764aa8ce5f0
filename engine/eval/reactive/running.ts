// The primitives that reading, writing and running nodes are made of. propagation.scm puts them together.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { fail, Raised } from '../../values/errors.ts';
import { type Value, VOID } from '../../values/value.ts';
import { Context, contextOf, EffectQueue, enter, enterWith, isRunningIn, Run } from './context.ts';
import { Check, endRun, graphOf, markDownstream } from './graph.ts';
import { Change, type Derived, type ReactiveNode } from './nodes.ts';

function read({ thread }: Machine, node: ReactiveNode, isTracked: boolean): Value {
  if (isTracked) contextOf(thread).tracker?.track(node);
  return node.value === undefined ? false : node.value;
}

function beginCheck(machine: Machine, node: Derived): Check {
  if (isRunningIn(contextOf(machine.thread), node)) fail('user', 'Computed: circular dependency');
  return new Check(node, ++graphOf(machine).stamps);
}

/** Inside a check, trying again at every link of a failing chain would take quadratic time. */
function raiseHeldError({ thread }: Machine, node: Derived, isTracked: boolean): Value {
  const { run, tracker } = contextOf(thread);
  if (node.heldError === undefined || !run?.isForCheck) return VOID;
  if (isTracked) tracker?.track(node);
  throw new Raised(node.heldError);
}

function beginRun(machine: Machine, node: Derived, isTracked: boolean, isForCheck: boolean): Run {
  const { thread } = machine;
  const { run: outer, tracker, batch, scope } = contextOf(thread);
  const isInCheck = isForCheck || (node.kind === 'computed' && outer?.isForCheck === true);
  const run = new Run(node, ++graphOf(machine).stamps, outer, isTracked ? tracker : undefined, isInCheck);
  node.runs++;
  node.activeRuns++;
  node.runner = thread.id;
  enter(thread, new Context(thread.id, run, run, batch, scope));
  return run;
}

function change(node: Derived, value: Value | undefined): void {
  node.lastChange = new Change(node, node.value, value, node.cause, undefined, undefined);
  node.value = value;
  node.version++;
}

function finishComputed(machine: Machine, run: Run, value: Value, isChanged: boolean): Value | undefined {
  const { node } = run;
  endRun(graphOf(machine), run);
  node.hasFailed = false;
  node.heldError = undefined;
  if (!isChanged) return VOID;
  change(node, value);
  return machine.announce(node);
}

function finishEffect(machine: Machine, run: Run, cleanUp: Value): Value {
  endRun(graphOf(machine), run);
  run.node.version++;
  run.node.hasFailed = false;
  run.node.cleanUp = cleanUp;
  return VOID;
}

/** An error or a jump has left the run. What it read so far can still bring the node back to life. */
function abandonRun(machine: Machine, run: Run): Value {
  const { node } = run;
  if (run.hasEnded) return VOID;
  if (node.isStale) change(node, undefined);
  node.hasFailed = true;
  node.heldError = undefined;
  endRun(graphOf(machine), run);
  run.reader?.track(node);
  return VOID;
}

/** Gives the effects to run now, or false. It suspends to learn the place of the `set`. */
function store(machine: Machine, node: ReactiveNode, value: Value): undefined {
  return machine.suspend(() => {
    const { thread } = machine;
    const { run, batch } = contextOf(thread);
    node.lastChange = new Change(node, node.value, value, undefined, machine.callSite(), run?.node);
    node.value = value;
    node.version++;
    node.runs++;
    if (node.observers.size === 0) return machine.deliver(false);
    const queue = batch?.isOpen ? batch : new EffectQueue();
    markDownstream(graphOf(machine), node, thread.id, queue);
    machine.deliver(queue !== batch && close(queue));
  });
}

/** Puts the shallowest effect last, where it is taken first. */
function close(queue: EffectQueue): EffectQueue {
  queue.isOpen = false;
  queue.effects.sort((a, b) => b.depth - a.depth || b.id - a.id);
  return queue;
}

/** False inside another batch. */
function openBatch({ thread }: Machine): Value {
  if (contextOf(thread).batch?.isOpen) return false;
  const batch = new EffectQueue();
  enterWith(thread, { batch });
  return batch;
}

/** An effect that is running is left alone: whoever runs it finds it stale afterwards, and runs it again. */
function isDue({ state, thread }: Machine, effect: Derived, reruns: number): boolean {
  if (!effect.isStale) return false;
  if (effect.activeRuns > 0) {
    if (effect.runner === thread.id) return false;
    for (const { id } of state.threads) if (id === effect.runner) return false;
    effect.activeRuns = 0;
  }
  if (reruns > LIMITS.effectReruns) fail('limit', 'Effect: it keeps changing a signal that it reads');
  return true;
}

const QUIET = { mutates: false };

export const runningPrimitives: Primitive[] = [
  machinePrimitive(
    '%read',
    2,
    (machine, node, tracked) => read(machine, node as ReactiveNode, tracked === true),
    QUIET,
  ),
  machinePrimitive('%store!', 2, (machine, node, value) => store(machine, node as ReactiveNode, value)),
  machinePrimitive('%announce', 1, (machine, node) => machine.announce(node as ReactiveNode)),
  machinePrimitive('%begin-check', 1, (machine, node) => beginCheck(machine, node as Derived)),
  machinePrimitive('%next-to-run', 1, ({ thread }, check) => (check as Check).next(contextOf(thread)) ?? false),
  machinePrimitive('%raise-held-error', 2, (machine, node, tracked) =>
    raiseHeldError(machine, node as Derived, tracked === true),
  ),
  primitive('%hold-error!', 2, (node, raised) => {
    (node as Derived).heldError = raised;
    return VOID;
  }),
  machinePrimitive('%begin-run', 3, (machine, node, tracked, forCheck) =>
    beginRun(machine, node as Derived, tracked === true, forCheck === true),
  ),
  machinePrimitive('%finish-computed', 3, (machine, run, value, changed) =>
    finishComputed(machine, run as Run, value, changed === true),
  ),
  machinePrimitive('%finish-effect', 2, (machine, run, cleanUp) => finishEffect(machine, run as Run, cleanUp)),
  machinePrimitive('%abandon-run', 1, (machine, run) => abandonRun(machine, run as Run)),
  machinePrimitive('%effect-due?', 2, (machine, effect, reruns) => isDue(machine, effect as Derived, reruns as number)),
  machinePrimitive('%open-batch', 0, openBatch),
  primitive('%close-batch!', 1, (queue) => close(queue as EffectQueue)),
  primitive('%take-effect!', 1, (queue) => (queue as EffectQueue).effects.pop() ?? false),
  machinePrimitive(
    '%stop-tracking',
    0,
    ({ thread }) => {
      enterWith(thread, { tracker: undefined });
      return VOID;
    },
    QUIET,
  ),
];
