// What `--explain-tasks` prints: where the tasks of each function ran, and why.

import type { Thread } from '../../machine/threads/thread.ts';
import { printable } from '../../source/diagnostic.ts';
import type { Str } from '../../values/str.ts';
import type { Verdict } from './sharing.ts';

export type Fate = Verdict | { kind: 'crowded' | 'away' | 'withdrawn' | 'moved' } | { kind: 'restless'; call: string };

/** So many of a function's tasks are examined as they start, however short they turn out to be. */
const MOST_EXAMINED = 100;
const BUDGET = 200_000;

const functionOf = ({ name }: Thread): string => (name as Str).text.replace(/-\d+$/, '');

export class Explanation {
  private readonly fates = new Map<Thread, Fate | undefined>();
  private readonly counts = new Map<string, number>();

  /** Lists a task that is starting, and gives the budget for examining it now. */
  admit(task: Thread): number {
    const count = (this.counts.get(functionOf(task)) ?? 0) + 1;
    this.counts.set(functionOf(task), count);
    this.fates.set(task, undefined);
    return count <= MOST_EXAMINED ? BUDGET : 0;
  }

  /** The latest news counts, unless the earlier says more. */
  note(task: Thread, fate: Fate): void {
    const earlier = this.fates.get(task)?.kind;
    const isVague =
      fate.kind === 'crowded'
        ? earlier !== undefined && earlier !== 'free'
        : fate.kind === 'free' && earlier === 'restless';
    if (this.fates.has(task) && earlier !== 'moved' && !isVague) this.fates.set(task, fate);
  }

  take(cores: number): string {
    const counts = new Map<string, number>();
    for (const [task, fate] of this.fates) {
      const line = `of ${functionOf(task)} ${describe(fate, cores)}`;
      counts.set(line, (counts.get(line) ?? 0) + 1);
    }
    this.fates.clear();
    return Array.from(counts, ([line, count]) => printable(`${count} task${count === 1 ? '' : 's'} ${line}\n`)).join(
      '',
    );
  }
}

function describe(fate: Fate | undefined, cores: number): string {
  if (fate === undefined) return 'stayed: too short to be examined';
  if (fate.kind === 'moved') return 'ran on another core';
  if (fate.kind === 'away') return 'had left for another core when the program ended';
  if (fate.kind === 'withdrawn') return 'qualified, but the first core was free before another had started';
  if (fate.kind === 'bound') return `stayed: ${fate.reason}`;
  if (fate.kind === 'large') return 'stayed: there was too much data to examine and copy, for the work done';
  if (fate.kind === 'restless') return `qualified, but came back too soon to gain, for ${fate.call.replace(/^%/, '')}`;
  if (cores === 1) return 'qualified, but --seed or --cores 1 keeps every task on one core';
  if (fate.kind === 'crowded') return 'qualified, but no other core was free';
  return 'qualified, but had the first core to itself, or never computed for long at a stretch';
}
