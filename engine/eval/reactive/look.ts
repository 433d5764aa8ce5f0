// Reactive objects as the debugger shows them: with the value that they hold now, stale or not.

import type { Member } from '../../machine/language.ts';
import type { Value } from '../../values/value.ts';
import type { Layout } from '../../values/write.ts';
import { Derived, ReactiveNode, ReadOnlyView, Resource } from './nodes.ts';

function* nodeLook(title: string, node: ReactiveNode): Layout {
  const { value, isStale, isDisposed } = node;
  yield title;
  if (value !== undefined) yield* [' ', value];
  if (node instanceof Derived && node.activeRuns > 0) yield ' (running)';
  else if (isStale || isDisposed) yield isStale ? ' (stale)' : ' (disposed)';
}

function* viewLook({ source }: ReadOnlyView): Layout {
  yield* ['readonly ', source];
}

export function reactiveLook(data: Value): Layout | undefined {
  if (data instanceof ReadOnlyView) return viewLook(data);
  if (data instanceof Resource) return nodeLook(data.loading.value ? 'resource (loading)' : 'resource', data.value);
  return data instanceof ReactiveNode ? nodeLook(data.describe(), data) : undefined;
}

export function reactiveMembers(data: Value): Member[] {
  if (data instanceof ReadOnlyView) return [{ name: 'source', value: data.source }];
  const held = (name: string, { value }: ReactiveNode): Member[] => (value === undefined ? [] : [{ name, value }]);
  if (data instanceof ReactiveNode) return held('peek', data);
  if (!(data instanceof Resource)) return [];
  return [...held('peek', data.value), ...held('loading', data.loading), ...held('error', data.error)];
}
