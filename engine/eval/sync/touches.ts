// What Eval's primitives do to shared state, beyond the single parts in accesses.ts.

import { andPrints, type Touch, type TouchTable, touchesNothing, touching } from '../../machine/probes/touches.ts';
import { isSequence, searchesString } from '../../scheme/threads/partial-reads.ts';
import {
  MOST_PAIRS,
  pairsOf,
  readsContents,
  readsDeeply,
  readsSlice,
  readsSome,
} from '../../scheme/threads/touches.ts';
import type { Value } from '../../values/value.ts';
import { contextOf, type Run } from '../reactive/context.ts';
import { ReactiveNode } from '../reactive/nodes.ts';

/** Stands for the whole graph of signals: a change of one node marks others. */
const GRAPH = {};

const changesGraph: Touch = (toucher) => toucher.inner(GRAPH, 'signals', true);

/** The graph sees to it that a node's runs, and the reads of their results, come one after another. */
const passesNode: Touch = (toucher, node) => {
  changesGraph(toucher);
  toucher.pass(node as ReactiveNode);
};

export const evalTouches: TouchTable = {
  ...touching(
    touchesNothing,
    `%start-quiet-thread %lock-for-reading! %lock-for-writing! %leave-read-write-lock! %acquire-permit! %release-permit!
    %announce %open-batch %close-batch! %take-effect! %raise-held-error`,
  ),
  ...touching(readsContents, '%join %unique'),
  '%index-of': readsSome(searchesString),
  slice: readsSome((toucher, whole, from, to) => {
    const length = isSequence(whole) ? whole.length : toucher.followsPairs ? pairsOf(whole).length : 0;
    // The length of a long list is not known here.
    if (!isSequence(whole) && length === MOST_PAIRS && [from, to].some((each) => Number(each) < 0)) return;
    const bound = (given: Value | undefined, omitted: number): number =>
      typeof given !== 'number' ? omitted : given < 0 ? Math.max(0, given + length) : given;
    readsSlice(toucher, whole, bound(from, 0), bound(to, length));
  }),
  ...touching(readsDeeply, 'json->string __tostr__'),
  ...touching(andPrints(readsDeeply), 'print display write'),
  ...touching((toucher) => toucher.inner(GRAPH, 'signals', false), '%node-stale? %node-failed? %node-has-value?'),
  ...touching(changesGraph, '%begin-check %next-to-run %hold-error! %disconnect! %take-clean-up!'),
  ...touching(passesNode, '%make-effect %begin-run %effect-due?'),
  ...touching((toucher, run) => passesNode(toucher, (run as Run).node), '%finish-computed %finish-effect %abandon-run'),
  '%read'(toucher, node, isTracked) {
    if (!(node instanceof ReactiveNode)) return;
    toucher.inner(GRAPH, 'signals', false);
    // What tracks a signal runs again when that changes, so it cannot miss a write.
    const isFollowed = isTracked === true && contextOf(toucher.thread).tracker !== undefined;
    if (node.kind === 'signal' && !isFollowed) toucher.part(node, 'value', false);
    else if (node.kind !== 'signal') toucher.pass(node);
  },
  '%store!'(toucher, node) {
    changesGraph(toucher);
    toucher.part(node as ReactiveNode, 'value', true);
    for (const observer of (node as ReactiveNode).observers) toucher.pass(observer);
  },
};
