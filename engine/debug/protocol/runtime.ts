// What a language keeps beside its stacks: the signal graph, and blocks of memory.

import type { Place } from './place.ts';

export interface SignalView {
  /** A variable of the selected frame that holds it. */
  readonly variable?: string;
  /** Stands for it as a place, in a watch or a question. */
  readonly target: string;
  readonly id: number;
  readonly name: string;
  readonly kind: 'signal' | 'computed' | 'effect';
  readonly value: string;
  readonly state: 'clean' | 'stale' | 'running' | 'disposed';
  readonly runs: number;
  /** The ids of the nodes that it read. */
  readonly sources: readonly number[];
  readonly place: Place | undefined;
}

export interface MemoryBlockView {
  readonly address: string;
  readonly size: number;
  readonly kind: string;
  readonly allocatedAt: Place | undefined;
  readonly freedAt: Place | undefined;
  /** The first bytes. */
  readonly bytes: Uint8Array;
}

export interface RuntimeRequests {
  signals(): Promise<SignalView[]>;
  /** The chain from a `set` to this node's last run, a step a line. The node is given by name or id. */
  why(node: string | number): Promise<string[]>;
  memory(): Promise<MemoryBlockView[]>;
}
