// The search by states. Schedules multiply with the length of a program, but most of them lead through the same few
// states, and each state needs leaving only once by each thread. Once no way out is left untried, the search is complete.

import type { Choice } from '../plan.ts';
import { Contention } from './contention.ts';

/** It bounds the memory of a search that cannot be completed. */
const MOST_STATES = 500_000;

interface Untried {
  readonly choices: readonly Choice[];
  /** How many of them lead to the state. */
  readonly count: number;
  readonly last: Choice;
}

export class StateGraph {
  readonly contention = new Contention();
  /** The program's states cannot be told apart, or are too many. */
  isAbandoned = false;
  private readonly seen = new Set<number>();
  private untried: Untried[] = [];
  private version = -1;

  get isExhausted(): boolean {
    return !this.isAbandoned && this.version === this.contention.version && this.untried.length === 0;
  }

  /** The choices of the next run, which goes on from there to a state that has been seen. */
  take(): Choice[] | undefined {
    if (this.isAbandoned) return undefined;
    if (this.version !== this.contention.version) {
      this.version = this.contention.version;
      this.seen.clear();
      this.untried = [];
      return [];
    }
    const next = this.untried.pop();
    return next && [...next.choices.slice(0, next.count), next.last];
  }

  /** Gives whether the state is new. */
  reach(state: number): boolean {
    const { size } = this.seen;
    this.isAbandoned ||= size >= MOST_STATES;
    return this.seen.add(state).size > size;
  }

  /** `choices` may grow afterwards. */
  offer(choices: readonly Choice[], last: Choice): void {
    this.untried.push({ choices, count: choices.length, last });
  }
}
