// The records of the reactive graph. A change only marks what is downstream as stale. Whether a stale node must run is
// decided when it is needed, by comparing its sources' versions with those that it saw.

import { Entity } from '../../machine/procedures.ts';
import type { Composite, Part } from '../../machine/reports/names.ts';
import type { Span } from '../../source/source.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Describable, Value } from '../../values/value.ts';

/** A node's change of value. Causes lead back to a `set` and end there, so the chain is no longer than the graph. */
export class Change {
  constructor(
    readonly node: ReactiveNode,
    /** Undefined where a computed had no value. */
    readonly before: Value | undefined,
    readonly after: Value | undefined,
    readonly cause: Change | undefined,
    /** Of a `set`: where it was, and the effect or computed that made it. */
    readonly place: Span | undefined,
    readonly setter: Derived | undefined,
  ) {}
}

export class ReactiveNode implements Describable {
  version = 0;
  isStale = false;
  isDisposed = false;
  /** The longest path from a signal. */
  depth = 0;
  /** Of a signal, how often it has changed. */
  runs = 0;
  readonly observers = new Set<Derived>();
  lastChange: Change | undefined = undefined;
  /** The stamp of the last run that read it. */
  readIn = 0;

  constructor(
    readonly id: number,
    readonly kind: 'signal' | 'computed' | 'effect',
    readonly place: Span | undefined,
    /** Undefined for an effect, and for a computed that has not run or has failed. */
    public value: Value | undefined,
    /** The program's own test of old against new, or false. */
    readonly equality: Value,
  ) {}

  get previous(): Value | undefined {
    return this.lastChange?.before;
  }

  describe(): string {
    return this.kind[0].toUpperCase() + this.kind.slice(1);
  }
}

/** A computed or an effect. */
export class Derived extends ReactiveNode {
  override isStale = true;
  /** In the order of reading, possibly with repeats. */
  sources: ReactiveNode[] = [];
  seenVersions: number[] = [];
  /** Why it last ran; nothing for a first run or a retry. */
  cause: Change | undefined = undefined;
  activeRuns = 0;
  /** The id of the thread that began its latest run. */
  runner = 0;
  markedIn = 0;
  checkedIn = 0;
  hasFailed = false;
  /** What a computed raised when it was run for a check, with no reader to tell. */
  heldError: Value | undefined = undefined;
  cleanUp: Value = false;

  constructor(
    id: number,
    kind: 'computed' | 'effect',
    place: Span | undefined,
    readonly procedure: Value,
    equality: Value,
    /** Makes it a WritableComputed. */
    readonly setter: Value,
  ) {
    super(id, kind, place, undefined, equality);
  }

  override describe(): string {
    return this.setter === false ? super.describe() : 'WritableComputed';
  }
}

export class ReadOnlyView implements Describable, Composite {
  constructor(readonly source: Value) {}

  parts(): Part[] {
    return [{ value: this.source }];
  }

  describe(): string {
    return 'readonly';
  }
}

export class Resource implements Describable, Composite {
  constructor(
    readonly value: ReactiveNode,
    readonly loading: ReactiveNode,
    readonly error: ReactiveNode,
  ) {}

  parts(): Part[] {
    return [{ value: this.value }, { name: 'loading', value: this.loading }, { name: 'error', value: this.error }];
  }

  describe(): string {
    return 'resource';
  }
}

export class Scope implements Describable {
  /** A list, newest first. */
  owned: Value = null;

  describe(): string {
    return 'scope';
  }
}

/** The node whose value a signal, a computed, a resource or a read-only view of one gives. */
export function signalNodeOf(value: Value): ReactiveNode | undefined {
  let data = value instanceof Entity ? value.data : undefined;
  while (data instanceof ReadOnlyView) data = data.source instanceof Entity ? data.source.data : undefined;
  if (data instanceof Resource) return data.value;
  return data instanceof ReactiveNode && data.kind !== 'effect' ? data : undefined;
}

registerShape('reactive-change', Change);
registerShape('reactive-node', ReactiveNode);
registerShape('reactive-derived', Derived);
registerShape('reactive-view', ReadOnlyView);
registerShape('reactive-resource', Resource);
registerShape('reactive-scope', Scope);
